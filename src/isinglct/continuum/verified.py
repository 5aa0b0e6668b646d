"""The range of η, Δmax and rapidity in which the continuum was verified. Nothing else is computed."""

import math
from numbers import Real
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from isinglct.arrays import Floats
from isinglct.errors import InputError
from isinglct.limits import checked_delta_max, checked_eta, real_array, scalar

if TYPE_CHECKING:
    from isinglct.continuum.box import Window

# Below, the basis no longer holds the window's mesons. Above, the phase drifts away from equal time's.
LOWEST_ETA, HIGHEST_ETA = -3.0, 0.1
# At 40 the densities stray beyond their bars near the top of the window. Nothing above 60 was tried.
SMALLEST_DELTA_MAX, LARGEST_DELTA_MAX = 44, 60
# The lowest level of the box lies near this rapidity.
LOWEST_RAPIDITY = 0.2
# In the rest of the window, the closed channel of particles 1 and 2 feels the wall.
USED_SHARE = 0.9
# A grid from numpy.arange may end this far outside.
_ROUNDING = 1e-12


def checked_continuum_eta(eta: float) -> float:
    eta = scalar(eta, "eta")
    if (
        isinstance(eta, Real)
        and not isinstance(eta, bool)
        and (eta < LOWEST_ETA - _ROUNDING or eta > HIGHEST_ETA + _ROUNDING)
    ):
        raise InputError(
            f"eta = {eta:.12g} is outside the range in which resonances and phase shifts were verified: "
            f"use {LOWEST_ETA:g} to {HIGHEST_ETA:g}"
        )
    eta = checked_eta(eta, HIGHEST_ETA)
    return 0.0 if abs(eta) < _ROUNDING else max(eta, LOWEST_ETA)


def checked_continuum_delta_max(delta_max: int) -> int:
    if not SMALLEST_DELTA_MAX <= (delta_max := checked_delta_max(delta_max)) <= LARGEST_DELTA_MAX:
        raise InputError(
            f"delta_max = {delta_max} is outside the range in which resonances and phase shifts were "
            f"verified: use {SMALLEST_DELTA_MAX} to {LARGEST_DELTA_MAX}"
        )
    return delta_max


def rapidity_range(window: "Window") -> tuple[float, float]:
    """Its end is rounded down, so that a message can quote it exactly."""
    mu = 2 * window.lightest + USED_SHARE * (window.top - 2 * window.lightest)
    return LOWEST_RAPIDITY, math.floor(100 * window.rapidity(mu)) / 100


def checked_rapidities(window: "Window", rapidity: ArrayLike) -> Floats:
    theta, (low, high) = real_array("rapidity", rapidity, "[0.4, 0.7]").ravel(), rapidity_range(window)
    if len(outside := theta[~((theta >= low - _ROUNDING) & (theta <= high + _ROUNDING))]):
        raise InputError(
            f"rapidity = {outside[0]:.12g} is outside the verified part of the elastic window at "
            f"eta = {window.eta:g}: use {low:g} to {high:g}"
        )
    return np.clip(theta, low, high)
