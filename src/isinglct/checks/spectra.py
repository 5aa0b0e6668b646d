"""Checks of the extrapolated masses and amplitudes, and of the correlator of σ."""

from collections.abc import Iterator

import numpy as np

from isinglct.api.state import State
from isinglct.checks.check import (
    E8,
    REST_FRAME,
    Check,
    Points,
    Source,
    absolute,
    bar_size,
    largest,
    relative,
    within_bars,
)
from isinglct.checks.plan import AMPLITUDE_ETAS, EPSILON_STEP
from isinglct.references import e8
from isinglct.references.operator_product import short_distance_correlator

# The bars of the two lightest levels at η = −2.
_BARS = {
    "mass": ("3.5e-8", "1.3e-6"),
    "c": ("3.1e-8", "2.2e-7"),
    "sigma": ("3.5e-8", "6.7e-7"),
    "epsilon": ("4.5e-7", "9.8e-6"),
}


def compare(converged: Points, rest_frame: Points, critical: State) -> Iterator[Check]:
    ours, exact = converged[0.0], e8.lightest_mass() * e8.mass_ratios()
    for level, claim in enumerate(("2.1e-10", "5.1e-8", "4.7e-4")):
        quantity, error = f"extrapolated m{level + 1} at eta 0", ours["mass_error"][level]
        yield within_bars(quantity, ours["mass"][level], exact[level], E8, error)
        yield bar_size(f"the {quantity}", error, claim)
    for level, claim in enumerate(("3e-5", "3e-3")):
        sigma = e8.magnetization() * abs(e8.AMPLITUDES[level])
        yield absolute(f"<0|sigma|{level + 1}> at eta 0", ours["sigma"][level], sigma, "3e-8", E8)
        yield absolute(
            f"extrapolated c{level + 1} at eta 0", ours["c"][level], e8.one_particle_c()[level], "1e-8", E8
        )
        # Equal time sees only η·ε.
        beside = np.mean([rest_frame[side * EPSILON_STEP]["epsilon"][level] for side in (1, -1)])
        source = REST_FRAME._replace(name=f"{REST_FRAME.name} at eta +-{EPSILON_STEP:g}")
        yield relative(f"<0|epsilon|{level + 1}> at eta 0", ours["epsilon"][level], beside, claim, source)

    for eta in AMPLITUDE_ETAS:
        for name, quantity, claim in (
            ("mass", "extrapolated m1", "4e-7"),
            ("sigma", "<0|sigma|1>", "7e-5"),
            ("epsilon", "<0|epsilon|1>", "4e-5"),
        ):
            values = converged[eta][name][0], rest_frame[eta][name][0]
            yield relative(f"{quantity} at eta {eta:g}", *values, claim, REST_FRAME)
    for name, claims in _BARS.items():
        for level, claim in enumerate(claims):
            yield bar_size(
                f"{name} of level {level + 1} at eta -2", converged[-2.0][f"{name}_error"][level], claim
            )

    r = np.linspace(0.01, 0.03, 21)
    whole = critical.correlator("sigma", "sigma", r) + critical.sigma_vev**2
    quantity = "largest error of r^(1/4) <sigma sigma> at eta 0, for r from 0.01 to 0.03"
    yield largest(
        quantity,
        r ** (1 / 4) * (whole - short_distance_correlator(r)),
        2e-3,
        Source("published", "operator product"),
    )
