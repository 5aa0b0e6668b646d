"""This module holds the numbers of the scan of circles that were set by looking at data, and not derived.

Those that it shares with the box, such as the factor on the bars, are in fit_tuning.py. Those of a single
circle are in equal_time/circle_tuning.py.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class ScanTuning:
    """This enters before the fit, as noise."""

    # A guess of the scatter of a meson's mass, as a share of the shift that the circle gives it.
    shift_noise: float = 0.03


TUNED = ScanTuning()
