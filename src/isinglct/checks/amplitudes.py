"""Checks of the extrapolated masses and amplitudes, and of the correlator of σ."""

from collections.abc import Iterator

import numpy as np

from isinglct.api.state import State
from isinglct.checks.check import E8, REST_FRAME, Check, Source, agreeing, largest
from isinglct.checks.plan import AMPLITUDE_ETAS, EPSILON_STEP
from isinglct.extrapolation.limit_point import LimitPoints
from isinglct.numerics.estimate import Estimate
from isinglct.observables.accuracy import CORRELATOR_ERROR
from isinglct.references import e8
from isinglct.references.operator_product import short_distance_correlator

# The E8 amplitudes are published to this last digit.
_LAST_DIGIT = 1e-8


def compare(converged: LimitPoints, rest_frame: LimitPoints, critical: State) -> Iterator[Check]:
    yield from _against_e8(converged)
    yield from _against_equal_time(converged, rest_frame)
    r = np.linspace(0.01, 0.03, 21)
    whole = critical.correlator("sigma", "sigma", r) + critical.sigma_vev**2
    quantity = "largest relative error of <sigma sigma> at eta 0, for r from 0.01 to 0.03"
    errors = whole / short_distance_correlator(r) - 1
    yield largest(quantity, errors, CORRELATOR_ERROR, Source("published", "operator product"))


def _against_e8(converged: LimitPoints) -> Iterator[Check]:
    ours, shares = converged[0.0], _LAST_DIGIT / abs(e8.AMPLITUDES)
    masses, sigma = e8.lightest_mass() * e8.mass_ratios(), e8.magnetization() * abs(e8.AMPLITUDES)
    for name, quantity, exact, rounding in (
        ("mass", "extrapolated m{}", masses, 0 * shares),
        ("sigma", "<0|sigma|{}>", sigma, shares),
        ("c", "extrapolated c{}", e8.one_particle_c(), 2 * shares),
    ):
        for level in range(3):
            theirs = Estimate(exact[level], exact[level] * rounding[level])
            yield agreeing(f"{quantity.format(level + 1)} at eta 0", ours[name].at(level), theirs, E8)


def _against_equal_time(converged: LimitPoints, rest_frame: LimitPoints) -> Iterator[Check]:
    # Equal time sees only η·ε. The mean of both sides leaves a term in η².
    source = REST_FRAME._replace(name=f"{REST_FRAME.name} at eta +-{EPSILON_STEP:g}")
    for level in (0, 1):
        sides = [rest_frame[side * EPSILON_STEP].epsilon.at(level) for side in (1, -1)]
        value, error = np.mean(sides, axis=0)
        theirs = Estimate(value, np.hypot(error, value * EPSILON_STEP**2))
        yield agreeing(f"<0|epsilon|{level + 1}> at eta 0", converged[0.0].epsilon.at(level), theirs, source)
    quantities = {"mass": "extrapolated m1", "sigma": "<0|sigma|1>", "epsilon": "<0|epsilon|1>"}
    for eta in AMPLITUDE_ETAS:
        for name, quantity in quantities.items():
            lightcone, circle = converged[eta][name].at(0), rest_frame[eta][name].at(0)
            yield agreeing(f"{quantity} at eta {eta:g}", lightcone, circle, REST_FRAME)
