"""A growing subspace in which the low eigenstates of a large M² converge (Davidson's method).

The mass term conserves fermion number and σ mixes it only weakly, so the blocks of equal fermion number
are the preconditioner. The two-fermion block is small, and lies in the subspace from the start.
"""

import numpy as np
from scipy.linalg import LinAlgError, cho_factor, cho_solve, eigh

from isinglct.arrays import Floats
from isinglct.errors import InputError
from isinglct.lightcone.basis import state_labels
from isinglct.lightcone.matrices import Matrices, log_cutoff

MOST_ITERATIONS = 200
# A direction that keeps less of its length after orthogonalization is rounding noise.
_LEAST_NEW_PART = 1e-9


def collapse_error(eta: float, xi: float) -> InputError:
    return InputError(f"the spectrum collapses (M² <= 0) at eta = {eta:g} with xi = {xi:g}: use xi >= 2")


class Subspace:
    """Orthonormal rows `vectors`, with their images under M²(ξ) and, if asked for, under dM²/dξ."""

    def __init__(self, matrices: Matrices, eta: float, vev: float, xi: float, with_slope: bool) -> None:
        self._sigma, self._vev = matrices.sigma, vev
        fermions = state_labels(matrices.delta_max)[1]
        self._groups = [np.flatnonzero(fermions == number) for number in np.unique(fermions)]
        self._mass: list[Floats] = []
        self._slope: list[Floats] = []
        self._factors: list[tuple[Floats, bool]] = []
        for group in self._groups:
            elements = np.ix_(group, group)
            block = matrices.sigma[elements]
            block *= vev
            if eta != 0:
                mass, slope = matrices.mass_finite[elements], matrices.mass_log[elements]
                mass *= eta**2
                slope *= eta**2
                mass += log_cutoff(matrices.delta_max, xi) * slope
                block += mass
                self._mass.append(mass)
                self._slope += [slope] * with_slope
            if group is self._groups[0]:
                lightest = eigh(block, eigvals_only=True)[0]
                continue
            block[np.diag_indices_from(block)] -= lightest
            try:
                self._factors.append(cho_factor(block.T, overwrite_a=True, check_finite=False))
            except LinAlgError:
                raise collapse_error(eta, xi) from None

        self.vectors, self.images, self.slopes = (np.zeros((0, len(matrices))) for _ in range(3))
        two_fermion_states = np.zeros((len(self._groups[0]), len(matrices)))
        two_fermion_states[np.arange(len(two_fermion_states)), self._groups[0]] = 1.0
        self.extend(two_fermion_states)

    def extend(self, directions: Floats) -> None:
        """Add what is new in these rows. Rows with disjoint supports keep them."""
        new = np.zeros((0, self.vectors.shape[1]))
        for direction in directions:
            length = np.linalg.norm(direction)
            for known in (self.vectors, new) * 2:
                direction = direction - (known @ direction) @ known
            if (left := np.linalg.norm(direction)) > _LEAST_NEW_PART * length:
                new = np.vstack([new, direction / left])
        self.vectors = np.vstack([self.vectors, new])
        images = self._vev * (new @ self._sigma) + self._apply(self._mass, new)
        self.images = np.vstack([self.images, images])
        if self._slope:
            self.slopes = np.vstack([self.slopes, self._apply(self._slope, new)])

    def corrections(self, residuals: Floats) -> Floats:
        corrections = np.zeros_like(residuals)
        for group, factor in zip(self._groups[1:], self._factors, strict=True):
            corrections[:, group] = cho_solve(factor, residuals[:, group].T, check_finite=False).T
        return corrections

    def _apply(self, blocks: list[Floats], rows: Floats) -> Floats:
        images = np.zeros_like(rows)
        for group, block in zip(self._groups, blocks, strict=False):
            images[:, group] = rows[:, group] @ block
        return images
