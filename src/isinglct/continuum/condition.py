"""This module states the condition that every level in the elastic window obeys, and its parameters.

    free phase + (δ + π/2) + boundary terms = (n + ½) π
    δ = −π/2 + a smooth odd function of u + Σ arg(c − u² + 2ibu)

The free phase and the boundary terms come from the method's `WindowLevels`.

The sum has one term for each meson. With c = a² + b² it is a resonance, whose pole is at u = a − ib. With
c < 0 it is a stable level and its mirror image, so one form follows a meson through the threshold.
"""

from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from isinglct.arrays import Floats
from isinglct.continuum.fit_tuning import TUNED
from isinglct.continuum.levels import WindowLevels
from isinglct.continuum.window import Window, u_of, u_slope

# The step in φ over which the slope of the smooth terms is taken.
_ANGLE_STEP = 1e-6
# No slope of the left side may fall below this share of the free one, so that the levels keep their order.
_LEAST_SLOPE = 0.25


def smooth_terms(window: Window, angle: Floats) -> Floats:
    """Return the terms [point, term] of the smooth part of δ at these φ. Each has the size of its prior."""
    u = u_of(angle)[:, None]
    of_poles = np.arctan(u / np.array(TUNED.smooth_poles))

    closed = window.closed_momentum(window.mass_of_angle(angle))[:, None]
    scales = np.array(TUNED.closed_scales)
    rise = u / np.sqrt(window.u_squared(window.top))
    of_closed_channel = TUNED.closed_prior * rise * scales / (scales + closed)
    return np.hstack([of_poles, of_closed_channel])


class Layout(NamedTuple):
    """This says where each kind of parameter stands in the one vector of them.

    The first three are the coefficients of `smooth_terms` and of the two kinds of `boundary_terms`. Then come
    each meson's c and b, and the coefficients of their drifts with the size of the space.
    """

    smooth: slice
    boundary: slice
    ripple: slice
    c: slice
    b: slice
    c_drift: slice
    b_drift: slice


class MesonPhases(NamedTuple):
    """This holds arg D with D = c − u² + 2ibu, |D|², and the derivatives of arg D. Each is [point, meson]."""

    value: Floats
    modulus_squared: Floats
    by_c: Floats
    by_b: Floats
    by_angle: Floats


def meson_steps(u: Floats, c: Floats, b: Floats) -> Floats:
    """Return arg(c − u² + 2ibu), the step that a meson adds to δ.

    It lies between 0 and 2π, so that it is continuous where a stable level's b passes through zero.
    """
    return np.pi + np.arctan2(-2 * b * u, u * u - c)


def meson_phases(angle: Floats, c: Floats, b: Floats) -> MesonPhases:
    """Return the step that each meson adds to δ at these φ, with its derivatives by c, b and φ."""
    u = u_of(angle)[:, None]
    real = c - u**2
    imaginary = 2 * b * u
    square = real**2 + imaginary**2
    return MesonPhases(
        value=meson_steps(u, c, b),
        modulus_squared=square,
        by_c=-imaginary / square,
        by_b=2 * u * real / square,
        by_angle=2 * b * (c + u**2) * u_slope(angle)[:, None] / square,
    )


def total_slopes(regular: Floats, phases: MesonPhases) -> Floats:
    """Return π dn/dφ, the slope of the whole left side, from the `regular` slope and that of the mesons.

    It is kept positive. A level that is only just stable would make it negative, where the condition is too
    rough.
    """
    return np.maximum(regular + phases.by_angle.sum(axis=1), _LEAST_SLOPE * regular)


class Condition:
    """This is the left side of the condition at the given levels, as a function of the parameters.

    `masses` are those of the mesons. They may be rough, since they only size the drifts.
    """

    def __init__(self, levels: WindowLevels, masses: Floats) -> None:
        self.levels = levels
        self.masses = masses
        self.angles = levels.angles

        parts = self._linear_parts(self.angles)
        self.terms = np.hstack(parts)
        lower = self.angles - _ANGLE_STEP
        self._slopes = (self.terms - np.hstack(self._linear_parts(lower))) / _ANGLE_STEP
        self._free_slopes = (levels.free_phase(self.angles) - levels.free_phase(lower)) / _ANGLE_STEP

        squares = (masses / levels.window.lightest) ** 2
        # This is dc/d log m².
        self.c_scales = squares * (squares / 2 - 1)
        self.c_drifts, self.b_drift = levels.meson_drifts()

        mesons = len(masses)
        counts = [part.shape[1] for part in parts]
        counts += [mesons, mesons, mesons * self.c_drifts.shape[1], mesons]
        edges = accumulate(counts, initial=0)
        self.layout = Layout._make(slice(start, stop) for start, stop in pairwise(edges))

    def _linear_parts(self, angles: Floats) -> list[Floats]:
        """Return the smooth terms of δ and the two kinds of boundary terms, each as [level, term]."""
        return [smooth_terms(self.levels.window, angles), *self.levels.boundary_terms(angles)]

    def regular(self, parameters: Floats) -> Floats:
        """Return the left side at each level, without the mesons' steps."""
        coefficients = parameters[: self.terms.shape[1]]
        return self.levels.free_phase(self.angles) + self.terms @ coefficients

    def regular_slope(self, parameters: Floats) -> Floats:
        """Return the slope in φ of `regular` at each level. It is kept positive."""
        coefficients = parameters[: self.terms.shape[1]]
        slopes = self._free_slopes + self._slopes @ coefficients
        return np.maximum(slopes, _LEAST_SLOPE * self._free_slopes)

    def mesons(self, parameters: Floats) -> tuple[Floats, Floats]:
        """Return c and b as [level, meson], with the drift that they have in each level's own space."""
        layout = self.layout
        drifts = parameters[layout.c_drift].reshape(len(self.masses), -1)
        c = parameters[layout.c] + self.c_drifts @ drifts.T * self.c_scales
        b = parameters[layout.b] * np.exp(self.b_drift * parameters[layout.b_drift])
        return c, b

    def gradient(self, parameters: Floats, phases: MesonPhases) -> Floats:
        """Return the derivative of the left side by each parameter, as [level, parameter]."""
        _, b = self.mesons(parameters)
        by_log_b = phases.by_b * b
        by_b = by_log_b / parameters[self.layout.b]
        by_c_drift = (phases.by_c * self.c_scales)[:, :, None] * self.c_drifts[:, None]
        by_b_drift = by_log_b * self.b_drift
        return np.hstack([self.terms, phases.by_c, by_b, by_c_drift.reshape(len(b), -1), by_b_drift])
