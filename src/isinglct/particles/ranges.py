"""This module says which method gives the form factors at an η, and refuses what was not verified.

Snakemake reads it at start-up, so it must not import SciPy.
"""

import math
from typing import Any

from isinglct.arrays import Bools, Floats
from isinglct.errors import InputError
from isinglct.limits import LARGEST_ETA, checked_eta, real_array

# The lightcone is extrapolated from this truncation.
DELTA_MAX = 48
# Below this η, the basis resolves too few momenta of the heavy quarks.
LOWEST_ETA = -5.0
# Above this η, equal time has the smaller bars.
HIGHEST_LIGHTCONE_ETA = 0.5
# Below this η, the false vacuum comes near the lightest particle on the circle that equal time uses.
LOWEST_EQUAL_TIME_ETA = -0.5
LOWEST_S = {"lightcone": -20.0, "equal_time": -5.0}
# The bars of each level hold down to this s. A heavier level's form factor has finer structure, on which the
# Padé sum fails unnoticed.
VERIFIED_DOWN_TO = {1: -20.0, 2: -20.0, 3: -5.0, 4: -5.0}
VERIFIED = "the bars were verified for levels 1 and 2, and for levels 3 and 4 down to s = -5"


def method_at(eta: float) -> str:
    """Return "lightcone" or "equal_time", whichever gives the form factors at this η."""
    return "lightcone" if eta <= HIGHEST_LIGHTCONE_ETA else "equal_time"


def is_verified(a: int, b: int, s: Floats) -> Bools:
    """Return for each s whether the bar of the form factor between these levels was verified."""
    return s >= VERIFIED_DOWN_TO.get(max(a, b), math.inf)


def checked_particle_eta(eta: float) -> float:
    """Return η as a float, or raise InputError if the form factors were not verified there."""
    eta = checked_eta(eta, LARGEST_ETA)
    if eta < LOWEST_ETA:
        fix = f"use {LOWEST_ETA:g} or more, or `State.form_factor` at one truncation"
        raise InputError(f"eta = {eta:.12g} is below the range in which form factors were verified: {fix}")
    return eta


def checked_transfers(s: Any, eta: float) -> Floats:
    """Return the momentum transfers as a flat array, or raise InputError if one is out of range at this η."""
    transfers = real_array("s", s, "[-1, -0.5]").ravel()
    lowest = LOWEST_S[method_at(eta)]
    outside = transfers[~((transfers >= lowest) & (transfers <= 0))]
    if len(outside) > 0:
        fix = f"use {lowest:g} <= s <= 0, in units of m1²"
        raise InputError(f"s = {outside[0]:g} is outside the range that was verified at eta = {eta:g}: {fix}")
    return transfers
