"""This module holds the ranges in which the methods above the threshold were verified, and checks input.

It needs no matrix and does not import SciPy, so input can be checked before any work is done.
"""

import numpy as np

from isinglct.errors import InputError
from isinglct.limits import LARGEST_ETA, checked_delta_max, checked_eta, is_real, scalar

# Below this η, the basis no longer holds the mesons of the elastic window.
LOWEST_ETA = -3.0
# Above this η, the phase of the box drifts.
HIGHEST_BOX_ETA = 0.1
# Below this η, the absorber resolves no meson that is not stable.
LOWEST_ABSORBER_ETA = -4.0
# The absorber holds a little further than the box.
HIGHEST_ABSORBER_ETA = 0.25
# The absorber and the two-quark tower reach up to this many m1.
REACH = 3.3
# The nodes of the shipped table of peaks. Below the first, all 20 levels are stable. Above the last, the
# window holds no resonance.
_PEAK_GRID = np.concatenate(
    [np.arange(-8.5, -4, 0.25), np.arange(-4, 0.12, 0.05), [0.17], np.arange(0.25, 1.7, 0.15)]
)
PEAK_ETAS = [round(eta, 2) for eta in _PEAK_GRID.tolist()]
# At 40 the densities stray beyond their bars near the top of the window.
SMALLEST_DELTA_MAX = 44
# Nothing larger was tried.
LARGEST_DELTA_MAX = 60
DEFAULT_DELTA_MAX = 48
# A grid from numpy.arange may end this far outside a range.
ROUNDING = 1e-12
_NOT_VERIFIED = "is outside the range in which resonances and phase shifts were verified"


def checked_continuum_eta(eta: float) -> float:
    """Return η as a float, or raise InputError if resonances and phase shifts were not verified there.

    An η that misses 0 or the end of a method's range only by rounding is moved onto it.
    """
    eta = scalar(eta, "eta")
    if is_real(eta):
        if eta < LOWEST_ETA - ROUNDING:
            raise InputError(f"eta = {float(eta):.12g} {_NOT_VERIFIED}: use {LOWEST_ETA:g} or more")
        if abs(eta) < ROUNDING:
            return 0.0
        if 0 < eta - HIGHEST_BOX_ETA < ROUNDING:
            return HIGHEST_BOX_ETA
    return max(checked_eta(eta, LARGEST_ETA), LOWEST_ETA)


def checked_continuum_delta_max(delta_max: int) -> int:
    """Return Δmax as an int, or raise InputError if the box and the absorber were not verified at it."""
    delta_max = scalar(delta_max, "delta_max")
    if isinstance(delta_max, int) and not SMALLEST_DELTA_MAX <= delta_max <= LARGEST_DELTA_MAX:
        fix = f"use {SMALLEST_DELTA_MAX} to {LARGEST_DELTA_MAX}"
        raise InputError(f"delta_max = {delta_max} {_NOT_VERIFIED}: {fix}")
    return checked_delta_max(delta_max)
