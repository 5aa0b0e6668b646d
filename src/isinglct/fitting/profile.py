"""This module gives χ² against η for peaks whose levels are known, and finds its minimum."""

import math
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Self

import numpy as np

from isinglct.arrays import Floats, Ints
from isinglct.extrapolation.converged import LEVELS_BEYOND
from isinglct.fitting.seen_peaks import SeenPeaks
from isinglct.limits import LARGEST_ETA
from isinglct.whole_line import peaks

# χ² is first taken at so many values of asinh η, which is fine enough to separate its minima.
_GRID_POINTS = 1500
# So many of the lowest minima are then narrowed, up to so many times, each by a grid of so many points.
_MINIMA = 3
_ZOOMS = 5
_ZOOM_POINTS = 97
# A minimum is not narrowed once χ² is this flat beside it, or if it lies this far above the lowest.
_TOLERANCE = 1e-9
_NEGLIGIBLE_RISE = 25.0


@cache
def grid() -> tuple[Floats, peaks.Places]:
    """Return rising η that cover the whole line, and the places of all levels there.

    Each η at which a level ends is among them.
    """
    # At its very threshold level 2 is no particle, and a fit that ended there could not list it.
    last_of_level_2 = math.nextafter(peaks.highest_eta(2), 0)
    ends = [last_of_level_2, *(peaks.highest_eta(level) for level in range(3, LEVELS_BEYOND + 1))]
    evenly_spaced = np.linspace(np.arcsinh(-LARGEST_ETA), np.arcsinh(max(ends)), _GRID_POINTS)
    inner = np.sinh(evenly_spaced[1:-1])
    etas = np.union1d(inner, [-LARGEST_ETA, *ends])
    return etas, peaks.places(etas, LEVELS_BEYOND)


@dataclass(frozen=True, eq=False)
class Chi2Profile:
    """This holds the `chi2s` of some peaks at the `etas`, which rise, and end where a level does."""

    data: SeenPeaks
    etas: Floats
    chi2s: Floats

    @classmethod
    def of(cls, data: SeenPeaks, highest_eta: float = math.inf, tolerance: float = _TOLERANCE) -> Self:
        """Return the profile up to `highest_eta`, with more points around its lowest minima.

        It stops adding points once the χ² beside each minimum exceeds it by less than `tolerance`.
        """
        etas, places = grid()
        chi2s = data.chi2(places)
        is_used = np.isfinite(chi2s) & (etas <= highest_eta)
        etas = etas[is_used]
        chi2s = chi2s[is_used]
        brackets = [_bracket(index, len(etas)) for index in _lowest_minima(chi2s)]
        # Both arrays are [minimum, point], with the points below, at and above the minimum.
        bracket_etas = etas[brackets]
        bracket_chi2s = chi2s[brackets]
        for _ in range(_ZOOMS):
            rises = np.ptp(bracket_chi2s, axis=1)
            # Between the points, a minimum lies less far below them than its neighbours lie above.
            may_matter = bracket_chi2s[:, 1] - rises < chi2s.min() + _NEGLIGIBLE_RISE
            unfinished = bracket_etas[may_matter & (rises >= tolerance)]
            if len(unfinished) == 0:
                break
            fine_etas = np.linspace(unfinished[:, 0], unfinished[:, -1], _ZOOM_POINTS, axis=1)
            fine_chi2s = data.chi2(data.places(fine_etas.ravel())).reshape(fine_etas.shape)
            etas = np.append(etas, fine_etas)
            chi2s = np.append(chi2s, fine_chi2s)
            brackets = [_bracket(index, _ZOOM_POINTS) for index in fine_chi2s.argmin(axis=1)]
            bracket_etas = np.take_along_axis(fine_etas, np.array(brackets), axis=1)
            bracket_chi2s = np.take_along_axis(fine_chi2s, np.array(brackets), axis=1)
        order = etas.argsort()
        return cls(data, etas[order], chi2s[order])

    @property
    def eta(self) -> float:
        """Return the η of the least χ²."""
        return float(self.etas[self.chi2s.argmin()])

    @property
    def chi2(self) -> float:
        """Return the least χ²."""
        return float(self.chi2s.min())

    @property
    def degrees_of_freedom(self) -> int:
        """Return the number of peaks, less one for η and one for the scale."""
        return len(self.data.levels) - 2

    @cached_property
    def places(self) -> peaks.Places:
        """Return the places at the best η of the levels up to the highest peak, as arrays with one column."""
        return self.data.places(np.array([self.eta]))

    @property
    def scale(self) -> float:
        """Return h^(8/15) at the best η, in the unit of the masses."""
        scales, _ = self.data.fitted_scale(self.places)
        return float(scales[0])

    @property
    def residuals(self) -> Floats:
        """Return by how many of its errors the best fit misses each peak."""
        _, residuals = self.data.fitted_scale(self.places)
        return residuals[:, 0]

    def allowed(self, rise: float) -> tuple[float, float]:
        """Return the lowest and the highest η whose χ² exceeds the least by no more than `rise`."""
        # The root of a parabola's rise is linear in η, so it interpolates well.
        heights = np.sqrt(self.chi2s - self.chi2)
        limit = math.sqrt(rise)
        inside = np.flatnonzero(heights <= limit)
        low_pair = [inside[0], max(inside[0] - 1, 0)]
        high_pair = [inside[-1], min(inside[-1] + 1, len(heights) - 1)]
        low = np.interp(limit, heights[low_pair], self.etas[low_pair])
        high = np.interp(limit, heights[high_pair], self.etas[high_pair])
        return float(low), float(high)


def _lowest_minima(values: Floats) -> Ints:
    """Return the indices of the lowest few local minima, which may lie at either end."""
    steps = np.diff(values, prepend=np.inf, append=np.inf)
    minima = np.flatnonzero(np.diff(np.sign(steps)) > 0)
    return minima[np.argsort(values[minima])][:_MINIMA]


def _bracket(index: int, count: int) -> list[int]:
    """Return an index between its two neighbours. At an end of the `count` points it stands in for one."""
    return [max(index - 1, 0), index, min(index + 1, count - 1)]
