"""This module proposes labellings of measured peaks, by a scan over η.

At each η, one of the lowest peaks is taken for one of the lowest levels, which sets the scale. Each peak then
goes to its cheapest level, and each level keeps its best peak. The scale is fitted to the matched peaks, and
they are matched once more.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from isinglct.arrays import Floats, Ints
from isinglct.fitting import costs
from isinglct.fitting.labelling_tuning import TUNED
from isinglct.fitting.profile import grid

# The scan takes every second η of the grid.
_STRIDE = 2


class _Theory(NamedTuple):
    """This holds the levels as arrays [level, η] in units h = 1, and the reach at each η.

    A level that is not offered has an infinite mass, so that no peak is near it.
    """

    masses: Floats
    relative_bars: Floats
    missed_costs: Floats
    reach: Floats


@cache
def _theory(count: int) -> _Theory:
    """Return the lowest `count` levels at the η of the scan."""
    etas, places = grid()
    is_offered = costs.is_offered(places)
    on_the_grid = _Theory(
        masses=np.where(is_offered, places.masses, np.inf)[:count],
        relative_bars=np.where(is_offered, places.errors / places.masses, 0.0)[:count],
        missed_costs=costs.missed_costs(places)[:count],
        reach=costs.reach(etas, places),
    )
    return _Theory._make(np.ascontiguousarray(column[..., ::_STRIDE]) for column in on_the_grid)


class Proposal(NamedTuple):
    """This holds the level of every peak, with 0 for one that has none, and a rough cost."""

    levels: Ints
    cost: float


def proposals(masses: Floats, errors: Floats) -> list[Proposal]:
    """Return the cheapest few labellings of three or more peaks, cheapest first.

    Each matches at least two peaks. The list is empty if no η does that.
    """
    scan = _Scan(masses, errors)
    rising = np.sort(masses)
    found = [scan.anchored(rising[peak - 1], level) for peak, level in TUNED.anchors]
    levels = np.hstack([each.levels for each in found])
    totals = np.hstack([each.totals for each in found])
    least_costs: dict[tuple[int, ...], float] = {}
    for index in np.argsort(totals, kind="stable"):
        if np.isinf(totals[index]) or len(least_costs) == TUNED.most_labellings:
            break
        least_costs.setdefault(tuple(levels[:, index].tolist()), totals[index])
    return [Proposal(np.array(labels), cost) for labels, cost in least_costs.items()]


class _Matching(NamedTuple):
    """This holds the level of each [peak, η], and the total cost at each η."""

    levels: Ints
    totals: Floats


class _Scan:
    """This matches one list of peaks to the levels, at all η at once."""

    def __init__(self, masses: Floats, errors: Floats) -> None:
        self.theory = _theory(len(masses) + TUNED.spare_levels)
        self.masses = masses
        rough_errors = np.hypot(errors, TUNED.scan_error * masses)
        # These arrays are [peak, level, η].
        our_bars = masses[:, None, None] * self.theory.relative_bars
        self.variances = rough_errors[:, None, None] ** 2 + our_bars**2
        self.error_costs = costs.error_costs(np.sqrt(self.variances), masses)
        self.peak_index = np.arange(len(masses))[:, None]
        self.eta_index = np.arange(len(self.theory.reach))

    def anchored(self, mass: float, level: int) -> _Matching:
        """Return the matching that follows from taking this mass for this level."""
        anchor = self.theory.masses[level - 1]
        is_offered = np.isfinite(anchor)
        # Where that level is not offered, level 1 stands in.
        scale = mass / np.where(is_offered, anchor, self.theory.masses[0])
        first = self._matched(scale)
        return self._matched(self._fitted_scale(first.levels, scale))

    def _fitted_scale(self, levels: Ints, old_scale: Floats) -> Floats:
        """Return the scale that fits the matched peaks at each η, or the old one where none is matched."""
        is_matched = levels > 0
        theory = np.where(is_matched, self.theory.masses[levels - 1, self.eta_index], 0.0)
        weights = theory / self.variances[self.peak_index, levels - 1, self.eta_index]
        overlap = self.masses @ weights
        norm = np.sum(weights * theory, axis=0)
        return np.divide(overlap, norm, out=old_scale.copy(), where=norm > 0)

    def _matched(self, scale: Floats) -> _Matching:
        """Return the cheapest matching at each η, for the given scale there."""
        misses = self.masses[:, None, None] - scale * self.theory.masses
        match_costs = misses**2 / self.variances + self.error_costs
        stray_costs = costs.stray_costs(self.masses, scale * self.theory.reach)
        # For each [peak, η], this is its cheapest level, and what that costs more than being stray.
        nearest = match_costs.argmin(axis=1)
        extra_costs = match_costs[self.peak_index, nearest, self.eta_index] - stray_costs

        best_peaks, filled_costs = self._best_peaks(nearest, extra_costs)
        is_filled = filled_costs < self.theory.missed_costs
        level_costs = np.minimum(filled_costs, self.theory.missed_costs)
        # Levels above the highest matched one are not missed. So try each level as the highest.
        filled_below: Ints = np.cumsum(is_filled, axis=0) - is_filled
        can_be_highest = is_filled & (filled_below > 0)
        costs_up_to = np.where(can_be_highest, np.cumsum(level_costs, axis=0), np.inf)
        highest = costs_up_to.argmin(axis=0)

        is_best = best_peaks[nearest, self.eta_index] == self.peak_index
        is_kept = is_best & is_filled[nearest, self.eta_index] & (nearest <= highest)
        totals = stray_costs.sum(axis=0) + costs_up_to.min(axis=0)
        return _Matching(np.where(is_kept, nearest + 1, 0), totals)

    def _best_peaks(self, nearest: Ints, extra_costs: Floats) -> tuple[Ints, Floats]:
        """Return the best peak of each [level, η] and its cost, which is infinite if no peak came to it."""
        best_peaks = np.full(self.theory.masses.shape, -1)
        best_costs = np.full(self.theory.masses.shape, np.inf)
        for peak, (level_index, cost) in enumerate(zip(nearest, extra_costs, strict=True)):
            is_better = cost < best_costs[level_index, self.eta_index]
            improved = (level_index[is_better], self.eta_index[is_better])
            best_peaks[improved] = peak
            best_costs[improved] = cost[is_better]
        return best_peaks, best_costs
