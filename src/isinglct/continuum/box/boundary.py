"""This module lists the terms by which the boundary of the box changes the phase and the mesons.

Every function takes one N for each level, and returns [level, term]. Each term has the size of its prior.
"""

import numpy as np

from isinglct.arrays import Floats
from isinglct.continuum.box.box_tuning import TUNED
from isinglct.continuum.window import Window
from isinglct.vacuum.endpoint import exponent, soft_factor


def soft_factors(window: Window, sizes: Floats) -> Floats:
    """Return the one factor, at each N, by which a soft fermion modifies a power of 1/N."""
    return soft_factor(float(exponent(window.eta, window.vev)), sizes / TUNED.soft_scale)


def smooth_boundary_terms(window: Window, angles: Floats, sizes: Floats) -> Floats:
    """Return the smooth terms of the boundary's phase w: powers of tan φ, times a series in 1/N."""
    tangent = np.tan(angles)[:, None]
    size = sizes[:, None]
    step = TUNED.boundary_scale / size
    powers = [TUNED.threshold_boundary_prior / tangent, TUNED.boundary_prior * tangent ** np.arange(5)]
    first_order = np.hstack(powers) / size
    second_order = first_order * step
    third_order = first_order[:, :4] * step**2
    of_soft_fermion = first_order[:, :4] * soft_factors(window, sizes)[:, None]
    near_threshold = (tangent * size) ** -3.0
    return np.hstack([first_order, second_order, third_order, of_soft_fermion, near_threshold])


def ripple_terms(angles: Floats, sizes: Floats, parities: Floats) -> Floats:
    """Return the terms of w that oscillate with Δmax, or with the sign (−1)^n of the level, or with both."""
    # The period of 6 in Δmax is observed at every η, and is not derived.
    ripples = np.column_stack([np.cos(np.pi * sizes / 3), np.sin(np.pi * sizes / 3)])
    waves = np.hstack([ripples, parities[:, None] * ripples, parities[:, None]])

    tangent = np.tan(angles)[:, None]
    size = sizes[:, None]
    step = TUNED.boundary_scale / size
    shapes = np.hstack([1 / tangent, np.ones_like(tangent), tangent, step / tangent, step]) / size**2
    return (waves[:, :, None] * shapes[:, None]).reshape(len(angles), -1)


def mass_drift_terms(window: Window, sizes: Floats) -> Floats:
    """Return the terms of the relative error of a meson's m², which starts at the order 1/N²."""
    size = sizes[:, None]
    series = (TUNED.meson_scale / size) ** np.arange(6) / size**2
    of_soft_fermion = series[:, :2] * soft_factors(window, sizes)[:, None]
    return np.hstack([series, of_soft_fermion, of_soft_fermion * np.log(size / TUNED.soft_scale)])
