"""The infrared regulator ξ of the mass term. The choice at one η depends on no other η."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from isinglct.arrays import Floats
from isinglct.errors import ConvergenceError
from isinglct.lightcone.fermion_blocks import FermionBlocks, fermion_groups
from isinglct.lightcone.low_states import MOST_ITERATIONS, LowStates, low_states, weights_of
from isinglct.lightcone.matrices import Matrices
from isinglct.limits import check_regulator_fits
from isinglct.references.bethe_salpeter import meson_masses
from isinglct.vacuum.magnetization import equivalent_eta, sigma_vev

# Below about 1.3 the spectrum collapses, and both conditions have false roots.
SMALLEST_XI = 2.0
# Beyond this |η| the spectrum hardly feels ξ, and the matched root drowns in the truncation error.
_HELD_BEYOND = 5.0
_HELD_VEV = sigma_vev(-_HELD_BEYOND)


class Xi(NamedTuple):
    """`source` is goldilocks, matched, matched_held, estimate, given, or none (η = 0 has no ξ)."""

    value: float
    source: str


def find_xi(matrices: Matrices, eta: float, vev: float, regulator: str) -> Xi:
    """The regulator's ξ, or that of its fallback where its condition has no root."""
    if eta == 0:
        return Xi(math.nan, "none")
    check_regulator_fits(regulator, matrices.delta_max)
    eta, vev = equivalent_eta(eta, vev), sigma_vev(eta)
    if regulator == "goldilocks" and (root := _goldilocks(matrices, eta, vev)).found:
        return Xi(root.xi, "goldilocks")
    return _matched(matrices, eta, vev)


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
    return np.linalg.eigvalsh(matrix)[0]


def _matched(matrices: Matrices, eta: float, vev: float) -> Xi:
    """The ξ at which the two-fermion block has the lowest eigenvalue of its Δmax = ∞ limit."""
    source = "matched"
    if eta**2 / vev > _HELD_BEYOND**2 / _HELD_VEV:
        eta, vev, source = -_HELD_BEYOND, _HELD_VEV, "matched_held"
    two_fermions = fermion_groups(matrices.delta_max)[2]
    elements = np.ix_(two_fermions, two_fermions)
    parts = (matrices.sigma, matrices.mass_finite, matrices.mass_log)
    sigma, finite, log = (at.blocks[2] if isinstance(at, FermionBlocks) else at[elements] for at in parts)
    block = Matrices(matrices.delta_max, sigma, finite, log)
    limit = meson_masses(eta, vev, 1)[0] ** 2
    root = _rising_root(lambda xi: _lowest(block.mass_squared(eta, vev, xi)) - limit, eta)
    return Xi(root.xi, source) if root.found else Xi(4 + 4 / abs(eta), "estimate")


def _goldilocks(matrices: Matrices, eta: float, vev: float) -> _Root:
    """The ξ at which Δmax and Δmax − 2 have the same lowest eigenvalue.

    The root is found within two subspaces, which grow until both ground states have converged at it.
    """
    solvers = [low_states(matrices.truncate(matrices.delta_max - drop)) for drop in (0, 2)]
    spaces = [solver.ground for solver in solvers]

    def weights(xi: float) -> list[Floats]:
        return [weights_of(solver.delta_max, eta**2 / vev, xi) for solver in solvers]

    def excess(xi: float) -> float:
        upper, lower = (_lowest(space.matrix(at)) for space, at in zip(spaces, weights(xi), strict=True))
        return lower - upper

    for _ in range(MOST_ITERATIONS):
        root, sizes = _rising_root(excess, eta), list(map(len, spaces))
        spaces = list(map(LowStates.with_ground_state, solvers, spaces, weights(root.xi)))
        if list(map(len, spaces)) == sizes:
            return root
    raise ConvergenceError(f"the goldilocks xi did not converge at eta = {eta:g}: use the matched regulator")
