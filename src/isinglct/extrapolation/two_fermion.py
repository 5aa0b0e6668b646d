"""Mesons that the basis cannot resolve, from the two-quark equation, with a bar for what that leaves out.

States of more fermions screen the string between the quarks. They lower its tension from 2⟨σ⟩ by about the
share δ = 1 − s̄|η|^(1/8)/⟨σ⟩, so the bar of a mass is the effect of that change.
"""

import math
from functools import cache

import numpy as np
from numpy.polynomial.polynomial import polyfit, polyval

from isinglct.arrays import Floats
from isinglct.references.bethe_salpeter import mesons
from isinglct.references.mccoy_wu import SPONTANEOUS_MAGNETIZATION

# Up to this |η| all stable levels are listed. Their number grows like |η|^(15/8).
LARGEST_COMPLETE_ETA, LEVELS_BEYOND = 30.0, 20
# Beyond the first of these η²/⟨σ⟩ the solver would need too many nodes. The quarks are then so slow that each
# quantity is a power of α times a series in α^(−2/3), which the solutions at all three fix.
_SOLVED_ALPHAS = np.array([2e4, 5e3, 1250.0])
# Those powers, for the binding energy, the three overlaps, and the slope of m² in the tension.
_POWERS = np.array([1 / 3, -1 / 2, -1 / 2, 0, 1 / 3])[:, None]
# The relative errors of the overlaps in units of δ, and the solver's own for a mass and for an overlap.
_OVERLAP_ERROR, _SOLVER_ERROR, _SOLVER_OVERLAP_ERROR = 1.0, 2e-8, 2e-6


def screening(eta: float, vev: float) -> float:
    return abs(1 - SPONTANEOUS_MAGNETIZATION * abs(eta) ** (1 / 8) / vev)


def two_fermion_levels(eta: float, vev: float) -> tuple[Floats, Floats]:
    """The values and errors `[quantity, level]` of a `Ladder`, for the levels that may be stable."""
    alpha, share = eta**2 / vev, screening(eta, vev)
    # By the semiclassical rule, 0.39 α + 3 levels are stable.
    count = math.ceil(0.39 * alpha + 6) if -eta <= LARGEST_COMPLETE_ETA else LEVELS_BEYOND
    rows, unknown = (
        (_solved(alpha, count), np.zeros((5, count)))
        if alpha <= _SOLVED_ALPHAS[0]
        else _continued(alpha, count)
    )
    binding, *overlaps, tension_slope = rows
    values = np.array([4 * alpha + binding, *overlaps])
    errors = unknown[:4] + abs(values) * (_OVERLAP_ERROR * share + _SOLVER_OVERLAP_ERROR)
    errors[0] = unknown[0] + share * tension_slope + binding * _SOLVER_ERROR
    stable = values[0] - errors[0] < 4 * values[0, 0]
    return values[:, stable], errors[:, stable]


def _solved(alpha: float, count: int) -> Floats:
    tower = mesons(-math.sqrt(alpha), 1.0, count)
    squares = tower.masses**2
    sigma = squares * tower.stress_overlaps - alpha * tower.mass_overlaps
    epsilon = -math.sqrt(alpha) * tower.mass_overlaps
    return np.array(
        [squares - 4 * alpha, tower.stress_overlaps, sigma, epsilon, tower.tension_slopes * squares]
    )


def _continued(alpha: float, count: int) -> tuple[Floats, Floats]:
    """The series to second order, and the size of that last order."""
    scaled, nodes = _scaled_solutions(count).reshape(3, -1), (alpha / _SOLVED_ALPHAS) ** (2 / 3)
    second, first = (
        polyval(1.0, polyfit(nodes[:size], scaled[:size], size - 1)).reshape(-1, count) for size in (3, 2)
    )
    return second * alpha**_POWERS, abs(second - first) * alpha**_POWERS


@cache
def _scaled_solutions(count: int) -> Floats:
    return np.array([_solved(alpha, count) / alpha**_POWERS for alpha in _SOLVED_ALPHAS])
