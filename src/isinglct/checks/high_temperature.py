"""Checks of the high-temperature phase, against the equal-time rest frame and against the other phase."""

from collections.abc import Iterator

import numpy as np

from isinglct.checks.check import Check, Points, largest, relative
from isinglct.checks.plan import HIGH_TEMPERATURE_ETAS, SLOPE_STEPS

_SOURCE = "equal-time rest frame"
_WIDEST_BAR_IN_TOLERANCES = 5


def compare(converged: Points, rest_frame: Points) -> Iterator[Check]:
    for eta in HIGH_TEMPERATURE_ETAS:
        ours, theirs, at = converged[eta], rest_frame[eta], f"at eta {eta:g} (T>Tc)"
        tolerance = 1e-5 if eta <= 0.5 else 3e-5 if eta <= 0.75 else 2e-4
        yield relative(f"m1 {at}", ours["mass"][0], theirs["mass"][0], tolerance, _SOURCE)
        bar = ours["mass_error"][0] / ours["mass"][0]
        yield largest(
            f"relative error bar of m1 {at}", bar, _WIDEST_BAR_IN_TOLERANCES * tolerance, "our own bound"
        )
        if eta <= 0.5:
            yield relative(f"m2 {at}", ours["mass"][1], theirs["mass"][1], 2e-4, _SOURCE)
        count = len(ours["mass"])
        for name in ("mass", "c"):
            # A level that equal time does not have fails.
            values, errors = (
                np.append(theirs[key], [np.nan] * count)[:count] for key in (name, f"{name}_error")
            )
            misses = (ours[name] - values) / np.hypot(ours[f"{name}_error"], errors)
            yield largest(
                f"largest difference of any {name} {at}, in combined error bars", misses, 2, _SOURCE
            )

    for level in (0, 1):
        above, below = (_slope(converged, level, side) for side in (1, -1))
        yield Check(
            f"slope of m{level + 1} at eta 0, from above Tc", above, below, 1e-4, "the slope from below Tc"
        )


def _slope(converged: Points, level: int, side: int) -> float:
    etas = [0.0, *(side * step for step in SLOPE_STEPS)]
    return np.polyfit(etas, [converged[eta]["mass"][level] for eta in etas], len(SLOPE_STEPS))[-2]
