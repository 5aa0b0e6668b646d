"""⟨σ⟩ and χ on the whole line of η, as series in one variable that runs from 0 to 1 (docs/method.md).

With the endpoint exponent s, that variable is x = (½ − s)^(1/3). It goes like |η|^(−5/8) far below Tc, and is
analytic through η = 0. Far above Tc, y = ½ + s goes like η^(−15/4). So each observable is a power of x, times
a power of y, times a smooth function.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np

from isinglct.arrays import Floats
from isinglct.numerics.chebyshev import series
from isinglct.numerics.interpolated_bars import Bars
from isinglct.threads import cached_property
from isinglct.vacuum.curve import Magnetization

# Stands in for η = 0, so that s/tan πs stays a quotient.
ALMOST_ZERO = 1e-150
# From the interpolated guess, each step gains more than three digits.
_GUESSES, _STEPS = 4000, 4


class LinePoints(NamedTuple):
    """Points of the line. `alpha` is η²/⟨σ⟩."""

    x: Floats
    y: Floats
    alpha: Floats
    vev: Floats

    @classmethod
    def of(cls, tangent: Floats, vev: Floats) -> Self:
        """From tan πs, which keeps the digits of x and of y at both ends."""
        x, y = np.cbrt(np.arctan2(1, tangent) / np.pi), np.arctan2(1, -tangent) / np.pi
        return cls(x, y, 4 / np.pi * tangent * np.arctan(tangent), vev)

    @property
    def vev_power(self) -> Floats:
        return self.x ** (-1 / 5) * self.y ** (7 / 15)


@dataclass(frozen=True, eq=False)
class VacuumLine:
    """The series are of log(⟨σ⟩/`vev_power`) and of log(χ/⟨σ⟩x³). The two bars are relative."""

    vev_series: Floats
    response_series: Floats
    bars: Bars

    def locate(self, etas: Floats) -> LinePoints:
        etas = np.where(etas, etas, ALMOST_ZERO)
        grid, ratios, slopes = self._guesses
        log_ratio, slope = (np.interp(np.arcsinh(etas), grid, column) for column in (ratios, slopes))
        for _ in range(_STEPS):
            place = self._at_tangent(-etas * np.exp(log_ratio))
            log_ratio = log_ratio - slope * np.log(place.alpha * place.vev / etas**2) / 2
        return self._at_tangent(-etas * np.exp(log_ratio))

    def magnetization(self, etas: Floats) -> Magnetization:
        place, (vev_bar, chi_bar) = self.locate(etas), self.bars.at(etas)
        chi = place.vev * place.x**3 * np.exp(series(place.x, self.response_series))
        return Magnetization(place.vev, place.vev * vev_bar, chi, chi * chi_bar)

    def _at_tangent(self, tangent: Floats) -> LinePoints:
        place = LinePoints.of(tangent, tangent)
        return place._replace(vev=place.vev_power * np.exp(series(place.x, self.vev_series)))

    @cached_property
    def _guesses(self) -> tuple[Floats, Floats, Floats]:
        """asinh η, log|tan πs/η|, and d log|tan πs|/d log|η|. The ends lie beyond |η| = 1e6."""
        angles = np.linspace(29, -56, _GUESSES)
        tangent = np.sinh(angles)
        place = self._at_tangent(tangent)
        etas = -np.sign(tangent) * np.sqrt(place.alpha * place.vev)
        ratios = np.log(-tangent / etas)
        return np.arcsinh(etas), ratios, 1 / (1 - np.gradient(ratios, angles) * np.tanh(angles))

    def to_json(self) -> dict[str, Any]:
        both = {"vev": self.vev_series.tolist(), "response": self.response_series.tolist()}
        return both | self.bars.to_json()

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        return cls(np.array(stored["vev"]), np.array(stored["response"]), Bars.from_json(stored))
