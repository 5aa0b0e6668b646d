"""This module gives the fitted phase shift, with no boundary, as a function on the whole elastic window."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from isinglct.arrays import Bools, Floats
from isinglct.continuum.condition import meson_phases, smooth_terms
from isinglct.continuum.fit import WindowFit
from isinglct.continuum.fit_tuning import TUNED
from isinglct.continuum.window import Window, u_of
from isinglct.numerics.estimate import Estimate

# Derivatives are taken over this step.
_STEP = 1e-6


@dataclass(frozen=True, eq=False)
class PhaseCurve:
    """This is δ(φ), given by the coefficients of its smooth part and by each meson's c and b.

    The first meson is the heaviest stable level. Each `…_root[parameter, k]` is the response to the k-th of
    some unit Gaussians, which all three share. So the roots hold the errors and their correlations.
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
    def of(cls, fit: WindowFit) -> Self:
        """Return the curve of a fit, with its errors widened by the tuned factor."""
        layout = fit.condition.layout
        root = TUNED.bar_factor * fit.posterior.root
        return cls(
            smooth=fit.parameters[layout.smooth],
            c=fit.parameters[layout.c],
            b=fit.parameters[layout.b],
            smooth_root=root[layout.smooth],
            c_root=root[layout.c],
            b_root=root[layout.b],
        )

    @property
    def c_error(self) -> Floats:
        """Return the bar of each meson's c."""
        return np.linalg.norm(self.c_root, axis=1)

    @property
    def b_error(self) -> Floats:
        """Return the bar of each meson's b."""
        return np.linalg.norm(self.b_root, axis=1)

    @property
    def is_resonance(self) -> Bools:
        """Return, for each meson, whether its pole lies off the imaginary axis of u."""
        return self.c > self.b**2

    def at(self, window: Window, angles: Floats) -> Estimate:
        """Return δ in radians at these φ, with its bar."""
        terms = smooth_terms(window, angles)
        mesons = meson_phases(angles, self.c, self.b)
        # The stable level's step starts from π.
        value = terms @ self.smooth + mesons.value.sum(axis=1) - np.pi

        # A resonance's step may be narrower than the bar of its place, so it gets a chord and no tangent.
        chords = [meson_phases(angles, self.c + bars * self.c_error, self.b).value for bars in (-2, 2)]
        misplaced = np.max(abs(np.array(chords) - mesons.value), axis=0)[:, self.is_resonance] / 2
        by_c = np.where(self.is_resonance, 0.0, mesons.by_c)
        by_b = np.clip(mesons.by_b, -1 / self.b_error, 1 / self.b_error)
        response = terms @ self.smooth_root + by_c @ self.c_root + by_b @ self.b_root
        error = np.hypot(np.linalg.norm(response, axis=1), np.linalg.norm(misplaced, axis=1))
        return Estimate(self.strength * value - np.pi / 2, self.strength * error)

    def delay(self, window: Window, angles: Floats) -> Estimate:
        """Return Wigner's time delay 2 dδ/dμ at these φ, with its bar."""

        def meson_slopes(c: Floats, b: Floats) -> Floats:
            return meson_phases(angles, c, b).by_angle

        terms = (smooth_terms(window, angles + _STEP) - smooth_terms(window, angles - _STEP)) / (2 * _STEP)
        mesons = meson_slopes(self.c, self.b)
        by_c = np.where(self.is_resonance, 0.0, (meson_slopes(self.c + _STEP, self.b) - mesons) / _STEP)
        by_b = (meson_slopes(self.c, self.b * (1 + _STEP)) - mesons) / (_STEP * self.b)
        response = terms @ self.smooth_root + by_c @ self.c_root + by_b @ self.b_root

        # A resonance's place enters by a chord. Within two bars, it comes as near as it can, or goes as far.
        towards = np.clip(u_of(angles)[:, None] ** 2 - self.c, -2 * self.c_error, 2 * self.c_error)
        away = -np.copysign(2 * self.c_error, towards)
        chords = [meson_slopes(self.c + move, self.b) for move in (towards, away)]
        largest_change = np.max(abs(np.array(chords) - mesons), axis=0)
        misplaced = np.where(self.is_resonance, largest_change / 2, 0.0)

        error = np.linalg.norm(np.hstack([response, misplaced]), axis=1)
        slope = Estimate(terms @ self.smooth + mesons.sum(axis=1), error)
        # 2 dφ/dμ is cos φ/(m1 tan φ).
        return slope.times(self.strength * np.cos(angles) / (window.lightest * np.tan(angles)))
