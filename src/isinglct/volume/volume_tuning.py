"""This module holds every number of this folder that was set by looking at data, and not derived."""

from dataclasses import dataclass


@dataclass(frozen=True)
class VolumeTuning:
    """benchmarks/rings.py tests the bars of the circle on cases that set none of these."""

    # The Taylor series of the free energy serves up to this |η|, which is a fifth of its radius.
    series_reach: float = 0.5
    series_degree: int = 15
    # From η = −6 to −20, the table's ⟨σ⟩ lies about three of its own bars from the published series.
    vev_bar_factor_below_tc: float = 3.0

    # A circle is solved at so many depths, up to this one. A moving space is larger, and so has fewer.
    resting_depths: int = 9
    resting_depth: int = 16
    moving_depths: int = 7
    moving_depth: int = 15

    # These are guesses for the series in 1/cutoff, at the lowest depth: its first term over the whole change
    # that was seen, the ratio of one term to the next, and the scatter about the series over that change.
    first_terms: tuple[float, ...] = (1.0, 3.0, 10.0, 30.0)
    ratios: tuple[float, ...] = (0.5, 1.0, 2.0)
    scatters: tuple[float, ...] = (1e-4, 1e-3, 1e-2, 0.1, 1.0)
    terms: int = 6
    # The one factor on the bars of that fit.
    bar_factor: float = 1.5


TUNED = VolumeTuning()
