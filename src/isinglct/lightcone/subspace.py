"""This module has the small subspace that holds the low states of M²/⟨σ⟩, and the means to grow it.

It grows by Davidson's method. The mass term conserves fermion number and σ mixes it only weakly, so the
blocks of equal fermion number are the preconditioner. The two-fermion block is small, and lies in the
subspace from the start.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import LinAlgError, block_diag, cho_factor, cho_solve

from isinglct.arrays import Floats, Ints
from isinglct.errors import CollapseError
from isinglct.lightcone.fermion_blocks import ROWS_IN_A_STRIP, fermion_groups
from isinglct.lightcone.matrices import Coefficients, Matrices, mass_blocks
from isinglct.numerics.orthogonal import orthonormal_extension

# This is what `scipy.linalg.cho_factor` returns.
CholeskyFactor = tuple[Floats, bool]


@dataclass(frozen=True, eq=False)
class BlockPreconditioner:
    """This is an approximate inverse of M²/⟨σ⟩ − shift, from its blocks of more than two fermions.

    Single precision is enough, since it only suggests directions.
    """

    groups: list[Ints]
    factors: list[CholeskyFactor]

    def corrections(self, residuals: Floats) -> Floats:
        """Return, for each row of residuals, the direction in which the subspace should grow."""
        lengths = np.linalg.norm(residuals, axis=1, keepdims=True)
        unit_rows = (residuals / lengths).astype(np.float32)
        corrections = np.zeros_like(residuals)
        for group, factor in zip(self.groups, self.factors, strict=True):
            corrections[:, group] = cho_solve(factor, unit_rows[:, group].T, check_finite=False).T
        return corrections


class Operator:
    """This holds the three matrices in the form in which they are applied to many vectors."""

    def __init__(self, matrices: Matrices) -> None:
        self.matrices = matrices
        self.groups = fermion_groups(matrices.delta_max)
        self._mass = mass_blocks(matrices)
        # The two-fermion states lie in every subspace, and need no correction.
        self._corrected = {fermions: group for fermions, group in self.groups.items() if fermions > 2}
        self.preconditioner_bytes = sum(4 * len(group) ** 2 for group in self._corrected.values())

    def images(self, rows: Floats) -> Floats:
        """Apply each of the three matrices to each row, and return the array [matrix, row, basis state]."""
        return np.array(
            [rows @ self.matrices.sigma, self._mass.finite.applied_to(rows), self._mass.log.applied_to(rows)]
        )

    def preconditioner(self, coefficients: Coefficients, shift: float) -> BlockPreconditioner:
        """Build the approximate inverse of M²/⟨σ⟩ − shift. A block that is not positive is a collapse."""
        factors = [self._cholesky_factor(fermions, coefficients, shift) for fermions in self._corrected]
        return BlockPreconditioner(list(self._corrected.values()), factors)

    def _cholesky_factor(self, fermions: int, coefficients: Coefficients, shift: float) -> CholeskyFactor:
        """Factor the block of M²/⟨σ⟩ − shift between the states of this many fermions."""
        group = self.groups[fermions]
        finite = self._mass.finite.blocks[fermions]
        log = self._mass.log.blocks[fermions]
        block = np.zeros((len(group), len(group)), np.float32)
        for first in range(0, len(group), ROWS_IN_A_STRIP):
            rows = slice(first, first + ROWS_IN_A_STRIP)
            # Cholesky's method reads one triangle, so the other is left out.
            columns = slice(rows.stop)
            sigma = np.array([self.matrices.sigma[row][group[columns]] for row in group[rows]])
            block[rows, columns] = coefficients.sum_of(sigma, finite[rows, columns], log[rows, columns])
        block[np.diag_indices_from(block)] -= shift
        try:
            return cho_factor(block.T, overwrite_a=True, check_finite=False)
        except LinAlgError:
            raise CollapseError from None


@dataclass(frozen=True, eq=False)
class Subspace:
    """This is a subspace, with the action of the three matrices on it.

    A *mixture* is a vector of the subspace, given by its components along `vectors`.

    Attributes:
        vectors: The orthonormal rows that span it, as [vector, basis state]. The first is the state T.
        images: What the matrices make of them, as [matrix, vector, basis state].
        projected: The matrices between them, as [matrix, vector, vector].
    """

    vectors: Floats
    images: Floats
    projected: Floats

    @classmethod
    def of_two_fermions(cls, operator: Operator) -> "Subspace":
        """Return the subspace of all two-fermion states."""
        return cls._of_basis_states(operator, operator.groups[2])

    @classmethod
    def whole(cls, operator: Operator) -> "Subspace":
        """Return the whole space as a subspace, with its states in order of fermion number."""
        return cls._of_basis_states(operator, np.concatenate(list(operator.groups.values())))

    @classmethod
    def of_rows(cls, operator: Operator, vectors: Floats) -> "Subspace":
        """Return the subspace that these orthonormal rows span."""
        images = operator.images(vectors)
        return cls(vectors, images, images @ vectors.T)

    @classmethod
    def _of_basis_states(cls, operator: Operator, states: Ints) -> "Subspace":
        vectors = np.zeros((len(states), len(operator.matrices)))
        vectors[np.arange(len(states)), states] = 1.0
        return cls.of_rows(operator, vectors)

    def __len__(self) -> int:
        """Return the dimension of the subspace."""
        return len(self.vectors)

    def matrix(self, coefficients: Coefficients) -> Floats:
        """Return M²/⟨σ⟩ within the subspace."""
        return coefficients.sum_of_stack(self.projected)

    def image(self, coefficients: Coefficients, mixtures: Floats) -> Floats:
        """Apply M²/⟨σ⟩ to each row of mixtures, and return the results as rows in the whole basis."""
        return coefficients.sum_of_stack(mixtures @ self.images)

    def narrowed(self, fixed: int, kept: Floats) -> "Subspace":
        """Return the subspace of the first `fixed` vectors, and of the mixtures `kept` of the other ones."""
        mixtures = block_diag(np.eye(fixed), kept)
        projected = mixtures @ self.projected @ mixtures.T
        return Subspace(mixtures @ self.vectors, mixtures @ self.images, projected)

    def extended(self, operator: Operator, directions: Floats) -> "Subspace":
        """Return the larger subspace that also holds these rows."""
        new_vectors = orthonormal_extension(self.vectors, directions)
        new_images = operator.images(new_vectors)
        vectors = np.vstack([self.vectors, new_vectors])
        old = slice(len(self))
        new = slice(len(self), None)
        projected = np.empty((3, len(vectors), len(vectors)))
        projected[:, old, old] = self.projected
        projected[:, new] = new_images @ vectors.T
        projected[:, :, new] = projected[:, new].transpose(0, 2, 1).copy()
        return Subspace(vectors, np.concatenate([self.images, new_images], axis=1), projected)
