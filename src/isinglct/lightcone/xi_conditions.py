"""This module solves the condition by which each regulator of regulator.py chooses ξ (docs/method.md)."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from isinglct.arrays import Floats
from isinglct.errors import ConvergenceError
from isinglct.lightcone.low_states import MOST_ITERATIONS, low_states
from isinglct.lightcone.matrices import Coefficients, Matrices, two_fermion_matrices
from isinglct.lightcone.regulator import SMALLEST_XI, Xi
from isinglct.references.bethe_salpeter import meson_masses
from isinglct.vacuum.magnetization import sigma_vev

# Beyond this η the spectrum hardly feels ξ, and the matched root drowns in the truncation error.
_HELD_ETA = -5.0
_HELD_VEV = sigma_vev(_HELD_ETA)


def goldilocks_xi(matrices: Matrices, eta: float, vev: float) -> Xi | None:
    """Return the ξ at which Δmax and Δmax − 2 have the same lightest mass, or None if there is none.

    The root is found within two subspaces, which grow until both ground states have converged at it.
    """
    alpha = eta**2 / vev
    large = low_states(matrices.truncate(matrices.delta_max))
    small = low_states(matrices.truncate(matrices.delta_max - 2))
    large_space = large.ground
    small_space = small.ground

    def difference(xi: float) -> float:
        in_large = _lowest_eigenvalue(large_space.matrix(Coefficients.at(large.delta_max, alpha, xi)))
        in_small = _lowest_eigenvalue(small_space.matrix(Coefficients.at(small.delta_max, alpha, xi)))
        return in_small - in_large

    for _ in range(MOST_ITERATIONS):
        root = _rising_root(difference, eta)
        size_before = len(large_space) + len(small_space)
        large_space = large.with_ground_state(large_space, Coefficients.at(large.delta_max, alpha, root.xi))
        small_space = small.with_ground_state(small_space, Coefficients.at(small.delta_max, alpha, root.xi))
        if len(large_space) + len(small_space) == size_before:
            return Xi(root.xi, "goldilocks") if root.found else None
    raise ConvergenceError(f"the goldilocks xi did not converge at eta = {eta:g}: use the matched regulator")


def matched_xi(matrices: Matrices, eta: float, vev: float) -> Xi:
    """Return the ξ at which the states of two fermions alone have their exact lightest mass.

    That mass is from the Bethe-Salpeter equation. Beyond |η| = 5, ξ is held at its value there. If the
    condition has no root, the estimate 4 + 4/|η| is returned.
    """
    source = "matched"
    if eta**2 / vev > _HELD_ETA**2 / _HELD_VEV:
        eta = _HELD_ETA
        vev = _HELD_VEV
        source = "matched_held"
    two_fermions = two_fermion_matrices(matrices)
    exact_mass_squared = meson_masses(eta, vev, 1)[0] ** 2

    def difference(xi: float) -> float:
        return _lowest_eigenvalue(two_fermions.mass_squared(eta, vev, xi)) - exact_mass_squared

    root = _rising_root(difference, eta)
    if not root.found:
        return Xi(4 + 4 / abs(eta), "estimate")
    return Xi(root.xi, source)


class _Root(NamedTuple):
    """This is a root, or else the end of the search range at which the condition has the wrong sign."""

    xi: float
    found: bool


def _rising_root(condition: Callable[[float], float], eta: float) -> _Root:
    """Find the ξ between 2 and 20 + 8/|η| at which the condition rises through zero."""
    largest_xi = 20 + 8 / abs(eta)
    if condition(SMALLEST_XI) >= 0:
        return _Root(SMALLEST_XI, found=False)
    if condition(largest_xi) <= 0:
        return _Root(largest_xi, found=False)
    xi = brentq(condition, SMALLEST_XI, largest_xi, xtol=1e-10, rtol=1e-10)
    return _Root(xi, found=True)


def _lowest_eigenvalue(matrix: Floats) -> float:
    return np.linalg.eigvalsh(matrix)[0]
