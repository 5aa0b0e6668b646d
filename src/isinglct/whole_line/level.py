"""This module turns the four series of one level into its mass, its c and two amplitudes, at every η.

Near its threshold a level has the binding momentum κ = m1 sqrt(1 − m²/4m1²), which passes through zero
linearly in η. The series holds a bare mass instead, for which 1 − m²/4m1² = (κ/m1)² + G κ/m1. That is smooth
whatever the coupling G to two lightest particles. The share of the level that is not such a pair is
2κ/(2κ + G m1), and each amplitude carries its square root.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np

from isinglct.arrays import Floats, Words
from isinglct.extrapolation.limit_point import Observables
from isinglct.numerics.chebyshev import series
from isinglct.numerics.interpolated_bars import Bars
from isinglct.vacuum.line import LinePoints

QUANTITIES = Observables._fields


class Binding(NamedTuple):
    """This says how a level is bound. `momentum` is κ/m1, and is 0 beyond the threshold. `coupling` is G."""

    momentum: Floats
    coupling: Floats

    @property
    def amplitude_share(self) -> Floats:
        """Return sqrt(2κ/(2κ + G m1)), the factor that each amplitude carries. It is 1 where κ = G = 0."""
        total = 2 * self.momentum + self.coupling
        return np.sqrt(np.divide(2 * self.momentum, total, out=np.ones_like(total), where=total > 0))


def amplitude_powers(points: LinePoints) -> Floats:
    """Return the factors that turn the series into sqrt(2c) and the amplitudes of σ and ε, as three rows.

    They have the powers that those follow at the two ends of the line.
    """
    x_power = points.x**1.5
    y_power = np.sqrt(points.y)
    return np.array([x_power * y_power, points.vev * x_power / y_power, np.sqrt(points.vev)])


def coupling_at(last_coupling: float, share: Floats) -> Floats:
    """Return G at this share of the last x, from its value at the last x.

    It falls like the field, and so leaves the weak-field limit alone.
    """
    return last_coupling * share**3


def scaled_mass(points: LinePoints, squares: Floats) -> Floats:
    """Return (m²/⟨σ⟩ − 4α) x y, the smooth function of the squared masses that the series holds."""
    return (squares / points.vev - 4 * points.alpha) * points.x * points.y


def _mass_squared(points: LinePoints, scaled: Floats) -> Floats:
    """Return m² from its `scaled_mass`."""
    return points.vev * (4 * points.alpha + scaled / (points.x * points.y))


@dataclass(frozen=True, eq=False)
class LevelCurve:
    """This holds the series of one level: `coefficients[k, quantity]` of Chebyshev polynomials in x/`reach`.

    `coupling` is G at x = `reach`.
    """

    coefficients: Floats
    reach: float
    coupling: float

    def bare_squares(self, points: LinePoints) -> Floats:
        """Return the bare m² at these points, which leaves out the coupling to two lightest particles."""
        return _mass_squared(points, series(points.x / self.reach, self.coefficients[:, 0]))

    def binding(self, points: LinePoints, bare_squares: Floats, lightest: Floats) -> Binding:
        """Return κ/m1 and G at these points, from the bare m² and from the lightest mass m1."""
        depth = np.maximum(1 - bare_squares / (2 * lightest) ** 2, 0)
        coupling = coupling_at(self.coupling, points.x / self.reach)
        # This is the root of (κ/m1)² + G κ/m1 = depth.
        momentum = np.sqrt(depth + coupling**2 / 4) - coupling / 2
        return Binding(momentum, coupling)

    def at(self, points: LinePoints, lightest: Floats | None) -> Observables:
        """Return the level's mass, c and amplitudes at the points. `lightest` is m1, or None for level 1."""
        scaled = series(points.x / self.reach, self.coefficients).T
        squares = _mass_squared(points, scaled[0])
        amplitudes = scaled[1:] * amplitude_powers(points)
        if lightest is not None:
            binding = self.binding(points, squares, lightest)
            threshold = (2 * lightest) ** 2
            squares = np.minimum(squares + threshold * binding.coupling * binding.momentum, threshold)
            amplitudes *= binding.amplitude_share
        stress, sigma, epsilon = amplitudes
        return Observables(np.sqrt(squares), stress**2 / 2, sigma, epsilon)


@dataclass(frozen=True, eq=False)
class Level:
    """This is one level of the table, with its series and its bars.

    It is stable below η = `threshold`. Its best method is the lightcone between the two η in `switches`.
    """

    curve: LevelCurve
    bars: Bars
    threshold: float
    threshold_error: float
    switches: tuple[float, float]

    def methods(self, etas: Floats) -> Words:
        """Return the name of the method that gives the level's best mass at each η."""
        in_order_of_eta = np.array(["two_quark", "lightcone", "equal_time"])
        return in_order_of_eta[np.searchsorted(self.switches, etas)]

    def to_json(self) -> dict[str, Any]:
        """Return the level as its entry of table.json."""
        # Each series ends where its terms fall below the digits that are kept.
        trimmed = [np.trim_zeros(column, "b").tolist() for column in self.curve.coefficients.T]
        return {
            "threshold": [self.threshold, self.threshold_error],
            "switches": self.switches,
            "reach": self.curve.reach,
            "coupling": self.curve.coupling,
            **dict(zip(QUANTITIES, trimmed, strict=True)),
            **self.bars.to_json(),
        }

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        """Return the level that `to_json` has stored."""
        coefficients = side_by_side([stored[name] for name in QUANTITIES])
        curve = LevelCurve(coefficients, stored["reach"], stored["coupling"])
        threshold, threshold_error = stored["threshold"]
        return cls(curve, Bars.from_json(stored), threshold, threshold_error, tuple(stored["switches"]))


def side_by_side(columns: list[Any]) -> Floats:
    """Return a matrix whose columns are these series, padded with zeros to one length."""
    padded = np.zeros((max(map(len, columns)), len(columns)))
    for index, column in enumerate(columns):
        padded[: len(column), index] = column
    return padded
