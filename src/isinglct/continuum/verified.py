"""Which method serves which η above the threshold, and the ranges in which they were verified.

This module needs no matrix and does not import SciPy, so input can be checked before any work is done.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from isinglct.arrays import Floats
from isinglct.errors import InputError
from isinglct.limits import LARGEST_ETA, checked_delta_max, checked_eta, is_real, real_array, scalar

# Below, the basis no longer holds the window's mesons. Above, its phase drifts, and circles take over.
LOWEST_ETA, HIGHEST_BOX_ETA = -3.0, 0.1
# The absorber holds a little further. Below the first, it resolves no meson that is not stable.
LOWEST_ABSORBER_ETA, HIGHEST_ABSORBER_ETA = -4.0, 0.25
# The absorber and the two-quark tower reach up to this many m1.
REACH = 3.3
# The nodes of the shipped table of peaks. Below the first, all 20 levels are stable. Above the last, the
# window holds no resonance.
PEAK_ETAS = [
    round(eta, 2)
    for part in (np.arange(-8.5, -4, 0.25), np.arange(-4, 0.12, 0.05), [0.17], np.arange(0.25, 1.7, 0.15))
    for eta in map(float, part)
]
# At 40 the densities stray beyond their bars near the top of the window. Nothing above 60 was tried.
SMALLEST_DELTA_MAX, LARGEST_DELTA_MAX = 44, 60
DEFAULT_DELTA_MAX = 48
# The lowest level of the box lies near this rapidity.
LOWEST_RAPIDITY = 0.2
# The highest rapidity in the box, as a polynomial in η that is fitted to nine tenths of the way from 2·m1 to
# m1 + m2. Beyond that, the closed channel of particles 1 and 2 feels the wall.
_HIGHEST_RAPIDITY = np.polynomial.Polynomial([1.457, 0.2485, 0.0247])
_USED_SHARE = 0.9
# A grid from numpy.arange may end this far outside.
_ROUNDING = 1e-12
_VERIFIED = "is outside the range in which resonances and phase shifts were verified"


def checked_continuum_eta(eta: float) -> float:
    eta = scalar(eta, "eta")
    is_number = is_real(eta)
    if is_number and eta < LOWEST_ETA - _ROUNDING:
        raise InputError(f"eta = {float(eta):.12g} {_VERIFIED}: use {LOWEST_ETA:g} or more")
    if is_number and abs(eta) < _ROUNDING:
        return 0.0
    if is_number and 0 < eta - HIGHEST_BOX_ETA < _ROUNDING:
        return HIGHEST_BOX_ETA
    return max(checked_eta(eta, LARGEST_ETA), LOWEST_ETA)


def checked_continuum_delta_max(delta_max: int) -> int:
    delta_max = scalar(delta_max, "delta_max")
    if isinstance(delta_max, int) and not SMALLEST_DELTA_MAX <= delta_max <= LARGEST_DELTA_MAX:
        fix = f"use {SMALLEST_DELTA_MAX} to {LARGEST_DELTA_MAX}"
        raise InputError(f"delta_max = {delta_max} {_VERIFIED}: {fix}")
    return checked_delta_max(delta_max)


def rapidity_range(eta: float) -> tuple[float, float]:
    """Its end is rounded down, so that a message can quote it exactly."""
    if eta <= HIGHEST_BOX_ETA:
        return LOWEST_RAPIDITY, math.floor(100 * _HIGHEST_RAPIDITY(eta)) / 100
    # The config's schema imports this module, and needs no table.
    from isinglct.whole_line import table

    lightest, second = table.masses(np.array([eta]), 2)[:, 0]
    return LOWEST_RAPIDITY, math.floor(200 * math.acosh(1 + _USED_SHARE * (second / lightest - 1) / 2)) / 100


def checked_rapidities(eta: float, rapidity: ArrayLike) -> Floats:
    theta, (low, high) = real_array("rapidity", rapidity, "[0.4, 0.7]").ravel(), rapidity_range(eta)
    if len(outside := theta[~((theta >= low - _ROUNDING) & (theta <= high + _ROUNDING))]):
        problem = f"rapidity = {outside[0]:.12g} is outside the verified part of the elastic window"
        raise InputError(f"{problem} at eta = {eta:g}: use {low:g} to {high:g}")
    return np.clip(theta, low, high)


def uses_absorber(eta: float) -> bool:
    return LOWEST_ABSORBER_ETA <= eta <= HIGHEST_ABSORBER_ETA
