"""Mesons that the basis cannot resolve, from the two-quark equation, with a bar for what that leaves out.

States of more fermions screen the string between the quarks. They lower its tension from 2⟨σ⟩ by about the
share δ = 1 − s̄|η|^(1/8)/⟨σ⟩, so the bar of a mass is the effect of that change.
"""

import math

import numpy as np

from isinglct.arrays import Floats
from isinglct.references.bethe_salpeter import mesons
from isinglct.references.mccoy_wu import SPONTANEOUS_MAGNETIZATION

# Up to this |η| all stable levels are listed. Their number grows like |η|^(15/8).
LARGEST_COMPLETE_ETA, LEVELS_BEYOND = 30.0, 20
# Beyond this η²/⟨σ⟩ the quarks are so slow that the solution there can be rescaled.
_LARGEST_SOLVED_ALPHA = 2e4
# The relative errors of the overlaps, in units of δ, and the solver's own.
_OVERLAP_ERROR, _SOLVER_ERROR = 1.0, 2e-8


def screening(eta: float, vev: float) -> float:
    return abs(1 - SPONTANEOUS_MAGNETIZATION * abs(eta) ** (1 / 8) / vev)


def two_fermion_levels(eta: float, vev: float) -> tuple[Floats, Floats]:
    """The values and errors `[quantity, level]` of a `Ladder`, for the levels that may be stable."""
    alpha, share = eta**2 / vev, screening(eta, vev)
    solved = min(alpha, _LARGEST_SOLVED_ALPHA)
    # By the semiclassical rule, 0.39 α + 3 levels are stable.
    count = math.ceil(0.39 * alpha + 6) if -eta <= LARGEST_COMPLETE_ETA else LEVELS_BEYOND
    tower = mesons(-math.sqrt(solved), 1.0, count)
    shrinking = solved / alpha
    binding = (tower.masses**2 - 4 * solved) / shrinking ** (1 / 3)
    overlap, kinetic = (
        math.sqrt(shrinking) * values for values in (tower.stress_overlaps, tower.mass_overlaps)
    )
    sigma = (tower.masses**2 * tower.stress_overlaps - solved * tower.mass_overlaps) * shrinking ** (1 / 6)
    values = np.array([4 * alpha + binding, overlap, sigma, -math.sqrt(alpha) * kinetic])

    relativistic = (tower.masses**2 / (4 * solved) - 1) * (shrinking < 1)
    errors = abs(values) * (_OVERLAP_ERROR * share + relativistic + 100 * _SOLVER_ERROR)
    errors[0] = share * tower.tension_slopes * tower.masses**2 / shrinking ** (1 / 3) + binding * (
        relativistic + _SOLVER_ERROR
    )
    stable = values[0] - errors[0] < 4 * values[0, 0]
    return values[:, stable], errors[:, stable]
