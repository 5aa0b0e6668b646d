"""A small subspace that holds the low states of M²/⟨σ⟩, and its growth by Davidson's method.

The mass term conserves fermion number and σ mixes it only weakly, so the blocks of equal fermion number
are the preconditioner. The two-fermion block is small, and lies in the subspace from the start.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.linalg import LinAlgError, block_diag, cho_factor, cho_solve

from isinglct.arrays import Floats, Ints
from isinglct.errors import CollapseError
from isinglct.lightcone.fermion_blocks import ROWS_IN_A_STRIP, fermion_groups
from isinglct.lightcone.matrices import Matrices, mass_blocks
from isinglct.numerics.orthogonal import orthonormal_extension


class Operator:
    """The three matrices, ready to be applied to many rows. `weights` are their coefficients in M²/⟨σ⟩."""

    def __init__(self, matrices: Matrices) -> None:
        self.matrices, self.groups = matrices, fermion_groups(matrices.delta_max)
        self._masses = mass_blocks(matrices)
        # The two-fermion states lie in every subspace, and need no correction.
        self._corrected = {number: group for number, group in self.groups.items() if number > 2}
        self.preconditioner_bytes = sum(4 * len(group) ** 2 for group in self._corrected.values())

    def images(self, rows: Floats) -> Floats:
        return np.array([rows @ self.matrices.sigma, *(part.applied_to(rows) for part in self._masses)])

    def preconditioner(self, weights: Floats, shift: float) -> Callable[[Floats], Floats]:
        """Single precision is enough, since it only suggests directions."""
        factors = [self._factor(number, weights, shift) for number in self._corrected]

        def apply(residuals: Floats) -> Floats:
            unit = (residuals / np.linalg.norm(residuals, axis=1, keepdims=True)).astype(np.float32)
            corrections = np.zeros_like(residuals)
            for group, factor in zip(self._corrected.values(), factors, strict=True):
                corrections[:, group] = cho_solve(factor, unit[:, group].T, check_finite=False).T
            return corrections

        return apply

    def _factor(self, fermions: int, weights: Floats, shift: float) -> object:
        """Cholesky's method reads one triangle, so the other is left out."""
        group, (finite, log) = self.groups[fermions], (part.blocks[fermions] for part in self._masses)
        block = np.zeros((len(group), len(group)), np.float32)
        for first in range(0, len(group), ROWS_IN_A_STRIP):
            rows, columns = slice(first, first + ROWS_IN_A_STRIP), slice(first + ROWS_IN_A_STRIP)
            sigma = [self.matrices.sigma[row][group[columns]] for row in group[rows]]
            strip = rows, columns
            block[strip] = sigma + weights[1] * finite[strip] + weights[2] * log[strip]
        block[np.diag_indices_from(block)] -= shift
        try:
            return cho_factor(block.T, overwrite_a=True, check_finite=False)
        except LinAlgError:
            raise CollapseError from None


@dataclass(frozen=True, eq=False)
class Subspace:
    """Orthonormal rows, their images under the three matrices, and those matrices between the rows."""

    vectors: Floats
    images: Floats
    projected: Floats

    @classmethod
    def of_two_fermions(cls, operator: Operator) -> "Subspace":
        return cls._of_states(operator, operator.groups[2])

    @classmethod
    def whole(cls, operator: Operator) -> "Subspace":
        """All states, in order of fermion number."""
        return cls._of_states(operator, np.concatenate(list(operator.groups.values())))

    @classmethod
    def of_rows(cls, operator: Operator, vectors: Floats) -> "Subspace":
        images = operator.images(vectors)
        return cls(vectors, images, images @ vectors.T)

    @classmethod
    def _of_states(cls, operator: Operator, states: Ints) -> "Subspace":
        vectors = np.zeros((len(states), len(operator.matrices)))
        vectors[np.arange(len(states)), states] = 1.0
        return cls.of_rows(operator, vectors)

    def __len__(self) -> int:
        return len(self.vectors)

    def matrix(self, weights: Floats) -> Floats:
        return np.tensordot(weights, self.projected, axes=1)

    def image(self, weights: Floats, mixtures: Floats) -> Floats:
        return np.tensordot(weights, mixtures @ self.images, axes=1)

    def narrowed(self, fixed: int, kept: Floats) -> "Subspace":
        """The first `fixed` rows, and some orthonormal mixtures of the others."""
        mixtures = block_diag(np.eye(fixed), kept)
        projected = mixtures @ self.projected @ mixtures.T
        return Subspace(mixtures @ self.vectors, mixtures @ self.images, projected)

    def extended(self, operator: Operator, directions: Floats) -> "Subspace":
        new = orthonormal_extension(self.vectors, directions)
        vectors, images = np.vstack([self.vectors, new]), operator.images(new)
        projected = np.empty((3, len(vectors), len(vectors)))
        projected[:, : len(self), : len(self)] = self.projected
        projected[:, len(self) :] = images @ vectors.T
        projected[:, :, len(self) :] = projected[:, len(self) :].transpose(0, 2, 1).copy()
        return Subspace(vectors, np.concatenate([self.images, images], axis=1), projected)
