"""The condition that every level in the box obeys, and the parameters in it.

    Nφ + δ(u) − w(φ, N) = (n + ½) π
    δ = −π/2 + a smooth odd function of u + Σ arg(c − u² + 2ibu)

The sum has one term for each meson. With c = a² + b² it is a resonance, whose pole is at u = a − ib. With
c < 0 it is a stable level and its mirror image, so one form follows a meson through the threshold.
"""

from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from isinglct.arrays import Floats
from isinglct.continuum.box import REFERENCE_WALL, BoxLevels, Window, u_of, u_slope
from isinglct.continuum.box_tuning import TUNED

# For the slope of the smooth terms.
_ANGLE_STEP = 1e-6
# No slope of the left side may fall below this share of the free one, so that the levels keep their order.
_LEAST_SLOPE = 0.25


def smooth_terms(window: Window, angle: Floats) -> Floats:
    """The terms [point, term] of the smooth part of δ. Here and below each has the size of its prior."""
    u, closed = u_of(angle)[:, None], window.closed_momentum(window.mass_of_angle(angle))[:, None]
    rise = u / np.sqrt(window.u_squared(window.top))
    poles, scales = np.array(TUNED.smooth_poles), np.array(TUNED.closed_scales)
    return np.hstack([np.arctan(u / poles), TUNED.closed_prior * rise * scales / (scales + closed)])


def wall_terms(window: Window, angle: Floats, walls: Floats) -> Floats:
    """The terms of w: powers of tan φ, from the −1st, times a series in 1/N."""
    t, step = np.tan(angle)[:, None], TUNED.wall_scale / walls[:, None]
    powers = np.hstack([TUNED.threshold_wall_prior / t, TUNED.wall_prior * t ** np.arange(5)])
    shapes, soft = powers / walls[:, None], window.soft_factor(walls)[:, None]
    near_threshold = (t * walls[:, None]) ** -3.0
    return np.hstack([shapes, shapes * step, shapes[:, :4] * step**2, shapes[:, :4] * soft, near_threshold])


def _ripples(walls: Floats) -> Floats:
    """The two waves of period 6 in Δmax. That period is observed at every η, and is not derived."""
    return np.column_stack([np.cos(np.pi * walls / 3), np.sin(np.pi * walls / 3)])


def ripple_terms(angle: Floats, walls: Floats, parities: Floats) -> Floats:
    """The part of w that oscillates with Δmax, or with the sign (−1)^n of the level, or with both."""
    t, step = np.tan(angle)[:, None], TUNED.wall_scale / walls[:, None]
    ripples = _ripples(walls)
    waves = np.hstack([ripples, parities[:, None] * ripples, parities[:, None]])
    shapes = np.hstack([1 / t, np.ones_like(t), t, step / t, step]) / walls[:, None] ** 2
    return (waves[:, :, None] * shapes[:, None]).reshape(len(t), -1)


def drift_terms(window: Window, walls: Floats) -> Floats:
    """The terms of the relative error of a meson's m²."""
    series = (TUNED.meson_scale / walls[:, None]) ** np.arange(6) / walls[:, None] ** 2
    soft = series[:, :2] * window.soft_factor(walls)[:, None]
    return np.hstack([series, soft, soft * np.log(walls / TUNED.soft_scale)[:, None]])


class Layout(NamedTuple):
    """Where each kind of parameter stands in the one vector of them. The mesons' c and b are in u."""

    smooth: slice
    wall: slice
    ripple: slice
    c: slice
    b: slice
    c_drift: slice
    b_drift: slice


class MesonPhases(NamedTuple):
    """Each is [point, meson]: arg D with D = c − u² + 2ibu, |D|², and the derivatives of arg D."""

    value: Floats
    modulus_squared: Floats
    by_c: Floats
    by_b: Floats
    by_angle: Floats


def meson_steps(u: Floats, c: Floats, b: Floats) -> Floats:
    """arg D, between 0 and 2π, so that it is continuous where a stable level's b passes through zero."""
    return np.pi + np.arctan2(-2 * b * u, u * u - c)


def meson_phases(angle: Floats, c: Floats, b: Floats) -> MesonPhases:
    u = u_of(angle)[:, None]
    real, imaginary = c - u**2, 2 * b * u
    square = real**2 + imaginary**2
    by_angle = 2 * b * (c + u**2) * u_slope(angle)[:, None] / square
    return MesonPhases(meson_steps(u, c, b), square, -imaginary / square, 2 * u * real / square, by_angle)


