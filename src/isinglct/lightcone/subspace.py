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
from isinglct.lightcone.basis import state_labels
from isinglct.lightcone.matrices import Matrices
from isinglct.numerics.orthogonal import orthonormal_extension
from isinglct.threads import cached_property


class Operator:
    """The three matrices, ready to be applied to many rows. `weights` are their coefficients in M²/⟨σ⟩."""

    def __init__(self, matrices: Matrices) -> None:
        self.matrices = matrices
        fermions = state_labels(matrices.delta_max)[1]
        self.groups = [np.flatnonzero(fermions == number) for number in np.unique(fermions)]

    @cached_property
    def _mass_blocks(self) -> list[list[Floats]]:
        parts = (self.matrices.mass_finite, self.matrices.mass_log)
        return [[_block(part, group, np.float64) for part in parts] for group in self.groups]

    @cached_property
    def _sigma_blocks(self) -> list[Floats]:
        return [_block(self.matrices.sigma, group, np.float32) for group in self.groups]

    def images(self, rows: Floats) -> Floats:
        images = np.empty((3, *rows.shape))
        np.matmul(rows, self.matrices.sigma, out=images[0])
        for group, blocks in zip(self.groups, self._mass_blocks, strict=True):
            part = rows[:, group]
            images[1][:, group], images[2][:, group] = (part @ block for block in blocks)
        return images

    def preconditioner(self, weights: Floats, shift: float) -> Callable[[Floats], Floats]:
        """Single precision is enough, since it only suggests directions."""
        factors = []
        for sigma, masses in list(zip(self._sigma_blocks, self._mass_blocks, strict=True))[1:]:
            block = sigma.copy()
            for start in range(0, len(block), 64):
                rows = slice(start, start + 64)
                block[rows] += weights[1] * masses[0][rows] + weights[2] * masses[1][rows]
            block[np.diag_indices_from(block)] -= shift
            try:
                factors.append(cho_factor(block.T, overwrite_a=True, check_finite=False))
            except LinAlgError:
                raise CollapseError from None

        def apply(residuals: Floats) -> Floats:
            unit = (residuals / np.linalg.norm(residuals, axis=1, keepdims=True)).astype(np.float32)
            corrections = np.zeros_like(residuals)
            for group, factor in zip(self.groups[1:], factors, strict=True):
                corrections[:, group] = cho_solve(factor, unit[:, group].T, check_finite=False).T
            return corrections

        return apply


def _block(matrix: Floats, group: Ints, kind: type) -> Floats:
    block: Floats = np.empty((len(group), len(group)), kind)
    for row, index in zip(block, group, strict=True):
        row[:] = matrix[index][group]
    return block


@dataclass(frozen=True, eq=False)
class Subspace:
    """Orthonormal rows, their images under the three matrices, and those matrices between the rows."""

    vectors: Floats
    images: Floats
    projected: Floats

    @classmethod
    def of_two_fermions(cls, operator: Operator) -> "Subspace":
        return cls._of_states(operator.matrices, operator.groups[0])

    @classmethod
    def whole(cls, operator: Operator) -> "Subspace":
        """All states, in order of fermion number."""
        return cls._of_states(operator.matrices, np.concatenate(operator.groups))

    @classmethod
    def of_rows(cls, operator: Operator, vectors: Floats) -> "Subspace":
        images = operator.images(vectors)
        return cls(vectors, images, images @ vectors.T)

    @classmethod
    def _of_states(cls, matrices: Matrices, states: Ints) -> "Subspace":
        vectors = np.zeros((len(states), len(matrices)))
        vectors[np.arange(len(states)), states] = 1.0
        images = np.array(
            [part[states] for part in (matrices.sigma, matrices.mass_finite, matrices.mass_log)]
        )
        return cls(vectors, images, images[:, :, states])

    def __len__(self) -> int:
        return len(self.vectors)

    def matrix(self, weights: Floats) -> Floats:
        return np.tensordot(weights, self.projected, axes=1)

    def image(self, weights: Floats, mixtures: Floats) -> Floats:
        return np.tensordot(weights, mixtures @ self.images, axes=1)

    def narrowed(self, fixed: int, kept: Floats) -> "Subspace":
        """The first `fixed` rows, and some orthonormal mixtures of the others."""
        mixtures = block_diag(np.eye(fixed), kept)
        return Subspace(
            mixtures @ self.vectors, mixtures @ self.images, mixtures @ self.projected @ mixtures.T
        )

    def extended(self, operator: Operator, directions: Floats) -> "Subspace":
        new = orthonormal_extension(self.vectors, directions)
        vectors, images = np.vstack([self.vectors, new]), operator.images(new)
        projected = np.empty((3, len(vectors), len(vectors)))
        projected[:, : len(self), : len(self)] = self.projected
        projected[:, len(self) :] = images @ vectors.T
        projected[:, :, len(self) :] = projected[:, len(self) :].transpose(0, 2, 1).copy()
        return Subspace(vectors, np.concatenate([self.images, images], axis=1), projected)
