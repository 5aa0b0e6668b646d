"""This module checks the extrapolated masses and amplitudes, and the correlator of σ."""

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
    """Yield checks against E8, equal time and the operator product. `critical` is the state at η = 0."""
    yield from _against_e8(converged)
    yield from _epsilon_at_zero(converged, rest_frame)
    yield from _against_equal_time(converged, rest_frame)
    yield _against_the_operator_product(critical)


def _against_e8(converged: LimitPoints) -> Iterator[Check]:
    """Yield checks of the mass, the amplitude of σ and c of the three stable levels at η = 0."""
    masses = e8.lightest_mass() * e8.mass_ratios()
    sigma = e8.magnetization() * abs(e8.AMPLITUDES)
    amplitude_rounding = _LAST_DIGIT / abs(e8.AMPLITUDES)
    for name, label, exact, relative_error in (
        ("mass", "extrapolated m{}", masses, np.zeros_like(masses)),
        ("sigma", "<0|sigma|{}>", sigma, amplitude_rounding),
        ("c", "extrapolated c{}", e8.one_particle_c(), 2 * amplitude_rounding),
    ):
        for index in range(3):
            ours = converged[0.0][name].at(index)
            theirs = Estimate(exact[index], exact[index] * relative_error[index])
            yield agreeing(f"{label.format(index + 1)} at eta 0", ours, theirs, E8)


def _epsilon_at_zero(converged: LimitPoints, rest_frame: LimitPoints) -> Iterator[Check]:
    """Yield checks of the amplitude of ε at η = 0, for two levels, against equal time on both sides of it."""
    source = REST_FRAME._replace(name=f"{REST_FRAME.name} at eta +-{EPSILON_STEP:g}")
    for index in (0, 1):
        # Equal time sees only η·ε. The mean of both sides leaves a term in η².
        above = rest_frame[EPSILON_STEP].epsilon.at(index)
        below = rest_frame[-EPSILON_STEP].epsilon.at(index)
        value, error = np.mean([above, below], axis=0)
        theirs = Estimate(value, np.hypot(error, value * EPSILON_STEP**2))
        yield agreeing(f"<0|epsilon|{index + 1}> at eta 0", converged[0.0].epsilon.at(index), theirs, source)


def _against_equal_time(converged: LimitPoints, rest_frame: LimitPoints) -> Iterator[Check]:
    """Yield checks of the lightest level's mass and amplitudes below Tc."""
    labels = {"mass": "extrapolated m1", "sigma": "<0|sigma|1>", "epsilon": "<0|epsilon|1>"}
    for eta in AMPLITUDE_ETAS:
        for name, label in labels.items():
            ours = converged[eta][name].at(0)
            theirs = rest_frame[eta][name].at(0)
            yield agreeing(f"{label} at eta {eta:g}", ours, theirs, REST_FRAME)


def _against_the_operator_product(critical: State) -> Check:
    """Return the check of ⟨σσ⟩ at short distance and η = 0."""
    r = np.linspace(0.01, 0.03, 21)
    correlator = critical.correlator("sigma", "sigma", r) + critical.sigma_vev**2
    errors = correlator / short_distance_correlator(r) - 1
    quantity = "largest relative error of <sigma sigma> at eta 0, for r from 0.01 to 0.03"
    return largest(quantity, errors, CORRELATOR_ERROR, Source("published", "operator product"))
