"""This module holds ⟨σ⟩ and χ at every η, as series in a variable that runs from 0 to 1 (docs/method.md).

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

# This stands in for η = 0, so that s/tan πs stays a quotient.
ALMOST_ZERO = 1e-150
# The point of an η is interpolated among so many guesses. Each step from there gains more than three digits.
_GUESSES = 4000
_STEPS = 4


class LinePoints(NamedTuple):
    """This holds x, y, α = η²/⟨σ⟩ and ⟨σ⟩ at some values of η."""

    x: Floats
    y: Floats
    alpha: Floats
    vev: Floats

    @classmethod
    def of(cls, tangent: Floats, vev: Floats) -> Self:
        """Return the points with this tan πs and ⟨σ⟩. The tangent keeps x and y precise at both ends."""
        x = np.cbrt(np.arctan2(1, tangent) / np.pi)
        y = np.arctan2(1, -tangent) / np.pi
        alpha = 4 / np.pi * tangent * np.arctan(tangent)
        return cls(x, y, alpha, vev)

    @property
    def vev_power(self) -> Floats:
        """Return x^(−1/5) y^(7/15), which has the powers that ⟨σ⟩ follows at the two ends of the line."""
        return self.x ** (-1 / 5) * self.y ** (7 / 15)


@dataclass(frozen=True, eq=False)
class VacuumLine:
    """This holds ⟨σ⟩ and χ at every η, as two Chebyshev series in x.

    The series are of log(⟨σ⟩/`vev_power`) and of log(χ/⟨σ⟩x³). `bars` has the relative errors of ⟨σ⟩ and χ.
    """

    vev_series: Floats
    response_series: Floats
    bars: Bars

    def locate(self, etas: Floats) -> LinePoints:
        """Return x, y, α and ⟨σ⟩ at each η, by solving α⟨σ⟩ = η² for tan πs."""
        etas = np.where(etas == 0, ALMOST_ZERO, etas)
        grid, log_ratios, slopes = self._guesses
        # The unknown is log|tan πs/η|.
        log_ratio = np.interp(np.arcsinh(etas), grid, log_ratios)
        slope = np.interp(np.arcsinh(etas), grid, slopes)
        for _ in range(_STEPS):
            points = self._at_tangent(-etas * np.exp(log_ratio))
            log_ratio = log_ratio - slope * np.log(points.alpha * points.vev / etas**2) / 2
        return self._at_tangent(-etas * np.exp(log_ratio))

    def magnetization(self, etas: Floats) -> Magnetization:
        """Return ⟨σ⟩ and χ with their bars, as arrays with an entry for each η."""
        points = self.locate(etas)
        chi = points.vev * points.x**3 * np.exp(series(points.x, self.response_series))
        relative_vev_error, relative_chi_error = self.bars.at(etas)
        return Magnetization(points.vev, points.vev * relative_vev_error, chi, chi * relative_chi_error)

    def _at_tangent(self, tangent: Floats) -> LinePoints:
        """Return the points with this tan πs, with the ⟨σ⟩ that the series gives there."""
        points = LinePoints.of(tangent, vev=np.ones_like(tangent))
        return points._replace(vev=points.vev_power * np.exp(series(points.x, self.vev_series)))

    @cached_property
    def _guesses(self) -> tuple[Floats, Floats, Floats]:
        """Return a grid of asinh η, and on it log|tan πs/η| and d log|tan πs|/d log|η|."""
        # Both ends lie beyond |η| = 1e6.
        angles = np.linspace(29, -56, _GUESSES)
        tangent = np.sinh(angles)
        points = self._at_tangent(tangent)
        etas = -np.sign(tangent) * np.sqrt(points.alpha * points.vev)
        log_ratios = np.log(-tangent / etas)
        slopes = 1 / (1 - np.gradient(log_ratios, angles) * np.tanh(angles))
        return np.arcsinh(etas), log_ratios, slopes

    def to_json(self) -> dict[str, Any]:
        """Return the series and the bars as the entry of vev_table.json."""
        return {
            "vev": self.vev_series.tolist(),
            "response": self.response_series.tolist(),
            **self.bars.to_json(),
        }

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        """Return the line that `to_json` has stored."""
        return cls(np.array(stored["vev"]), np.array(stored["response"]), Bars.from_json(stored))
