"""The fitted phase shift at Δmax = ∞, as a function that can be evaluated anywhere in the window."""

from dataclasses import dataclass

import numpy as np

from isinglct.arrays import Floats
from isinglct.continuum.box import Window
from isinglct.continuum.box_tuning import TUNED
from isinglct.continuum.condition import meson_phases, smooth_terms
from isinglct.continuum.fit import BoxFit
from isinglct.numerics.estimate import Estimate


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

    @classmethod
    def of(cls, fit: BoxFit) -> "PhaseCurve":
        parts = [fit.condition.layout[name] for name in ("smooth", "c", "b")]
        root = TUNED.bar_factor * fit.posterior.root
        return cls(*(fit.parameters[part] for part in parts), *(root[part] for part in parts))

    @property
    def c_error(self) -> Floats:
        return np.linalg.norm(self.c_root, axis=1)

    @property
    def b_error(self) -> Floats:
        return np.linalg.norm(self.b_root, axis=1)

    def at(self, window: Window, angles: Floats) -> Estimate:
        terms, mesons = smooth_terms(window, angles), meson_phases(angles, self.c, self.b)
        # The stable level's term starts from π.
        value = -3 * np.pi / 2 + terms @ self.smooth + mesons.value.sum(axis=1)
        # A resonance's step may be narrower than the bar of its place, so it gets a chord and no tangent.
        is_steep = self.c > self.b**2
        chords = [meson_phases(angles, self.c + side * self.c_error, self.b).value for side in (-2, 2)]
        misplaced = np.max(abs(np.array(chords) - mesons.value), axis=0)[:, is_steep] / 2
        by_b = np.clip(mesons.by_b, -1 / self.b_error, 1 / self.b_error)
        response = terms @ self.smooth_root + (mesons.by_c * ~is_steep) @ self.c_root + by_b @ self.b_root
        error = np.hypot(np.linalg.norm(response, axis=1), np.linalg.norm(misplaced, axis=1))
        return Estimate(value, error)
