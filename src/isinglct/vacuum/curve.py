"""⟨σ⟩ at every η from the lightcone susceptibility, with the spontaneous magnetization as the only input.

With g = χ/⟨σ⟩ and k = (1 − 15 g)/8, scaling gives d log⟨σ⟩/ds = k/(2 − k) · (1/s + 2π/sin 2πs). As s → ½,
⟨σ⟩ → s̄ |η|^(1/8). docs/method.md has the derivation.
"""

from typing import NamedTuple

import numpy as np
from numpy.polynomial.legendre import Legendre, leggauss
from numpy.typing import ArrayLike

from isinglct.arrays import Floats, Numbers
from isinglct.numerics.estimate import Estimate
from isinglct.references import e8
from isinglct.references.mccoy_wu import SPONTANEOUS_MAGNETIZATION
from isinglct.vacuum.endpoint import exponent

# Ranges of s, each with its number of nodes. η = 1 is s = −0.2445, and the wide bars near it have a range to
# themselves.
_RANGES = (((0.0, 0.5), 24), ((-0.15, 0.0), 9), ((-0.25, -0.15), 7))
_NODES = [np.interp(leggauss(count)[0], (-1, 1), ends) for ends, count in _RANGES]
NODES = np.concatenate(_NODES)
# The |η| of the nodes next to η = 0 is below this.
_LEVEL_BAR_BELOW = 0.03


class Magnetization(NamedTuple):
    sigma_vev: Numbers
    sigma_vev_error: Numbers
    susceptibility: Numbers
    susceptibility_error: Numbers


class _Piece:
    """One range of s. `smooth` is log⟨σ⟩ + log(cos πs)/15, and `upper` is that at the upper end."""

    def __init__(self, ends: tuple[float, float], s: Floats, response: Estimate, upper: Estimate) -> None:
        g, errors = response
        k, measure = (1 - 15 * g) / 8, 1 / s + 2 * np.pi / np.sin(2 * np.pi * s)
        slope = k / (2 - k) * measure - np.pi / 15 * np.tan(np.pi * s)
        self.smooth = Legendre.fit(s, slope, len(s) - 1, domain=ends).integ(k=upper.value, lbnd=ends[1])
        self._response = Legendre.fit(s, g / np.cos(np.pi * s), len(s) - 1, domain=ends)
        self._nodes, self._errors = s, errors / g
        # The nodes' errors share their causes, so they add up and do not average out.
        weights = leggauss(len(s))[1] * (ends[1] - ends[0]) / 2
        drifts = weights * abs(measure) * 15 / 4 * errors / (2 - k) ** 2
        self._drifts = upper.error + _tail(self.smooth) + np.cumsum(drifts[::-1])[::-1]
        self.lower = Estimate(self.smooth(ends[0]), self._drifts[0])

    def at(self, s: Floats, cosine: Floats) -> list[Floats]:
        vev, drift = np.exp(self.smooth(s)) / cosine ** (1 / 15), np.interp(s, self._nodes, self._drifts)
        response = self._response(s)
        error = np.interp(s, self._nodes, self._errors) + _tail(self._response) / response
        chi = vev * response * cosine
        return [vev, vev * drift, chi, chi * (error + 2 * drift)]


def _tail(series: Legendre) -> float:
    return float(np.abs(series.coef[-2:]).sum())


class MagnetizationCurve:
    """From g and its error at the `NODES`. Any further entries are not read."""

    def __init__(self, g: Floats, errors: Floats) -> None:
        upper = Estimate((16 * np.log(SPONTANEOUS_MAGNETIZATION) + np.log(2)) / 15, 0.0)
        self._pieces: list[_Piece] = []
        for (ends, count), s in zip(_RANGES, _NODES, strict=True):
            self._pieces.append(_Piece(ends, s, Estimate(g, errors).at(slice(count)), upper))
            g, errors, upper = g[count:], errors[count:], self._pieces[-1].lower

    def __call__(self, etas: ArrayLike) -> Magnetization:
        eta = np.asarray(etas, float)
        columns = np.array([np.maximum(abs(eta), 1) ** (1 / 8) + 0.2] * 4)
        # s depends on ⟨σ⟩, and each round gains at least a factor 8.
        for _ in range(17):
            s = exponent(eta, columns[0])
            # cos πs itself would lose its digits as s → ½.
            cosine = 1 / np.hypot(1, eta**2 / (4 * columns[0] * np.where(s, s, 1)))
            indices = sum(s < ends[0] for ends, _ in _RANGES[:-1])
            for index, piece in enumerate(self._pieces):
                if np.any(here := indices == index):
                    columns[:, here] = piece.at(s[here], cosine[here])
        return Magnetization(*columns)

    def anchored(self, eta: float) -> Magnetization:
        """With the exact E8 value as a second input, so that the error vanishes at η = 0 too.

        Its difference from the prediction has built up as the bar has, and is taken back in proportion.
        """
        (vev, critical), (error, critical_error), (chi, _), (chi_error, _) = self([eta, 0.0])
        drift, critical_drift = error / vev, critical_error / critical
        factor = (e8.magnetization() / critical) ** min(drift / critical_drift, 1.0)
        # The bar grows from node to node, and is level between η = 0 and the nearest.
        near = critical_drift * min(abs(eta), _LEVEL_BAR_BELOW)
        drift = min(drift, abs(drift - critical_drift) + near)
        return Magnetization(vev * factor, vev * drift, chi * factor, chi_error)
