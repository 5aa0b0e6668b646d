"""One level on the whole line: four series, and the powers that turn them into a mass, c and two amplitudes.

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
    """`momentum` is κ/m1, which is 0 beyond the threshold, and `coupling` is G."""

    momentum: Floats
    coupling: Floats

    @property
    def amplitude_share(self) -> Floats:
        total = 2 * self.momentum + self.coupling
        return np.sqrt(np.divide(2 * self.momentum, total, out=np.ones_like(total), where=total > 0))


def amplitude_powers(place: LinePoints) -> Floats:
    """Of sqrt(2c), σ and ε."""
    fall, rise = place.x**1.5, np.sqrt(place.y)
    return np.array([fall * rise, place.vev * fall / rise, np.sqrt(place.vev)])


def falling(coupling: float, share: Floats) -> Floats:
    """G at this share of the last x. It falls like the field, and so leaves the weak-field limit alone."""
    return coupling * share**3


def scaled_mass(place: LinePoints, squares: Floats) -> Floats:
    """What the series holds, from m²."""
    return (squares / place.vev - 4 * place.alpha) * place.x * place.y


@dataclass(frozen=True, eq=False)
class LevelCurve:
    """The series `coefficients[k, quantity]` are in x/`reach`. `coupling` is G at x = `reach`."""

    coefficients: Floats
    reach: float
    coupling: float

    def bare_squares(self, place: LinePoints) -> Floats:
        return self._squares(place, series(place.x / self.reach, self.coefficients[:, 0]))

    def binding(self, place: LinePoints, bare_squares: Floats, lightest: Floats) -> Binding:
        depth = np.maximum(1 - bare_squares / (2 * lightest) ** 2, 0)
        coupling = falling(self.coupling, place.x / self.reach)
        return Binding(np.sqrt(depth + coupling**2 / 4) - coupling / 2, coupling)

    def at(self, place: LinePoints, lightest: Floats | None) -> Observables:
        """`lightest` is m1, or None for the first level itself."""
        scaled = series(place.x / self.reach, self.coefficients).T
        squares, amplitudes = self._squares(place, scaled[0]), scaled[1:] * amplitude_powers(place)
        if lightest is not None:
            binding, threshold = self.binding(place, squares, lightest), (2 * lightest) ** 2
            squares = np.minimum(squares + threshold * binding.coupling * binding.momentum, threshold)
            amplitudes *= binding.amplitude_share
        stress, sigma, epsilon = amplitudes
        return Observables(np.sqrt(squares), stress**2 / 2, sigma, epsilon)

    @staticmethod
    def _squares(place: LinePoints, scaled: Floats) -> Floats:
        return place.vev * (4 * place.alpha + scaled / (place.x * place.y))


@dataclass(frozen=True, eq=False)
class Level:
    """It is stable below η = `threshold`. The best method is the lightcone between the two `switches`."""

    curve: LevelCurve
    bars: Bars
    threshold: float
    threshold_error: float
    switches: tuple[float, float]

    def methods(self, etas: Floats) -> Words:
        return np.array(["two_quark", "lightcone", "equal_time"])[np.searchsorted(self.switches, etas)]

    def to_json(self) -> dict[str, Any]:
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
        coefficients = side_by_side([stored[name] for name in QUANTITIES])
        curve = LevelCurve(coefficients, stored["reach"], stored["coupling"])
        threshold, threshold_error = stored["threshold"]
        return cls(curve, Bars.from_json(stored), threshold, threshold_error, tuple(stored["switches"]))


def side_by_side(columns: list[Any]) -> Floats:
    """Series of different lengths, padded with zeros."""
    padded = np.zeros((max(map(len, columns)), len(columns)))
    for index, column in enumerate(columns):
        padded[: len(column), index] = column
    return padded
