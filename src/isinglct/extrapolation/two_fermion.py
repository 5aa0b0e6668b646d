"""This module gives the mesons that the basis cannot resolve, from the two-quark equation, with error bars.

States of more fermions screen the string between the quarks. They lower its tension from 2⟨σ⟩ by about the
share δ = 1 − s̄|η|^(1/8)/⟨σ⟩, where s̄ is the coefficient of the spontaneous magnetization. So the bar of a
mass is the effect of that change, and the relative bar of an overlap is δ. Results are in units ⟨σ⟩ = 1.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyfit, polyval

from isinglct.arrays import Floats
from isinglct.extrapolation.converged import LARGEST_COMPLETE_ETA, LEVELS_BEYOND
from isinglct.extrapolation.quantities import Measured, Quantities
from isinglct.references.bethe_salpeter import mesons
from isinglct.references.mccoy_wu import SPONTANEOUS_MAGNETIZATION

# Beyond the first of these η²/⟨σ⟩ the solver would need too many nodes. The quarks are then so slow that each
# quantity is a power of α times a series in α^(−2/3), which the solutions at all three fix.
_SOLVED_ALPHAS = np.array([2e4, 5e3, 1250.0])
# These are those powers, for each field of `_Tower`.
_POWERS = np.array([1 / 3, -1 / 2, -1 / 2, 0, 1 / 3])[:, None]
# By Bohr and Sommerfeld's rule 0.39 α + 3 levels are stable. Three more make sure that none is missed.
_LEVELS_PER_ALPHA = 0.39
_FURTHER_LEVELS = 6
# The solver's quadrature leaves these relative errors in a mass and in an overlap.
_SOLVER_ERROR = 2e-8
_SOLVER_OVERLAP_ERROR = 2e-6


class _Tower(NamedTuple):
    """These are the lowest mesons of the two-quark equation, with an entry for each.

    `above_rest` is m² − 4α, and `tension_slope` is dm²/d log(tension). The others are as in `Quantities`.
    """

    above_rest: Floats
    stress: Floats
    sigma: Floats
    epsilon: Floats
    tension_slope: Floats


def screening(eta: float, vev: float) -> float:
    """Return |δ| = |1 − s̄|η|^(1/8)/⟨σ⟩|, the share by which more fermions change the string's tension."""
    return abs(1 - SPONTANEOUS_MAGNETIZATION * abs(eta) ** (1 / 8) / vev)


def two_fermion_levels(eta: float, vev: float) -> Measured:
    """Return the mesons of the two-quark equation that are stable within their bars, in units ⟨σ⟩ = 1."""
    if -eta <= LARGEST_COMPLETE_ETA:
        count = math.ceil(_LEVELS_PER_ALPHA * eta**2 / vev + _FURTHER_LEVELS)
    else:
        count = LEVELS_BEYOND
    levels = lowest_mesons(eta, vev, count)
    lower_bounds = levels.values.mass_squared - levels.errors.mass_squared
    threshold_squared = 4 * levels.values.mass_squared[0]
    stable_count = int(np.sum(lower_bounds < threshold_squared))
    return Measured.of(np.array(levels)[..., :stable_count])


def lowest_mesons(eta: float, vev: float, count: int) -> Measured:
    """Return the lowest `count` mesons of the two-quark equation with their bars, in units ⟨σ⟩ = 1."""
    alpha = eta**2 / vev
    screened = screening(eta, vev)
    if alpha <= _SOLVED_ALPHAS[0]:
        tower = _solved_tower(alpha, count)
        series_errors = _Tower(*np.zeros((len(_Tower._fields), count)))
    else:
        tower, series_errors = _tower_from_series(alpha, count)

    overlap_share = screened + _SOLVER_OVERLAP_ERROR
    mass_error = series_errors.above_rest + screened * tower.tension_slope + tower.above_rest * _SOLVER_ERROR
    errors = Quantities(
        mass_squared=mass_error,
        stress=series_errors.stress + overlap_share * abs(tower.stress),
        sigma=series_errors.sigma + overlap_share * abs(tower.sigma),
        epsilon=series_errors.epsilon + overlap_share * abs(tower.epsilon),
    )
    values = Quantities(4 * alpha + tower.above_rest, tower.stress, tower.sigma, tower.epsilon)
    return Measured(values, errors)


def _solved_tower(alpha: float, count: int) -> _Tower:
    """Solve the two-quark equation at this α, and return its lowest `count` mesons."""
    eta = -math.sqrt(alpha)
    masses, stress, of_mass_term, relative_slopes = mesons(eta, 1.0, count)
    return _Tower(
        above_rest=masses**2 - 4 * alpha,
        stress=stress,
        # M² is the sum of sigma and the mass term, so the overlap of sigma is what the other leaves.
        sigma=masses**2 * stress - alpha * of_mass_term,
        epsilon=eta * of_mass_term,
        tension_slope=relative_slopes * masses**2,
    )


def _tower_from_series(alpha: float, count: int) -> tuple[_Tower, _Tower]:
    """Return the mesons from the series in α^(−2/3) to second order, and the size of that last order."""
    solutions = _scaled_solutions(count).reshape(len(_SOLVED_ALPHAS), -1)
    # This variable is α^(−2/3), scaled so that the wanted α is at 1.
    nodes = (alpha / _SOLVED_ALPHAS) ** (2 / 3)

    def to_order(order: int) -> Floats:
        coefficients = polyfit(nodes[: order + 1], solutions[: order + 1], order)
        return np.asarray(polyval(1.0, coefficients), float).reshape(-1, count)

    second_order = to_order(2)
    last_term = abs(second_order - to_order(1))
    scales = alpha**_POWERS
    return _Tower(*(second_order * scales)), _Tower(*(last_term * scales))


@cache
def _scaled_solutions(count: int) -> Floats:
    """Return the mesons at the `_SOLVED_ALPHAS` over their leading powers of α, as [α, quantity, level]."""
    return np.array([np.array(_solved_tower(alpha, count)) / alpha**_POWERS for alpha in _SOLVED_ALPHAS])
