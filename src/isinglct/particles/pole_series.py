"""This module carries F_11 from some s < 0 to any other, and to its poles (docs/method.md).

F_11 has a pole at each stable mass and a cut from s = 4. With w = √(4 − s), w_k = √(4 − m_k²) and w0 = √6,
the variable z = (w − w0)/(w + w0) maps all else into the unit disc. There

    F_11 = w/2 + (z − z(0)) (w + w0) Π_k (w + w0)/(w − w_k) · Σ_n c_n z^n

The first term is the free fermion's form factor, and the series converges for |z| < 1.
"""

import math
from dataclasses import dataclass

import numpy as np

from isinglct.arrays import Floats, Numbers
from isinglct.numerics.estimate import Estimate
from isinglct.numerics.series import guesses, infer, stacked

_W0 = math.sqrt(6)
_TERMS = 16
_ROUNDING = 4 * np.finfo(float).eps
# These are guesses for the ratio of one term to the next. The cut makes it 1 in the end.
_RATIOS = (1.0, 2.0, 4.0)
_UNSCALED = Estimate(1.0, 0.0)


def evenly_in_z(lowest: float, count: int) -> Floats:
    """Return momentum transfers below 0, down to `lowest`, that are evenly spaced in z."""
    z = np.linspace(_z(0.0), _z(lowest), count + 1)[1:]
    return 4 - (_W0 * (1 + z) / (1 - z)) ** 2


@dataclass(frozen=True, eq=False)
class PoleSeries:
    """This is the series through some values of F_11, at the transfers `s`. `masses` are all stable ones.

    All that it gives beyond the free fermion's term is multiplied by `strength`.
    """

    s: Floats
    form_factor: Estimate
    masses: Floats
    strength: Estimate = _UNSCALED

    def at(self, s: Floats) -> Estimate:
        """Return F_11 at each s ≤ 0, with its bar."""
        interaction = self._inferred(self._terms(s))
        return Estimate(_free(s) + interaction.value, np.hypot(interaction.error, _ROUNDING))

    def slope(self) -> Estimate:
        """Return dF_11/ds at s = 0, with its bar."""
        z_slope = -_W0 / (2 * (2 + _W0) ** 2)
        slopes = z_slope * self._pole_factors(np.array([2.0]), self.masses) * _powers(np.zeros(1))
        interaction = self._inferred(slopes).at(0)
        return Estimate(interaction.value - 1 / 8, np.hypot(interaction.error, _ROUNDING))

    def residue(self, level: int) -> Estimate:
        """Return the residue of F_11 at the pole s = m² of a level, counted from 1, with its bar."""
        pole = self.masses[level - 1 : level] ** 2
        w = np.sqrt(4 - pole)
        of_others = self._pole_factors(w, np.delete(self.masses, level - 1))
        # Near the pole, w − w_k is −(s − m²)/2w.
        of_own = -2 * w * (w + _W0)
        return self._inferred((_z(pole) - _z(0.0)) * of_own * of_others * _powers(pole)).at(0)

    def _inferred(self, wanted: Floats) -> Estimate:
        """Fit the c_n, and return Σ_n c_n wanted[n, quantity] for each quantity."""
        data = self.form_factor.value - _free(self.s)
        terms = self._terms(self.s)
        (ratio,) = guesses(_RATIOS)
        priors = abs(data / terms[0]).max() * ratio ** np.arange(_TERMS)[:, None]
        # The errors of neighbouring values have common causes, so they may also move all of them together.
        errors = self.form_factor.error
        common = np.array([errors, errors * np.linspace(-1, 1, len(errors))])
        unaffected = np.zeros((len(common), wanted.shape[1]))
        all_terms = stacked(priors * terms, common)
        fit = infer(data, all_terms, errors[None, None], stacked(priors * wanted, unaffected))
        found = fit.checked("the form factor F_11", "report this eta, and use one nearby")
        scaled = found.times(self.strength.value)
        return Estimate(scaled.value, np.hypot(scaled.error, self.strength.error * found.value))

    def _terms(self, s: Floats) -> Floats:
        """Return what each c_n adds to F_11, as [n, s]."""
        return (_z(s) - _z(0.0)) * self._pole_factors(np.sqrt(4 - s), self.masses) * _powers(s)

    @staticmethod
    def _pole_factors(w: Floats, masses: Floats) -> Floats:
        """Return (w + w0) Π_k (w + w0)/(w − w_k), over the poles at these masses."""
        poles = np.sqrt(np.maximum(4 - masses**2, 0))[:, None]
        return (w + _W0) * np.prod((w + _W0) / (w - poles), axis=0)


def _free(s: Floats) -> Floats:
    return np.sqrt(1 - s / 4)


def _z(s: Numbers) -> Numbers:
    w = np.sqrt(4 - s)
    return (w - _W0) / (w + _W0)


def _powers(s: Floats) -> Floats:
    return _z(s) ** np.arange(_TERMS)[:, None]
