"""This module holds every number of the absorber that was set by looking at data, and not derived."""

from dataclasses import dataclass


@dataclass(frozen=True)
class AbsorberTuning:
    """None of these is a prior. The bars come from the change with the truncation and with the absorber."""

    # The one factor on the bars. benchmarks/bars.py sets it.
    bar_factor: float = 1.0

    # W at Δmax, and the share of Δmax at which it sets in. They make the density at η = 0 smoothest.
    strength: float = 0.7
    onset: float = 0.4
    # W is also tried this many times stronger and weaker.
    variation: float = 2.0
    # A line in which the absorber has a larger share than this cannot be told from the continuum.
    largest_share: float = 0.02
    # Below this `resolution`, the truncation lifts a meson by more than the two-quark equation misses it.
    least_resolution: float = 1.5
    # Below this κ·Δmax, a stable level has over 1% more weight in the box than it should.
    least_binding: float = 4.0


TUNED = AbsorberTuning()
