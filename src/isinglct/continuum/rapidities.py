"""This module says at which rapidities the phase shift and the densities were verified."""

import math

import numpy as np
from numpy.typing import ArrayLike

from isinglct.arrays import Floats
from isinglct.continuum.choice import Method, methods_at
from isinglct.continuum.verified import ROUNDING
from isinglct.errors import InputError
from isinglct.limits import real_array
from isinglct.whole_line import table

# The lowest level of the box lies near this rapidity.
LOWEST_RAPIDITY = 0.2
# The range ends at this share of the way from 2·m1 to m1 + m2. Beyond it, the closed channel of particles 1
# and 2 feels the boundary.
_USED_SHARE = 0.9
# For the box, that end is given by a polynomial that was fitted in η.
_HIGHEST_IN_THE_BOX = np.polynomial.Polynomial([1.457, 0.2485, 0.0247])


def rapidity_range(eta: float) -> tuple[float, float]:
    """Return the lowest and the highest verified rapidity difference θ at this η.

    The highest is rounded down to two decimals, so that a message can quote it exactly.
    """
    if methods_at(eta).window is Method.CIRCLES:
        lightest, second = table.masses(np.array([eta]), 2)[:, 0]
        highest = 2 * math.acosh(1 + _USED_SHARE * (second / lightest - 1) / 2)
    else:
        highest = _HIGHEST_IN_THE_BOX(eta)
    return LOWEST_RAPIDITY, math.floor(100 * highest) / 100


def checked_rapidities(eta: float, rapidity: ArrayLike) -> Floats:
    """Return the rapidities as a flat array, or raise InputError if one is outside `rapidity_range`."""
    theta = real_array("rapidity", rapidity, "[0.4, 0.7]").ravel()
    low, high = rapidity_range(eta)
    is_inside = (theta >= low - ROUNDING) & (theta <= high + ROUNDING)
    if not is_inside.all():
        problem = f"rapidity = {theta[~is_inside][0]:.12g} is outside the verified part of the elastic window"
        raise InputError(f"{problem} at eta = {eta:g}: use {low:g} to {high:g}")
    return np.clip(theta, low, high)
