"""This module integrates ⟨σ⟩(η) from the lightcone's susceptibility and the spontaneous magnetization.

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

# These are ranges of s, each with its number of nodes. η = 1 is s = −0.2445, and the wide bars near it have a
# range to themselves.
_RANGES = (((0.0, 0.5), 24), ((-0.15, 0.0), 9), ((-0.25, -0.15), 7))
_NODES = [np.interp(leggauss(count)[0], (-1, 1), ends) for ends, count in _RANGES]
NODES = np.concatenate(_NODES)
# The |η| of the nodes next to η = 0 is below this.
_CONSTANT_BAR_BELOW = 0.03
# s depends on ⟨σ⟩, so both are found by iteration. Each round gains at least a factor 8.
_ROUNDS = 17


class Magnetization(NamedTuple):
    """This holds ⟨σ⟩ and χ = ∂⟨σ⟩/∂h with their bars, in units h = 1, at one η or at an array of them."""

    sigma_vev: Numbers
    sigma_vev_error: Numbers
    susceptibility: Numbers
    susceptibility_error: Numbers


class _Piece:
    """This integrates the smooth function log⟨σ⟩ + log(cos πs)/15 over one range of s, from its upper end.

    `response` is g at the nodes `s`. `upper` is the smooth function at the upper end, and the attribute
    `lower` is that at the lower end.
    """

    def __init__(self, ends: tuple[float, float], s: Floats, response: Estimate, upper: Estimate) -> None:
        low, high = ends
        g, g_errors = response
        degree = len(s) - 1
        k = (1 - 15 * g) / 8
        measure = 1 / s + 2 * np.pi / np.sin(2 * np.pi * s)
        slope = k / (2 - k) * measure - np.pi / 15 * np.tan(np.pi * s)
        self._smooth = Legendre.fit(s, slope, degree, domain=ends).integ(k=upper.value, lbnd=high)
        self._response = Legendre.fit(s, g / np.cos(np.pi * s), degree, domain=ends)
        self._nodes = s
        self._relative_g_errors = g_errors / g

        # The nodes' errors share their causes, so they add up and do not average out.
        weights = leggauss(len(s))[1] * (high - low) / 2
        error_by_node = weights * abs(measure) * 15 / 4 * g_errors / (2 - k) ** 2
        summed_from_above = np.cumsum(error_by_node[::-1])[::-1]
        self._relative_vev_errors = upper.error + _truncation_error(self._smooth) + summed_from_above
        self.lower = Estimate(self._smooth(low), self._relative_vev_errors[0])

    def at(self, s: Floats, cosine: Floats) -> Magnetization:
        """Return ⟨σ⟩ and χ at these exponents s, whose cos πs is given."""
        vev = np.exp(self._smooth(s)) / cosine ** (1 / 15)
        relative_vev_error = np.interp(s, self._nodes, self._relative_vev_errors)
        response = self._response(s)
        relative_g_error = np.interp(s, self._nodes, self._relative_g_errors)
        relative_g_error = relative_g_error + _truncation_error(self._response) / response
        chi = vev * response * cosine
        chi_error = chi * (relative_g_error + 2 * relative_vev_error)
        return Magnetization(vev, vev * relative_vev_error, chi, chi_error)


def _truncation_error(series: Legendre) -> float:
    """Return the summed size of the last two terms of a series, which stands for those that it lacks."""
    return float(np.abs(series.coef[-2:]).sum())


class MagnetizationCurve:
    """This gives ⟨σ⟩(η) and χ(η) from g = χ/⟨σ⟩ and its errors at the `NODES`. It reads no more entries."""

    def __init__(self, g: Floats, errors: Floats) -> None:
        # The integration starts at s = ½, where ⟨σ⟩ is the spontaneous magnetization.
        upper = Estimate((16 * np.log(SPONTANEOUS_MAGNETIZATION) + np.log(2)) / 15, 0.0)
        self._pieces: list[_Piece] = []
        first = 0
        for (ends, count), s in zip(_RANGES, _NODES, strict=True):
            response = Estimate(g, errors).at(slice(first, first + count))
            piece = _Piece(ends, s, response, upper)
            self._pieces.append(piece)
            upper = piece.lower
            first += count

    def __call__(self, etas: ArrayLike) -> Magnetization:
        """Return ⟨σ⟩ and χ with their bars, as arrays with an entry for each η."""
        eta = np.asarray(etas, float)
        vev = np.maximum(abs(eta), 1) ** (1 / 8) + 0.2
        columns = np.empty((len(Magnetization._fields), *eta.shape))
        for _ in range(_ROUNDS):
            s = exponent(eta, vev)
            # cos πs itself would lose its digits as s → ½.
            tangent = eta**2 / (4 * vev * np.where(s == 0, 1, s))
            cosine = 1 / np.hypot(1, tangent)
            ranges_above = np.sum([s < low for (low, _), _ in _RANGES[:-1]], axis=0)
            for index, piece in enumerate(self._pieces):
                is_inside = ranges_above == index
                if np.any(is_inside):
                    columns[:, is_inside] = piece.at(s[is_inside], cosine[is_inside])
            vev = columns[0]
        return Magnetization(*columns)

    def anchored(self, eta: float) -> Magnetization:
        """Return ⟨σ⟩ and χ at one η, with the exact E8 value as a second input.

        The error of ⟨σ⟩ then vanishes at η = 0 too. The curve's difference from E8 has built up as its bar
        has, and is taken back in proportion.
        """
        both = self([eta, 0.0])
        vev, critical_vev = both.sigma_vev
        relative_error, critical_relative_error = both.sigma_vev_error / both.sigma_vev
        share = min(relative_error / critical_relative_error, 1.0)
        correction = (e8.magnetization() / critical_vev) ** share
        # The bar grows from node to node, but is constant between η = 0 and the nearest.
        least_error = critical_relative_error * min(abs(eta), _CONSTANT_BAR_BELOW)
        error_from_e8 = abs(relative_error - critical_relative_error) + least_error
        vev_error = vev * min(relative_error, error_from_e8)
        chi = both.susceptibility[0] * correction
        return Magnetization(vev * correction, vev_error, chi, both.susceptibility_error[0])
