"""The fitted phase shift at Δmax = ∞, as a function that can be evaluated anywhere in the window."""

from dataclasses import dataclass

import numpy as np

from isinglct.arrays import Floats
from isinglct.continuum.box import Window
from isinglct.continuum.fit import BoxFit
from isinglct.continuum.model import meson_phases, smooth_terms
from isinglct.numerics.series import Estimate

# Against equal time and against Δmax = 60, the fit's own errors are too small by about these factors.
_PHASE_WIDENING, _C_WIDENING, _B_WIDENING = 1.25, 1.5, 1.3
# Once the error of c exceeds this share of a step's breadth in u², the step is not linear within it.
_STEEP = 0.1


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
        return cls(*(fit.parameters[part] for part in parts), *(fit.posterior.root[part] for part in parts))

    @property
    def c_error(self) -> Floats:
        return _C_WIDENING * np.linalg.norm(self.c_root, axis=1)

    @property
    def b_error(self) -> Floats:
        return _B_WIDENING * np.linalg.norm(self.b_root, axis=1)

    def at(self, window: Window, angles: Floats) -> Estimate:
        terms, mesons = smooth_terms(window, angles), meson_phases(angles, self.c, self.b)
        # A stable level's term starts from π.
        value = -np.pi / 2 + terms @ self.smooth + (mesons.value - np.pi * (self.c < 0)).sum(axis=1)
        # A step that is narrower than the error of its place has no useful tangent, so it gets a chord.
        is_steep = self.c_error > _STEEP * self.b * np.sqrt(abs(self.c))
        is_steep &= self.c > 0
        chords = [meson_phases(angles, self.c + side * self.c_error, self.b).value for side in (-2, 2)]
        misplaced = np.max(abs(np.array(chords) - mesons.value), axis=0)[:, is_steep] / 2
        by_b = np.clip(mesons.by_b, -1 / self.b_error, 1 / self.b_error)
        response = terms @ self.smooth_root + (mesons.by_c * ~is_steep) @ self.c_root + by_b @ self.b_root
        error = np.hypot(
            _PHASE_WIDENING * np.linalg.norm(response, axis=1), np.linalg.norm(misplaced, axis=1)
        )
        return Estimate(value, error)
