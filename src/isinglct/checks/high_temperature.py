"""This module checks the lightcone in the high-temperature phase, against the equal-time rest frame."""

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
    """Yield checks that both methods give every level the same mass and the same c, at each η above Tc."""
    for eta, name in product(HIGH_TEMPERATURE_ETAS, ("mass", "c")):
        count = len(converged[eta])
        values, errors = rest_frame[eta][name]
        # A level that equal time does not have is NaN, and fails.
        theirs = Estimate(resized(values, count, np.nan), resized(errors, count, np.nan))
        quantity = f"largest difference of any {name} at eta {eta:g} (T>Tc)"
        yield agreeing(quantity, converged[eta][name], theirs, _CALIBRATED)
