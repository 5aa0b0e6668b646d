"""This module checks the form factors at Δmax = ∞, the lightest particle's couplings, and the partons."""

from collections.abc import Iterator, Mapping

import numpy as np

from isinglct.api.state import State
from isinglct.checks.check import E8, ROUNDING, Check, Source, agreeing, largest
from isinglct.checks.plan import BOTH_FORM_FACTORS_ETAS, FORM_FACTOR_TRANSFERS, WEAK_COUPLING_ETA
from isinglct.lightcone.basis import state_labels
from isinglct.numerics.estimate import Estimate
from isinglct.particles.partons import parton_density, soft_fermion
from isinglct.particles.stored import ParticleRows
from isinglct.references import e8_pairs, free_fermion

_CIRCLE = Source("our_other_method", "equal time on a circle")
_FREE = Source("exact", "free fermion")
_SUM_RULE = Source("exact", "sum rule")
_TRANSFERS = np.array(FORM_FACTOR_TRANSFERS)
# The manual promises these at η = 0: F_11 to an absolute error, the slope and g111 to relative ones.
_PROMISED = {"form_factor": 2e-6, "slope": 1e-5, "g111": 1e-4}
# Two methods agree on nothing if their bars are larger than this.
_LARGEST_USEFUL_BAR = 1e-3
# Equal time is compared down to this s, which its circle reaches.
_LOWEST_COMPARED_S = -2.0


def form_factors(
    lightcone: Mapping[float, ParticleRows], circle: Mapping[float, ParticleRows]
) -> Iterator[Check]:
    """Yield checks against E8, of the two methods against each other, and against the free fermion."""
    yield from _form_factors_against_e8(lightcone[0.0])
    yield from _particle_against_e8(lightcone[0.0])
    for eta in BOTH_FORM_FACTORS_ETAS:
        yield from _both_methods(eta, lightcone[eta], circle[eta])
    yield from _against_the_free_fermion(circle[WEAK_COUPLING_ETA])


def sum_rules(state: State) -> Iterator[Check]:
    """Yield checks that the partons of the lowest three levels carry all momentum, and count the fermions."""
    # The density is a polynomial, which so many Gauss points integrate exactly.
    nodes, weights = np.polynomial.legendre.leggauss(state.delta_max + 1)
    x = (nodes + 1) / 2
    vectors = state.vectors[:, :3]
    densities = np.array([parton_density(soft_fermion(state.delta_max), vector, x) for vector in vectors.T])
    _, fermions = state_labels(state.delta_max)
    momenta = densities @ (x * weights / 2)
    numbers = densities @ (weights / 2)
    yield largest("momentum of the partons of levels 1 to 3, less 1", momenta - 1, ROUNDING, _SUM_RULE)
    excess = numbers - fermions @ vectors**2
    yield largest("number of those partons, less the mean number of fermions", excess, ROUNDING, _SUM_RULE)


def _pair(point: ParticleRows, a: int, b: int) -> Estimate:
    """Return F_ab at the plan's momentum transfers."""
    rows = point.form_factors
    is_wanted = np.broadcast_to((rows["a"] == a) & (rows["b"] == b), len(rows["s"]))
    return Estimate.of(rows, "form_factor").at(is_wanted)


def _form_factors_against_e8(point: ParticleRows) -> Iterator[Check]:
    ours = _pair(point, 1, 1)
    errors = ours.value - e8_pairs.matrix_element(1, 1, _TRANSFERS)
    quantity = "extrapolated F_11 at eta 0, for s from -5 to 0"
    yield largest(f"largest error of {quantity}", errors, _PROMISED["form_factor"], E8)
    yield largest(f"{quantity}, in error bars", errors / ours.error, 2, E8)
    for a, b in ((1, 2), (2, 2)):
        exact = Estimate(e8_pairs.matrix_element(a, b, _TRANSFERS), 0.0)
        yield agreeing(f"extrapolated F_{a}{b} at eta 0, for s from -5 to 0", _pair(point, a, b), exact, E8)


def _particle_against_e8(point: ParticleRows) -> Iterator[Check]:
    for name, exact in (("slope", e8_pairs.slope()), ("g111", e8_pairs.cubic_coupling(1))):
        quantity = f"{name} of the lightest particle at eta 0"
        yield Check(quantity, point.particle[name], exact, _PROMISED[name] * exact, E8)
    exact_g112 = Estimate(e8_pairs.cubic_coupling(2), 0.0)
    yield agreeing(
        "g112 of the lightest particle at eta 0", Estimate.of(point.particle, "g112"), exact_g112, E8
    )


def _both_methods(eta: float, lightcone: ParticleRows, circle: ParticleRows) -> Iterator[Check]:
    is_compared = _TRANSFERS >= _LOWEST_COMPARED_S
    ours = _pair(lightcone, 1, 1).at(is_compared)
    theirs = _pair(circle, 1, 1).at(is_compared)
    bars = np.hypot(ours.error, theirs.error)
    quantity = f"F_11 at eta {eta:g}, for s from {_LOWEST_COMPARED_S:g} to 0"
    yield largest(f"{quantity}, in error bars", (ours.value - theirs.value) / bars, 2, _CIRCLE)
    yield largest(f"largest combined bar of {quantity}", bars, _LARGEST_USEFUL_BAR, _CIRCLE)
    couplings = [Estimate.of(point.particle, "g111") for point in (lightcone, circle)]
    yield agreeing(f"g111 at eta {eta:g}", couplings[0], couplings[1], _CIRCLE)


def _against_the_free_fermion(point: ParticleRows) -> Iterator[Check]:
    eta = WEAK_COUPLING_ETA
    # The field moves m1 by this share, and so F_11 by about as much.
    field_effect = free_fermion.MASS_SHIFT * eta ** (-15 / 4)
    errors = _pair(point, 1, 1).value / np.sqrt(1 - _TRANSFERS / 4) - 1
    yield largest(f"largest relative difference of F_11 at eta {eta:g}", errors, field_effect, _FREE)
    coupling = free_fermion.cubic_coupling(eta)
    theirs = Estimate(coupling, field_effect * coupling)
    yield agreeing(f"g111 at eta {eta:g}", Estimate.of(point.particle, "g111"), theirs, _FREE)
