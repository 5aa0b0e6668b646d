"""The infrared regulator ξ of the mass term. The choice at one η depends on no other η."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.linalg import eigh
from scipy.optimize import brentq

from isinglct.arrays import Bools, Floats
from isinglct.errors import ConvergenceError
from isinglct.lightcone.basis import state_labels
from isinglct.lightcone.counting import state_count
from isinglct.lightcone.matrices import Matrices, log_cutoff
from isinglct.lightcone.subspace import MOST_ITERATIONS, Subspace
from isinglct.limits import check_regulator_fits
from isinglct.references.bethe_salpeter import meson_masses
from isinglct.vev import sigma_vev

# Below about 1.3 the spectrum collapses, and both conditions have false roots.
SMALLEST_XI = 2.0
# Beyond this |η| the spectrum hardly feels ξ, and the matched root drowns in the truncation error.
_HELD_BEYOND = 5.0
_HELD_VEV = sigma_vev(-_HELD_BEYOND)
_LARGEST_DENSE = 200
# Eigenvalues converge as the square of the residual.
_RESIDUAL = 1e-7


class Xi(NamedTuple):
    """`source` is goldilocks, matched, matched_held, estimate, given, or none (η = 0 has no ξ)."""

    value: float
    source: str


def find_xi(matrices: Matrices, eta: float, vev: float, regulator: str) -> Xi:
    """The regulator's ξ, or that of its fallback where its condition has no root."""
    if eta == 0:
        return Xi(math.nan, "none")
    check_regulator_fits(regulator, matrices.delta_max)
    matched = _matched(matrices, eta, vev)
    if regulator == "goldilocks":
        if len(matrices) <= _LARGEST_DENSE:
            root = _goldilocks_dense(matrices, eta, vev)
        else:
            root = _goldilocks_iterative(matrices, eta, vev, matched.value)
        if root.found:
            return Xi(root.xi, "goldilocks")
    return matched


class _Root(NamedTuple):
    """A root, or else the end of the search range at which the condition has the wrong sign."""

    xi: float
    found: bool


def _rising_root(condition: Callable[[float], float], eta: float) -> _Root:
    largest = 20 + 8 / abs(eta)
    if condition(SMALLEST_XI) >= 0:
        return _Root(SMALLEST_XI, False)
    if condition(largest) <= 0:
        return _Root(largest, False)
    return _Root(brentq(condition, SMALLEST_XI, largest, xtol=1e-10, rtol=1e-10), True)


def _lowest(matrix: Floats) -> float:
    return eigh(matrix, eigvals_only=True, subset_by_index=(0, 0), check_finite=False)[0]


def _matched(matrices: Matrices, eta: float, vev: float) -> Xi:
    """The ξ at which the two-fermion block has the lowest eigenvalue of its Δmax = ∞ limit."""
    source = "matched"
    if eta**2 / vev > _HELD_BEYOND**2 / _HELD_VEV:
        eta, vev, source = -_HELD_BEYOND, _HELD_VEV, "matched_held"
    two_fermions = np.flatnonzero(state_labels(matrices.delta_max)[1] == 2)
    elements = np.ix_(two_fermions, two_fermions)
    block = Matrices(
        matrices.delta_max,
        matrices.sigma[elements],
        matrices.mass_finite[elements],
        matrices.mass_log[elements],
    )
    limit = meson_masses(eta, vev, 1)[0] ** 2
    root = _rising_root(lambda xi: _lowest(block.mass_squared(eta, vev, xi)) - limit, eta)
    return Xi(root.xi, source) if root.found else Xi(4 + 4 / abs(eta), "estimate")


def _goldilocks_dense(matrices: Matrices, eta: float, vev: float) -> _Root:
    """The ξ at which Δmax and Δmax − 2 have the same lowest eigenvalue."""
    lower = matrices.truncate(matrices.delta_max - 2)
    return _rising_root(
        lambda xi: _lowest(lower.mass_squared(eta, vev, xi)) - _lowest(matrices.mass_squared(eta, vev, xi)),
        eta,
    )


def _goldilocks_iterative(matrices: Matrices, eta: float, vev: float, guess: float) -> _Root:
    """The same root, found in a subspace that grows until both ground states have converged at it.

    Each vector lies wholly within Δmax − 2 or wholly above it, so one subspace serves both truncations.
    """
    space = Subspace(matrices, eta, vev, guess, with_slope=True)
    is_lower = np.arange(len(matrices)) < state_count(matrices.delta_max - 2)
    lower_shift = log_cutoff(matrices.delta_max - 2, 0) - log_cutoff(matrices.delta_max, 0)
    root, searching = _Root(guess, False), False
    for _ in range(MOST_ITERATIONS):
        upper = _Truncation(space, np.ones_like(is_lower), -guess)
        lower = _Truncation(space, is_lower, lower_shift - guess)
        if searching:
            root = _rising_root(lower.excess_over(upper), eta)
        residuals = np.array([upper.residual(root.xi), lower.residual(root.xi)])
        error = np.linalg.norm(residuals, axis=1).max()
        if searching and error < _RESIDUAL:
            return root
        # The root of a rough subspace would only lead it astray.
        searching = searching or error < 1e3 * _RESIDUAL
        corrections = space.corrections(residuals)
        space.extend(np.vstack([corrections * is_lower, corrections[0] * ~is_lower]))
    raise ConvergenceError(f"the goldilocks xi did not converge at eta = {eta:g}: use the matched regulator")


class _Truncation:
    """M²(ξ) between the vectors of a subspace that lie within the kept states."""

    def __init__(self, space: Subspace, kept: Bools, xi_offset: float) -> None:
        inside = ~space.vectors[:, ~kept].any(axis=1)
        self._vectors, self._images, self._slopes = (
            rows[inside] for rows in (space.vectors, space.images, space.slopes)
        )
        self._fixed, self._slope = self._vectors @ self._images.T, self._vectors @ self._slopes.T
        self._kept, self._offset = kept, xi_offset

    def _at(self, xi: float) -> Floats:
        return self._fixed + (xi + self._offset) * self._slope

    def excess_over(self, other: "_Truncation") -> Callable[[float], float]:
        return lambda xi: _lowest(self._at(xi)) - _lowest(other._at(xi))

    def residual(self, xi: float) -> Floats:
        """M²u/λ − u for the ground state u."""
        (value,), vectors = eigh(self._at(xi), subset_by_index=(0, 0), check_finite=False)
        u = vectors[:, 0]
        image = u @ self._images + (xi + self._offset) * (u @ self._slopes)
        return (image / value - u @ self._vectors) * self._kept
