"""The range of η, Δmax and rapidity in which the continuum was verified. Nothing else is computed.

This module needs no matrix and does not import SciPy, so input can be checked before any work is done.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from isinglct.arrays import Floats
from isinglct.errors import InputError
from isinglct.limits import checked_delta_max, checked_eta, is_real, real_array, scalar

# Below, the basis no longer holds the window's mesons. Above, the phase drifts away from equal time's.
LOWEST_ETA, HIGHEST_ETA = -3.0, 0.1
# At 40 the densities stray beyond their bars near the top of the window. Nothing above 60 was tried.
SMALLEST_DELTA_MAX, LARGEST_DELTA_MAX = 44, 60
DEFAULT_DELTA_MAX = 48
# The lowest level of the box lies near this rapidity.
LOWEST_RAPIDITY = 0.2
# The highest rapidity, as a polynomial in η that is fitted to nine tenths of the way from 2·m1 to m1 + m2.
# Beyond that, the closed channel of particles 1 and 2 feels the wall.
_HIGHEST_RAPIDITY = np.polynomial.Polynomial([1.457, 0.2485, 0.0247])
# A grid from numpy.arange may end this far outside.
_ROUNDING = 1e-12
_VERIFIED = "is outside the range in which resonances and phase shifts were verified"


def checked_continuum_eta(eta: float) -> float:
    eta = scalar(eta, "eta")
    is_number = is_real(eta)
    if is_number and (eta < LOWEST_ETA - _ROUNDING or eta > HIGHEST_ETA + _ROUNDING):
        raise InputError(f"eta = {float(eta):.12g} {_VERIFIED}: use {LOWEST_ETA:g} to {HIGHEST_ETA:g}")
    if is_number and abs(eta) < _ROUNDING:
        return 0.0
    return max(checked_eta(eta, HIGHEST_ETA), LOWEST_ETA)


def checked_continuum_delta_max(delta_max: int) -> int:
    delta_max = scalar(delta_max, "delta_max")
    if isinstance(delta_max, int) and not SMALLEST_DELTA_MAX <= delta_max <= LARGEST_DELTA_MAX:
        raise InputError(
            f"delta_max = {delta_max} {_VERIFIED}: use {SMALLEST_DELTA_MAX} to {LARGEST_DELTA_MAX}"
        )
    return checked_delta_max(delta_max)


def rapidity_range(eta: float) -> tuple[float, float]:
    """Its end is rounded down, so that a message can quote it exactly."""
    return LOWEST_RAPIDITY, math.floor(100 * _HIGHEST_RAPIDITY(eta)) / 100


def checked_rapidities(eta: float, rapidity: ArrayLike) -> Floats:
    theta, (low, high) = real_array("rapidity", rapidity, "[0.4, 0.7]").ravel(), rapidity_range(eta)
    if len(outside := theta[~((theta >= low - _ROUNDING) & (theta <= high + _ROUNDING))]):
        raise InputError(
            f"rapidity = {outside[0]:.12g} is outside the verified part of the elastic window at "
            f"eta = {eta:g}: use {low:g} to {high:g}"
        )
    return np.clip(theta, low, high)
