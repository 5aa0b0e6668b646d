"""χ² against η, for peaks whose levels are known: its minimum, and the errors of η and of the scale."""

import math
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple, Self

import numpy as np

from isinglct.arrays import Floats, Ints
from isinglct.extrapolation.converged import LEVELS_BEYOND
from isinglct.limits import LARGEST_ETA
from isinglct.whole_line import peaks

# χ² is scanned at so many values of asinh η, which is fine enough to separate its minima.
_SCANNED = 1500
_DIPS = 3
# Each dip is then narrowed so many times, by a grid of so many points.
_ZOOMS = 7
_ZOOM_POINTS = 33
# A rise of χ² by this much is two standard deviations.
TWO_BARS = 4.0
# The bar from the slope stands unless the η within two standard deviations reach this much further.
_LINEAR_ENOUGH = 1.25
SLOPE_STEP = 1e-5


class SeenPeaks(NamedTuple):
    masses: Floats
    errors: Floats
    levels: Ints

    def weighed(self, places: peaks.Places) -> tuple[Floats, Floats]:
        """[peak, η]: our masses at h = 1, and the errors with our own bars included."""
        theory = places.masses[self.levels - 1]
        bars = places.errors[self.levels - 1]
        return theory, np.hypot(self.errors[:, None], self.masses[:, None] * bars / theory)

    def scaled(self, places: peaks.Places) -> tuple[Floats, Floats]:
        """At each η, the best scale, and the residuals in error bars."""
        theory, errors = self.weighed(places)
        theory = theory / errors
        seen = self.masses[:, None] / errors
        scale = np.sum(theory * seen, axis=0) / np.sum(theory**2, axis=0)
        return scale, scale * theory - seen

    def chi2(self, places: peaks.Places) -> Floats:
        return np.nan_to_num(np.sum(self.scaled(places)[1] ** 2, axis=0), nan=np.inf)

    def places(self, etas: Floats) -> peaks.Places:
        return peaks.places(etas, self.levels.max())


@cache
def scan() -> tuple[Floats, peaks.Places]:
    """The η at which some level ends are among the points."""
    ends = [peaks.highest_eta(level) for level in range(2, LEVELS_BEYOND + 1)]
    even = np.sinh(np.linspace(np.arcsinh(-LARGEST_ETA), np.arcsinh(max(ends)), _SCANNED))
    etas = np.union1d(even[:-1], ends)
    return etas, peaks.places(etas, LEVELS_BEYOND)


@dataclass(frozen=True, eq=False)
class Chi2Profile:
    """`chi2s` at the `etas`, which rise, and end where one of the levels does."""

    data: SeenPeaks
    etas: Floats
    chi2s: Floats

    @classmethod
    def of(cls, data: SeenPeaks, among: tuple[float, float] = (-np.inf, np.inf)) -> Self:
        etas, places = scan()
        chi2s = data.chi2(places)
        is_used = np.isfinite(chi2s) & (etas >= among[0]) & (etas <= among[1])
        etas = etas[is_used]
        chi2s = chi2s[is_used]
        is_dip = np.diff(np.sign(np.diff(chi2s, prepend=np.inf, append=np.inf))) > 0
        dips = np.flatnonzero(is_dip)[np.argsort(chi2s[is_dip])][:_DIPS]
        lows = etas[np.maximum(dips - 1, 0)]
        highs = etas[np.minimum(dips + 1, len(etas) - 1)]
        for _ in range(_ZOOMS):
            grids = np.linspace(lows, highs, _ZOOM_POINTS)
            values = data.chi2(data.places(grids.ravel())).reshape(grids.shape)
            etas = np.append(etas, grids)
            chi2s = np.append(chi2s, values)
            best = values.argmin(axis=0)
            lows, highs = grids[np.clip([best - 1, best + 1], 0, _ZOOM_POINTS - 1), range(len(dips))]
        return cls(data, *np.array([etas, chi2s])[:, etas.argsort()])

    @property
    def eta(self) -> float:
        return float(self.etas[self.chi2s.argmin()])

    @property
    def chi2(self) -> float:
        return float(self.chi2s.min())

    def best(self) -> tuple[float, Floats]:
        """The scale and the residuals."""
        scale, residuals = self.data.scaled(self.data.places(np.array([self.eta])))
        return float(scale[0]), residuals[:, 0]

    def allowed(self, rise: float) -> tuple[float, float]:
        """The lowest and the highest η whose χ² exceeds the least by no more than this."""
        heights = np.sqrt(self.chi2s - self.chi2)
        ends = []
        inside = np.flatnonzero(heights <= math.sqrt(rise))
        for pair in np.clip([inside[0] - [0, 1], inside[-1] + [0, 1]], 0, len(heights) - 1):
            ends.append(float(np.interp(math.sqrt(rise), heights[pair], self.etas[pair])))
        return ends[0], ends[1]

    def spread(self, variance: float) -> Floats:
        """[parameter, source of error], for η and log(scale). All errors are taken times √variance."""
        if math.isnan(variance):
            return np.full((2, 2), np.nan)
        # The step goes down, and so never passes the end of a level.
        step = SLOPE_STEP * max(1.0, abs(self.eta))
        data = self.data
        theory, errors = data.weighed(data.places(self.eta - np.array([0, step])))
        here, below = self.best()[0] * theory.T / errors[:, 0]
        by_eta = (here - below) / step
        # What a change of η does to all masses alike, the scale takes up.
        taken_up = by_eta @ here / (here @ here)
        slope = np.linalg.norm(by_eta - taken_up * here) / math.sqrt(variance) if variance else np.inf
        half_reach = max(abs(end - self.eta) for end in self.allowed(TWO_BARS * variance)) / 2
        # Near a threshold or an extremum, a ratio is not linear in η, and only the profile tells the bar.
        bar = 1 / slope if 1 / 2 < slope * half_reach < _LINEAR_ENOUGH else half_reach
        return np.array([[bar, 0], [-taken_up * bar, math.sqrt(variance / (here @ here))]])
