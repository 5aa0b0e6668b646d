"""This module finds a weakly bound level, which fills any circle, from how two lightest particles scatter.

For a level of energy E on a circle of length L, let p² = E²/4 − m1², of either sign. Then y = −p tan(pL/2)
does not depend on L, and is smooth in p². The level is bound if y(−κ²) = κ has a root κ > 0, and its mass is
then 2 sqrt(m1² − κ²). An amplitude times the norm of the pair's wave function is smooth too.

Here p, y and κ are in units of m1, and L is in units of 1/m1.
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
_NEWTON_STEPS = 20


class WeakLevel(NamedTuple):
    """This is a weakly bound level in an infinite volume: its mass, and the amplitudes of σ, η·ε and Θ."""

    mass: Estimate
    sigma: Estimate
    mass_term: Estimate
    theta: Estimate


def weakly_bound(circles: Sequence[CircleLevels], level: int, lightest: Estimate) -> WeakLevel | None:
    """Return this level in an infinite volume, or None if it is not bound there.

    It is read from this level and the next on each circle. `lightest` is m1, and levels count from 0.
    """
    m1 = lightest.value
    used = [(circle, index) for circle in circles for index in (level, level + 1)]

    def limits(name: str) -> Estimate:
        return Estimate.joined(checked_limit(circle.limit(name, index)) for circle, index in used)

    excess = limits("mass")
    lengths = m1 * np.array([circle.length for circle, _ in used])
    p2 = (1 + excess.value / (2 * m1)) ** 2 - 1
    p2_errors = np.hypot(excess.error / m1, TUNED.exchange * np.exp(-lengths / 2))
    y, slopes_on_circle = _on_circle(p2, lengths)
    curve = _PowerSeries(p2, y, abs(slopes_on_circle) * p2_errors)
    if curve.at(0.0).value <= 0:
        return None

    kappa = _binding_momentum(curve)
    bound_p2 = -(kappa**2)
    slope = curve.slope(bound_p2)
    # This is the derivative of κ − y(−κ²).
    steepness = 1 + 2 * kappa * slope.value
    kappa_error = curve.at(bound_p2).error / steepness
    mass = 2 * m1 * np.sqrt(1 - kappa**2)
    mass_error = np.hypot(2 * lightest.error, 4 * m1**2 * (kappa + kappa_error) * kappa_error / mass)

    # These are the squared norms of the levels on the circles, over that of the bound pair. The slope of y is
    # known poorly, but for a level that fits on the circles it cancels. So it is moved by a bar in both.
    slopes = Estimate.joined(curve.slope(point) for point in p2)
    of_bound_pair = 1 / (2 * kappa) + slope.value
    squared_norms = (slopes.value - slopes_on_circle) / of_bound_pair
    moved_squared_norms = (slopes.value + slopes.error - slopes_on_circle) / (of_bound_pair + slope.error)
    # The series may not reach a level far above the threshold.
    is_reached = (squared_norms > 0) & (moved_squared_norms > 0)
    norms = np.sqrt(squared_norms[is_reached])
    moved_norms = np.sqrt(moved_squared_norms[is_reached])
    share_from_kappa = kappa_error / (2 * kappa * steepness)

    def amplitude(name: str) -> Estimate:
        values, errors = limits(name).at(is_reached)
        # The mass term vanishes at η = 0.
        size = abs(values * norms).max() or 1.0

        def continued(factors: Floats) -> Estimate:
            noise = np.hypot(errors * factors, p2_errors[is_reached])
            return _PowerSeries(p2[is_reached], values * factors, noise).at(bound_p2)

        value, from_fit = continued(norms / size)
        from_slope = continued(moved_norms / size).value - value
        return Estimate(size * value, size * math.hypot(from_fit, from_slope, value * share_from_kappa))

    return WeakLevel(
        Estimate(mass, mass_error), amplitude("sigma"), amplitude("mass_term"), amplitude("theta")
    )


def _on_circle(p2: Floats, lengths: Floats) -> tuple[Floats, Floats]:
    """Return y = −p tan(pL/2), and its derivative by p² at a fixed length."""
    p = np.sqrt(p2.astype(complex))
    tangent = np.tan(p * lengths / 2)
    y = -p * tangent
    slope = -(tangent / (2 * p) + lengths / 4 * (1 + tangent**2))
    return y.real, slope.real


class _PowerSeries:
    """This is a power series in p² that is fitted through some values with these errors."""

    def __init__(self, p2: Floats, values: Floats, errors: Floats) -> None:
        ratio, first = guesses(TUNED.weak_ratios, TUNED.weak_first_terms)
        powers = np.arange(_TERMS)[:, None]
        self._priors = first * ratio**powers
        self._values = values
        self._terms = self._priors * p2**powers
        self._noise = errors[None, None]

    def at(self, p2: float) -> Estimate:
        """Return the value of the series at this p²."""
        return self._combination(p2 ** np.arange(_TERMS, dtype=float))

    def slope(self, p2: float) -> Estimate:
        """Return the derivative of the series by p², at this p²."""
        return self._combination(np.append(0, np.arange(1, _TERMS) * p2 ** np.arange(_TERMS - 1)))

    def _combination(self, weights: Floats) -> Estimate:
        """Return the sum of the series' coefficients times these weights."""
        fit = infer(self._values, self._terms, self._noise, self._priors * weights[:, None])
        return fit.checked("a weakly bound equal-time level", "use another cutoff").at(0)


def _binding_momentum(y: _PowerSeries) -> float:
    """Return the root κ of y(−κ²) = κ, by Newton's method."""
    kappa = y.at(0.0).value
    for _ in range(_NEWTON_STEPS):
        p2 = -(kappa**2)
        kappa -= (kappa - y.at(p2).value) / (1 + 2 * kappa * y.slope(p2).value)
    return kappa