def total_slopes(regular: Floats, phases: MesonPhases) -> Floats:
    """π dn/dφ. A level that is only just stable would make it negative, where the condition is too rough."""
    return np.maximum(regular + phases.by_angle.sum(axis=1), _LEAST_SLOPE * regular)


class Condition:
    """The left side of the condition, at the box's levels. `masses` are rough, and only size the drifts."""

    def __init__(self, levels: BoxLevels, masses: Floats) -> None:
        self.levels, self.masses, self.angles = levels, masses, levels.angles
        self.terms = np.hstack(parts := self._parts(self.angles))
        self._slopes = (self.terms - np.hstack(self._parts(self.angles - _ANGLE_STEP))) / _ANGLE_STEP
        self._free_slopes = (self._free(self.angles) - self._free(self.angles - _ANGLE_STEP)) / _ANGLE_STEP
        # dc/d log m²
        squares = (masses / levels.window.lightest) ** 2
        self.c_scales, (self.c_drifts, self.b_drift) = squares * (squares / 2 - 1), self._drifts()
        counts = [part.shape[1] for part in parts] + [
            len(masses) * n for n in (1, 1, self.c_drifts.shape[1], 1)
        ]
        self.layout = Layout(*(slice(*ends) for ends in pairwise(accumulate(counts, initial=0))))

    def _free(self, angles: Floats) -> Floats:
        """The left side for two particles that do not interact."""
        return self.levels.walls * angles - np.pi / 2

    def _parts(self, angles: Floats) -> list[Floats]:
        window, walls = self.levels.window, self.levels.walls
        ripples = ripple_terms(angles, walls, self.levels.parities)
        return [smooth_terms(window, angles), -wall_terms(window, angles, walls), -ripples]

    def _drifts(self) -> tuple[Floats, Floats]:
        """The terms of the relative errors of a meson's m², and of its width."""
        walls = self.levels.walls
        return drift_terms(self.levels.window, walls), TUNED.width_drift / walls[:, None] ** 2

    def noises(self, by_mass: Floats) -> list[Floats]:
        """Guesses of what no term holds. `by_mass[meson, level]` is the response to a meson's log m²."""
        levels, window, size = self.levels, self.levels.window, REFERENCE_WALL / self.levels.walls
        tails = window.tail(self.masses[:, None], levels.delta_max)
        return [
            TUNED.phase_noise * size**TUNED.phase_noise_power,
            TUNED.closed_noise * levels.closed_tails,
            TUNED.unresolved_noise * np.linalg.norm(by_mass * tails, axis=0),
            TUNED.mass_noise * size**TUNED.mass_noise_power * np.linalg.norm(by_mass, axis=0),
        ]

    def angle_errors(self) -> Floats:
        """What is known of each level's own error in φ."""
        return np.zeros(len(self.angles))

    def first_b(self, beta: float) -> tuple[float, float]:
        """The least b of the stable level at u = iβ, and a guess. Its mirror image is at −i(β + 2b)."""
        return 0.0, 0.0

    def regular(self, parameters: Floats) -> Floats:
        """All but the mesons' terms."""
        return self._free(self.angles) + self.terms @ parameters[: self.terms.shape[1]]

    def regular_slope(self, parameters: Floats) -> Floats:
        slopes = self._free_slopes + self._slopes @ parameters[: self.terms.shape[1]]
        return np.maximum(slopes, _LEAST_SLOPE * self._free_slopes)

    def mesons(self, parameters: Floats) -> tuple[Floats, Floats]:
        """c and b [point, meson] at each point's own N."""
        layout = self.layout
        drifts = parameters[layout.c_drift].reshape(len(self.masses), -1)
        c = parameters[layout.c] + self.c_drifts @ drifts.T * self.c_scales
        return c, parameters[layout.b] * np.exp(self.b_drift * parameters[layout.b_drift])

    def gradient(self, parameters: Floats, phases: MesonPhases) -> Floats:
        """Of the left side, [point, parameter]."""
        b = self.mesons(parameters)[1]
        drifts = (phases.by_c * self.c_scales)[:, :, None] * self.c_drifts[:, None]
        by_b = phases.by_b * b
        by_mesons = [phases.by_c, by_b / parameters[self.layout.b], drifts.reshape(len(b), -1)]
        return np.hstack([self.terms, *by_mesons, by_b * self.b_drift])
