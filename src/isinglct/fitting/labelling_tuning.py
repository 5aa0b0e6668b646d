"""This module holds every number of the labelling of peaks that is a guess, or was set by looking at data."""

from dataclasses import dataclass


@dataclass(frozen=True)
class LabellingTuning:
    """A cost is −2 ln of a probability, as χ² is. benchmarks/labelling.py measures how well these serve."""

    # One peak in 20 is not ours.
    stray_cost: float = 6.0
    # A clear peak is missed once in 55 times, and a faint one more often than not.
    missed_cost: float = 8.0
    missed_faint_cost: float = 1.0
    # A stray peak may lie anywhere in a range of about this share of the median peak.
    stray_range: float = 0.5
    # A level whose place is less sure than this share of m1 would explain any peak, so it is not offered.
    largest_bar: float = 0.05
    # A labelling that gives another η is a rival within this cost: one more missed level, and two bars of χ².
    rival_margin: float = 12.0
    # Within this cost, two labellings are about equally likely, and any difference is worth a warning.
    tie_margin: float = 2.0
    # The scanned η are too far apart to test a mass more finely than this share of it.
    scan_error: float = 0.003
    # The scan's cost of a labelling may be too high by about this much.
    scan_slack: float = 4.0
    # The scan takes one of these peaks for one of these levels. Both count from 1, and from the lowest.
    anchors: tuple[tuple[int, int], ...] = ((1, 1), (1, 2), (1, 3), (1, 4), (2, 1), (2, 2), (3, 1), (3, 2))
    # The scan offers this many more levels than there are peaks.
    spare_levels: int = 4
    # No more than this many of the scan's labellings are fitted.
    most_labellings: int = 12


TUNED = LabellingTuning()
