"""Mesons that the basis cannot resolve, from the two-quark equation, with a bar for what that leaves out.

States of more fermions screen the string between the quarks. They lower its tension from 2⟨σ⟩ by about the
share δ = 1 − s̄|η|^(1/8)/⟨σ⟩, so the bar of a mass is the effect of that change, and the
relative bar of an overlap is δ.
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
# Those powers, for a `_Tower`.
_POWERS = np.array([1 / 3, -1 / 2, -1 / 2, 0, 1 / 3])[:, None]
# By Bohr and Sommerfeld's rule 0.39 α + 3 levels are stable. Three more make sure that none is missed.
_LEVELS_PER_ALPHA, _FURTHER_LEVELS = 0.39, 6
# What the solver's quadrature leaves in a mass and in an overlap, relatively.
_SOLVER_ERROR, _SOLVER_OVERLAP_ERROR = 2e-8, 2e-6


class _Tower(NamedTuple):
    """`excess` is m² − 4α, `tension_slope` is dm²/d log(tension), and the others are `Quantities`."""

    excess: Floats
    stress: Floats
    sigma: Floats
    epsilon: Floats
    tension_slope: Floats


def screening(eta: float, vev: float) -> float:
    return abs(1 - SPONTANEOUS_MAGNETIZATION * abs(eta) ** (1 / 8) / vev)


def two_fermion_levels(eta: float, vev: float) -> Measured:
    """The levels that may be stable."""
    count = math.ceil(_LEVELS_PER_ALPHA * eta**2 / vev + _FURTHER_LEVELS)
    values, errors = levels = lowest_mesons(
        eta, vev, count if -eta <= LARGEST_COMPLETE_ETA else LEVELS_BEYOND
    )
    stable = int(np.sum(values.mass_squared - errors.mass_squared < 4 * values.mass_squared[0]))
    return Measured.of(np.array(levels)[..., :stable])


def lowest_mesons(eta: float, vev: float, count: int) -> Measured:
    alpha, share = eta**2 / vev, screening(eta, vev)
    if alpha <= _SOLVED_ALPHAS[0]:
        tower, unknown = _solved(alpha, count), _Tower(*np.zeros((5, count)))
    else:
        tower, unknown = _continued(alpha, count)
    (excess, *overlaps, slope), (of_excess, *of_overlaps, _) = tower, unknown
    of_mass = of_excess + share * slope + excess * _SOLVER_ERROR
    errors = Quantities(of_mass, *of_overlaps + (share + _SOLVER_OVERLAP_ERROR) * np.abs(overlaps))
    return Measured(Quantities(4 * alpha + excess, *overlaps), errors)


def _solved(alpha: float, count: int) -> _Tower:
    masses, stress, kinetic, slopes = mesons(-math.sqrt(alpha), 1.0, count)
    sigma, epsilon = masses**2 * stress - alpha * kinetic, -math.sqrt(alpha) * kinetic
    return _Tower(masses**2 - 4 * alpha, stress, sigma, epsilon, slopes * masses**2)


def _continued(alpha: float, count: int) -> tuple[_Tower, _Tower]:
    """The series to second order, and the size of that last order."""
    scaled, nodes = _scaled_solutions(count).reshape(3, -1), (alpha / _SOLVED_ALPHAS) ** (2 / 3)
    second, first = (polyval(1.0, polyfit(nodes[:n], scaled[:n], n - 1)).reshape(-1, count) for n in (3, 2))
    return _Tower(*second * alpha**_POWERS), _Tower(*abs(second - first) * alpha**_POWERS)


@cache
def _scaled_solutions(count: int) -> Floats:
    return np.array([np.array(_solved(alpha, count)) / alpha**_POWERS for alpha in _SOLVED_ALPHAS])
