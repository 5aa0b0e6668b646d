"""Checks of the lightcone in the high-temperature phase, against the equal-time rest frame."""

from collections.abc import Iterator

import numpy as np

from isinglct.checks.check import Check, Points, Source, all_within_bars
from isinglct.checks.plan import HIGH_TEMPERATURE_ETAS

_CALIBRATED = Source("calibrated", "equal-time rest frame, which also set the size of these bars")


def compare(converged: Points, rest_frame: Points) -> Iterator[Check]:
    for eta in HIGH_TEMPERATURE_ETAS:
        ours, theirs, count = converged[eta], rest_frame[eta], len(converged[eta]["mass"])
        for name in ("mass", "c"):
            # A level that equal time does not have fails.
            values, errors = (
                np.append(theirs[key], [np.nan] * count)[:count] for key in (name, f"{name}_error")
            )
            quantity = f"largest difference of any {name} at eta {eta:g} (T>Tc)"
            yield all_within_bars(quantity, ours[name] - values, _CALIBRATED, ours[f"{name}_error"], errors)
