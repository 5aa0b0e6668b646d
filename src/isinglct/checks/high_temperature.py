"""Checks of the high-temperature phase, against the equal-time rest frame and against the other phase."""

from collections.abc import Iterator

import numpy as np

from isinglct.checks.check import REST_FRAME, Check, Points, Source, absolute, bar_size, largest, relative
from isinglct.checks.plan import SLOPE_STEPS

_CALIBRATED = Source("calibrated", "equal-time rest frame, which also set the size of these bars")
# By η: the relative difference of m1, and the relative bar of m1.
_LIGHTEST = {
    0.1: ("2e-7", "1.8e-8"),
    0.25: ("2e-7", "2.3e-7"),
    0.5: ("1.5e-6", "5.7e-6"),
    0.75: ("1.7e-5", "4.6e-5"),
    1.0: ("1.7e-4", "2.2e-4"),
}
_SECOND, _LARGEST_ETA_OF_SECOND = "7e-6", 0.5


def compare(converged: Points, rest_frame: Points) -> Iterator[Check]:
    for eta, (claim, bar) in _LIGHTEST.items():
        ours, theirs, at = converged[eta], rest_frame[eta], f"at eta {eta:g} (T>Tc)"
        yield relative(f"m1 {at}", ours["mass"][0], theirs["mass"][0], claim, REST_FRAME)
        yield bar_size(f"m1 {at}, over m1", ours["mass_error"][0] / ours["mass"][0], bar)
        if eta <= _LARGEST_ETA_OF_SECOND:
            yield relative(f"m2 {at}", ours["mass"][1], theirs["mass"][1], _SECOND, REST_FRAME)
        count = len(ours["mass"])
        for name in ("mass", "c"):
            # A level that equal time does not have fails.
            values, errors = (
                np.append(theirs[key], [np.nan] * count)[:count] for key in (name, f"{name}_error")
            )
            misses = (ours[name] - values) / np.hypot(ours[f"{name}_error"], errors)
            yield largest(
                f"largest difference of any {name} {at}, in combined error bars", misses, 2, _CALIBRATED
            )

    source = Source("our_other_method", "the slope from below Tc")
    for level in (0, 1):
        above, below = (_slope(converged, level, side) for side in (1, -1))
        yield absolute(f"slope of m{level + 1} at eta 0, from above Tc", above, below, "2.3e-5", source)


def _slope(converged: Points, level: int, side: int) -> float:
    etas = [0.0, *(side * step for step in SLOPE_STEPS)]
    return np.polyfit(etas, [converged[eta]["mass"][level] for eta in etas], len(SLOPE_STEPS))[-2]
