"""Checks of the extrapolated masses and amplitudes, and of the correlator of σ."""

from collections.abc import Iterator

import numpy as np

from isinglct.checks.check import Check, Points, largest, relative, within_bars
from isinglct.checks.plan import AMPLITUDE_ETAS
from isinglct.references import e8
from isinglct.references.operator_product import short_distance_correlator
from isinglct.state import State

# Inputs: |⟨0|ε|i⟩| at η = 0, from a separate lightcone calculation with its own extrapolation.
_EPSILON = (7.42482, 6.85533)


def compare(converged: Points, rest_frame: Points, critical: State) -> Iterator[Check]:
    ours, exact = converged[0.0], e8.lightest_mass() * e8.mass_ratios()
    for level, (mass, error) in enumerate(zip(ours["mass"], ours["mass_error"], strict=True), 1):
        yield within_bars(f"extrapolated m{level} at eta 0", mass, exact[level - 1], "E8", error)
    for level, epsilon in enumerate(_EPSILON):
        sigma = e8.magnetization() * abs(e8.AMPLITUDES[level])
        yield Check(f"<0|sigma|{level + 1}> at eta 0", ours["sigma"][level], sigma, 1e-6, "E8 bootstrap")
        source = "a separate lightcone calculation"
        yield Check(f"<0|epsilon|{level + 1}> at eta 0", ours["epsilon"][level], -epsilon, 1e-5, source)

    for eta in AMPLITUDE_ETAS:
        for name in ("sigma", "epsilon"):
            values = converged[eta][name][0], rest_frame[eta][name][0]
            yield relative(f"<0|{name}|1> at eta {eta:g}", *values, 2e-3, "equal-time rest frame")

    r = np.linspace(0.01, 0.03, 21)
    whole = critical.correlator("sigma", "sigma", r) + critical.sigma_vev**2
    quantity = "largest error of r^(1/4) <sigma sigma> at eta 0, for r from 0.01 to 0.03"
    yield largest(quantity, r ** (1 / 4) * (whole - short_distance_correlator(r)), 2e-3, "operator product")
