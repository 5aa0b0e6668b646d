"""Checks of the lightcone in the high-temperature phase, against the equal-time rest frame."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from isinglct.checks.check import Check, Source, agreeing
from isinglct.checks.plan import HIGH_TEMPERATURE_ETAS
from isinglct.extrapolation.limit_point import LimitPoints
from isinglct.extrapolation.quantities import resized
from isinglct.numerics.estimate import Estimate

_CALIBRATED = Source("calibrated", "equal-time rest frame, which also set the size of these bars")


def compare(converged: LimitPoints, rest_frame: LimitPoints) -> Iterator[Check]:
    for eta, name in product(HIGH_TEMPERATURE_ETAS, ("mass", "c")):
        # A level that equal time does not have fails.
        theirs = Estimate(*(resized(part, len(converged[eta]), np.nan) for part in rest_frame[eta][name]))
        quantity = f"largest difference of any {name} at eta {eta:g} (T>Tc)"
        yield agreeing(quantity, converged[eta][name], theirs, _CALIBRATED)
