"""The fitted phase shift at Δmax = ∞, as a function that can be evaluated anywhere in the window."""

from dataclasses import dataclass

import numpy as np

from isinglct.arrays import Floats
from isinglct.continuum.box import Window, u_of
from isinglct.continuum.box_tuning import TUNED
from isinglct.continuum.condition import meson_phases, smooth_terms
from isinglct.continuum.fit import BoxFit
from isinglct.numerics.estimate import Estimate

# For slopes.
_STEP = 1e-6


@dataclass(frozen=True, eq=False)
class PhaseCurve:
    """The coefficients of the smooth part, and each meson's c and b. The first meson is the last stable one.

    Each `…_root[parameter, k]` is the response to the k-th of some unit Gaussians, which all three share.
    """

    smooth: Floats
    c: Floats
    b: Floats
    smooth_root: Floats
    c_root: Floats
    b_root: Floats
    # Far above Tc, δ + π/2 is this share of that of a lower η.
    strength: float = 1.0

    @classmethod
    def of(cls, fit: BoxFit) -> "PhaseCurve":
        layout, root = fit.condition.layout, TUNED.bar_factor * fit.posterior.root
        (smooth, c, b), values = (layout.smooth, layout.c, layout.b), fit.parameters
        return cls(values[smooth], values[c], values[b], root[smooth], root[c], root[b])

    @property
    def c_error(self) -> Floats:
        return np.linalg.norm(self.c_root, axis=1)

    @property
    def b_error(self) -> Floats:
        return np.linalg.norm(self.b_root, axis=1)

    def at(self, window: Window, angles: Floats) -> Estimate:
        terms, mesons = smooth_terms(window, angles), meson_phases(angles, self.c, self.b)
        # The stable level's term starts from π.
        value = terms @ self.smooth + mesons.value.sum(axis=1) - np.pi
        # A resonance's step may be narrower than the bar of its place, so it gets a chord and no tangent.
        is_steep = self.c > self.b**2
        chords = [meson_phases(angles, self.c + side * self.c_error, self.b).value for side in (-2, 2)]
        misplaced = np.max(abs(np.array(chords) - mesons.value), axis=0)[:, is_steep] / 2
        by_b = np.clip(mesons.by_b, -1 / self.b_error, 1 / self.b_error)
        response = terms @ self.smooth_root + (mesons.by_c * ~is_steep) @ self.c_root + by_b @ self.b_root
        error = np.hypot(np.linalg.norm(response, axis=1), np.linalg.norm(misplaced, axis=1))
        return Estimate(self.strength * value - np.pi / 2, self.strength * error)

    def delay(self, window: Window, angles: Floats) -> Estimate:
        """Wigner's time delay 2 dδ/dμ. As for δ, a resonance's place enters its bar by a chord."""

        def slopes(c: Floats, b: Floats) -> Floats:
            return meson_phases(angles, c, b).by_angle

        terms = (smooth_terms(window, angles + _STEP) - smooth_terms(window, angles - _STEP)) / (2 * _STEP)
        mesons, is_steep = slopes(self.c, self.b), self.c > self.b**2
        by_c = (slopes(self.c + _STEP, self.b) - mesons) / _STEP * ~is_steep
        by_b = (slopes(self.c, self.b * (1 + _STEP)) - mesons) / (_STEP * self.b)
        response = terms @ self.smooth_root + by_c @ self.c_root + by_b @ self.b_root
        # Within two bars, the peak may come as near as it can, or go as far.
        towards = np.clip(u_of(angles)[:, None] ** 2 - self.c, -2 * self.c_error, 2 * self.c_error)
        away = -np.copysign(2 * self.c_error, towards)
        chords = [slopes(self.c + move, self.b) for move in (towards, away)]
        misplaced = np.max(abs(np.array(chords) - mesons), axis=0) * is_steep / 2
        error = np.linalg.norm(np.hstack([response, misplaced]), axis=1)
        slope = Estimate(terms @ self.smooth + mesons.sum(axis=1), error)
        return slope.times(self.strength * np.cos(angles) / (window.lightest * np.tan(angles)))
