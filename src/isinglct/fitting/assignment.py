"""Which peak is which level.

Each labelling has a cost, which is −2 log of its probability: its χ², a price for each level that it says
was missed, and one for each peak that it cannot predict. The search gives the peaks their levels one by one,
and always goes on from the cheapest start. No step lowers a cost, so the cheapest labellings come out first.
"""

import heapq
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from isinglct.arrays import Floats
from isinglct.continuum.verified import HIGHEST_ABSORBER_ETA
from isinglct.extrapolation.converged import LEVELS_BEYOND
from isinglct.fitting.profile import Chi2Profile, SeenPeaks, scan
from isinglct.whole_line.peaks import Places

# These are our guesses for the odds: a clear peak is missed once in 55 times, and a faint one nearly half the
# time.
_MISSED = 8.0
_MISSED_IF_FAINT = 1.0
_MOST_MISSED = 3
# A labelling that misses one more peak, and whose χ² is within two bars, is a rival.
RIVAL_MARGIN = _MISSED + 4
_MOST_LABELLINGS = 12
# The scanned η are too far apart to test a mass more finely than this.
_SCAN_ERROR = 0.003


class Labelling(NamedTuple):
    """`profile` holds the lowest peaks. Any others lie beyond those that we can predict."""

    cost: float
    profile: Chi2Profile


def labellings(masses: Floats, errors: Floats) -> list[Labelling]:
    """The best ones, cheapest first. The masses rise."""
    found = []
    every = SeenPeaks(masses, errors, np.zeros(0, int))
    for levels, among in _search(every._replace(errors=np.hypot(errors, _SCAN_ERROR * masses))):
        profile = Chi2Profile.of(data := _lowest(every, levels), among)
        cost = _cost(data, data.places(np.array([profile.eta])))[0] + _unpredicted(every, len(levels))
        found.append(Labelling(float(cost), profile))
    return sorted(found, key=lambda each: each.cost)


def _search(every: SeenPeaks) -> Iterator[tuple[tuple[int, ...], tuple[float, float]]]:
    """The levels, and the range of η in which the remaining peaks are out of reach."""
    etas, places = scan()
    reach = _reach(etas, places)
    # Each entry has its least cost, its levels, that range once it is complete, and its cost at each η.
    queue: list[tuple[float, tuple[int, ...], tuple[float, ...], Floats]] = [(0.0, (), (), 0 * etas)]
    limit = np.inf
    count = 0
    while queue and count < _MOST_LABELLINGS:
        cost, levels, among, costs = heapq.heappop(queue)
        if cost > limit:
            return
        if among:
            limit = min(limit, cost + RIVAL_MARGIN)
            count = count + 1
            yield levels, (among[0], among[1])
            continue
        done = len(levels)
        if done == len(every.masses):
            heapq.heappush(queue, (cost, levels, (-np.inf, np.inf), costs))
            continue
        if done >= 2:
            is_beyond = every.masses[done] > _lowest(every, levels).scaled(places)[0] * reach
            if len(possible := etas[is_beyond & np.isfinite(costs)]) > 1:
                total = costs[is_beyond].min() + _unpredicted(every, done)
                heapq.heappush(queue, (total, levels, (possible[0], possible[-1]), costs))
        for level in range(max(levels, default=0) + 1, min(done + 1 + _MOST_MISSED, LEVELS_BEYOND) + 1):
            costs = _cost(_lowest(every, longer := (*levels, level)), places)
            heapq.heappush(queue, (costs.min(), longer, (), costs))


def _lowest(every: SeenPeaks, levels: tuple[int, ...]) -> SeenPeaks:
    return SeenPeaks(every.masses[: len(levels)], every.errors[: len(levels)], np.array(levels))


def _cost(data: SeenPeaks, places: Places) -> Floats:
    """At each η."""
    faint = places.faint[np.setdiff1d(np.arange(data.levels[-1]), data.levels - 1)]
    # A peak whose place we know poorly would otherwise explain anything for free.
    vagueness = 2 * np.log(data.weighed(places)[1] / data.errors[:, None]).sum(axis=0)
    missed = np.sum(_MISSED + faint * (_MISSED_IF_FAINT - _MISSED), axis=0)
    return np.nan_to_num(data.chi2(places) + vagueness + missed, nan=np.inf, posinf=np.inf)


def _unpredicted(every: SeenPeaks, first: int) -> float:
    """Such a peak might lie anywhere within about the lightest mass, and a predicted one within its error."""
    return float(np.sum(np.log1p(every.masses[0] ** 2 / (2 * np.pi * every.errors[first:] ** 2))))


def _reach(etas: Floats, places: Places) -> Floats:
    """The mass below which we know every peak. Circles see all up to m1 + m2."""
    highest = np.nanmax(places.masses, axis=0)
    return np.where(etas > HIGHEST_ABSORBER_ETA, np.fmax(highest, places.masses[:2].sum(axis=0)), highest)
