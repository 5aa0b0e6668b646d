"""A weakly bound level, which fills any circle, from the way in which two lightest particles scatter.

For a level of energy E on a circle of length L, let p² = E²/4 − m1², of either sign. Then y = −p tan(pL/2)
does not depend on L, and is smooth in p². The level is bound if y(−κ²) = κ has a root κ > 0, and its mass is
then 2 sqrt(m1² − κ²). An amplitude times the norm of the pair's wave function is smooth too.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from isinglct.arrays import Floats
from isinglct.equal_time.circle_tuning import TUNED
from isinglct.equal_time.cutoff_series import CircleLevels, checked_limit
from isinglct.numerics.estimate import Estimate
from isinglct.numerics.series import guesses, infer

_TERMS = 6


class WeakLevel(NamedTuple):
    mass: Estimate
    sigma: Estimate
    mass_term: Estimate
    theta: Estimate


def weakly_bound(circles: Sequence[CircleLevels], level: int, lightest: Estimate) -> WeakLevel | None:
    """From this level and the next on each circle. None if it is not bound."""
    m1, places = lightest.value, [(circle, index) for circle in circles for index in (level, level + 1)]

    def limits(name: str) -> Floats:
        return np.transpose([checked_limit(circle.limit(name, index)) for circle, index in places])

    excess, excess_errors = limits("mass")
    lengths = m1 * np.array([circle.length for circle, _ in places])
    # Everything from here on is in units of m1.
    p2 = (1 + excess / (2 * m1)) ** 2 - 1
    p2_errors = np.hypot(excess_errors / m1, TUNED.exchange * np.exp(-lengths / 2))
    y, slope_on_circle = _on_circle(p2, lengths)
    curve = _Curve(p2, y, abs(slope_on_circle) * p2_errors)
    if curve.at(0.0).value <= 0:
        return None
    kappa = curve.at(0.0).value
    for _ in range(20):
        kappa -= (kappa - curve.at(-(kappa**2)).value) / (1 + 2 * kappa * curve.slope(-(kappa**2)).value)
    slope = curve.slope(-(kappa**2))
    kappa_error = curve.at(-(kappa**2)).error / (1 + 2 * kappa * slope.value)
    mass = 2 * m1 * np.sqrt(1 - kappa**2)
    mass_error = np.hypot(2 * lightest.error, 4 * m1**2 * (kappa + kappa_error) * kappa_error / mass)

    # The slope is known poorly, but for a level that fits on the circles it cancels between the two norms.
    (slopes, slope_errors), shifts = np.transpose([curve.slope(at) for at in p2]), np.array([[0], [1]])
    of_the_bound_pair = 1 / (2 * kappa) + slope.value + shifts * slope.error
    squared_norms = (slopes + shifts * slope_errors - slope_on_circle) / of_the_bound_pair
    # The series may not reach a level far above the threshold.
    reached = squared_norms.min(axis=0) > 0
    norms, other_norms = np.sqrt(squared_norms[:, reached])
    kappa_share = kappa_error / (2 * kappa * (1 + 2 * kappa * slope.value))

    def amplitude(name: str) -> Estimate:
        values, errors = limits(name)[:, reached]
        size = abs(values * norms).max() or 1.0
        both = np.array([norms, other_norms]) / size
        curves = (
            _Curve(p2[reached], values * each, np.hypot(errors * each, p2_errors[reached])) for each in both
        )
        (value, error), (other, _) = (each.at(-(kappa**2)) for each in curves)
        return Estimate(size * value, size * math.hypot(error, other - value, value * kappa_share))

    return WeakLevel(Estimate(mass, mass_error), *map(amplitude, WeakLevel._fields[1:]))


def _on_circle(p2: Floats, lengths: Floats) -> tuple[Floats, Floats]:
    """y, and its derivative by p² at a fixed length."""
    p = np.sqrt(p2.astype(complex))
    tangent = np.tan(p * lengths / 2)
    return (-p * tangent).real, -(tangent / (2 * p) + lengths / 4 * (1 + tangent**2)).real


class _Curve:
    """A power series in p² through some data."""

    def __init__(self, p2: Floats, values: Floats, errors: Floats) -> None:
        ratio, first = guesses(TUNED.weak_ratios, TUNED.weak_first_terms)
        self._sizes = first * ratio ** np.arange(_TERMS)[:, None]
        self._fit = values, self._sizes * p2 ** np.arange(_TERMS)[:, None], errors[None, None]

    def at(self, p2: float) -> Estimate:
        return self._combination(p2 ** np.arange(_TERMS, dtype=float))

    def slope(self, p2: float) -> Estimate:
        return self._combination(np.append(0, np.arange(1, _TERMS) * p2 ** np.arange(_TERMS - 1)))

    def _combination(self, weights: Floats) -> Estimate:
        fit = infer(*self._fit, self._sizes * weights[:, None])
        return fit.checked("a weakly bound equal-time level", "use another cutoff").at(0)
