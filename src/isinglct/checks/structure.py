"""This module checks the structure factor and the two methods behind it: the absorber, and the circles."""

import math
from collections.abc import Iterator

import numpy as np

from isinglct.arrays import Floats
from isinglct.checks import plan
from isinglct.checks.check import BARS, Check, Source, agreeing, largest
from isinglct.continuum.broadening import Profile
from isinglct.continuum.instrument import Instrument
from isinglct.continuum.methods import Methods
from isinglct.continuum.peak_nodes import nodes_at
from isinglct.continuum.shipped.table import shipped_weights
from isinglct.continuum.weights import SpectralWeights, spectral_weights
from isinglct.limits import OPERATORS
from isinglct.numerics.estimate import Estimate
from isinglct.observables.spectral import theta_weights
from isinglct.references import e8, e8_pairs, free_fermion
from isinglct.references.operator_product import high_energy_susceptibility
from isinglct.whole_line import peaks, table

_E8 = Source("calibrated", "E8 theory, which also set the absorber's shape")
_FITTED = Source("our_other_method", "the phase that is fitted in a closed box")
_CIRCLES = Source("our_other_method", "equal-time levels on circles")
_FREE = Source("exact", "the free fermion")
_THIS_RUN = Source("same_method", "this run's lines")
_SUM_RULE = Source("exact", "sum rule")
# At η = 0 we promise this mean relative error of S, for each full width over m1.
_PROMISED_ERRORS = {0.1: 0.015, 0.05: 0.04}
# We also promise this relative error of a particle's mass.
_PROMISED_MASS = 0.002
# A comparison of two methods says little unless its combined bar is below this share of the value.
_USEFUL_BAR = 0.1
# E8's particles 4, 5 and 6 are these levels. The bump at m1 + m2 lies between the first two.
_LEVEL_OF = {4: 4, 5: 6, 6: 7}
_AT_REST = np.zeros(1)


def compare(methods: Methods) -> Iterator[Check]:
    """Yield every check of the absorber, of the circles, of the shipped tables and of the sum rule for χ."""
    yield from _against_e8(methods)
    yield from _against_the_fitted_phase(methods)
    yield from _against_circles(methods)
    yield from _against_the_free_fermion(methods)
    yield from _against_the_shipped_peaks(methods)
    for eta in plan.SUM_RULE_ETAS:
        yield _sum_rule(methods, eta)
    yield from _mean_errors(shipped_weights(0.0), "the shipped S")
    for eta in plan.SHIPPED_STRUCTURE_ETAS:
        yield _against_the_shipped_weights(methods, eta)


def exact_structure(energies: Floats, profile: Profile) -> Floats:
    """Return E8's blurred S of Θ at q = 0, from one and two particles. That is all of it below 3·m1."""
    ratios, c = e8_pairs.lines(first_particle=1, points=800)
    masses = e8.lightest_mass() * ratios
    areas = 2 * np.pi * theta_weights(masses, c) / masses
    return areas @ profile.at(energies - masses[:, None])


def _mean_errors(weights: SpectralWeights, name: str) -> Iterator[Check]:
    """Yield the checks of S of Θ at η = 0, from these weights, at each promised resolution."""
    lightest = e8.lightest_mass()
    energies = lightest * np.linspace(1.95, 2.9, 381)
    for width, promised in _PROMISED_ERRORS.items():
        instrument = Instrument(_AT_REST, energies, width * lightest, "gaussian", "theta")
        ours = instrument.structure_factor(weights).value[0]
        exact = exact_structure(energies, Profile("gaussian", width * lightest))
        quantity = (
            f"mean relative error of {name} of theta at eta 0, from 1.95 to 2.9 m1, at the width {width:g} m1"
        )
        yield largest(quantity, abs(ours - exact).sum() / exact.sum(), promised, _E8)


def _against_the_shipped_weights(methods: Methods, eta: float) -> Check:
    """Return the check that the shipped table gives this run's S of all three operators, above 1.9·m1."""
    both = [shipped_weights(eta), methods.spectral_weights(eta)]
    lightest = both[0].lightest
    energies = np.linspace(1.9 * lightest, min(weights.reach for weights in both), 40)
    instruments = [Instrument(_AT_REST, energies, 0.1 * lightest, "gaussian", name) for name in OPERATORS]
    shipped, ours = (
        Estimate.joined(each.structure_factor(weights) for each in instruments) for weights in both
    )
    return agreeing(f"the shipped S at eta {eta:g}", shipped, ours, _THIS_RUN)


def _against_e8(methods: Methods) -> Iterator[Check]:
    """Yield the checks at η = 0 of S of Θ, and of the masses that the absorber gives to particles 4 to 6."""
    yield from _mean_errors(methods.spectral_weights(0.0), "S")
    lightest = e8.lightest_mass()
    masses = {row.level: row.mass for row in methods.absorber(0.0).resonances}
    for particle, level in _LEVEL_OF.items():
        quantity = f"m{particle} at eta 0, from the absorber"
        exact_mass = lightest * e8.mass_ratios()[particle - 1]
        yield Check(quantity, masses.get(level, np.nan), exact_mass, _PROMISED_MASS * exact_mass, _E8)


def _within_two_useful_bars(quantity: str, ours: Estimate, theirs: Estimate, source: Source) -> Check:
    """Return the check that two values agree within two combined bars. It fails if that bar is too wide."""
    bar = math.hypot(ours.error, theirs.error)
    is_useful = bar < _USEFUL_BAR * theirs.value
    value = float(ours.value) if is_useful else np.nan
    return Check(quantity, value, float(theirs.value), 2 * bar, source)


def _against_the_fitted_phase(methods: Methods) -> Iterator[Check]:
    """Yield the checks of the absorber's mass and width against each unflagged resonance of the box."""
    for eta in plan.BOTH_WIDTHS_ETAS:
        absorbed = {row.level: row for row in methods.absorber(eta).resonances}
        unflagged = [row for row in methods.box(eta).resonances if not row.flags]
        for fitted in unflagged:
            for name in ("mass", "width"):
                quantity = f"{name} of level {fitted.level} at eta {eta:g}, from the absorber"
                ours = Estimate.of(absorbed[fitted.level], name)
                yield _within_two_useful_bars(quantity, ours, Estimate.of(fitted, name), _FITTED)


def _against_circles(methods: Methods) -> Iterator[Check]:
    """Yield the checks of the absorber's density of σ against that of the circles, where both hold."""
    eta = plan.BOTH_DENSITIES_ETA
    ratios = np.array([2.1, 2.2, 2.3, 2.4])
    lightest = table.point(eta).mass.value[0]
    # A resolution of 0.05·m1 leaves a smooth density as it is.
    instrument = Instrument(_AT_REST, lightest * ratios, 0.05 * lightest, "gaussian", "sigma")
    absorbed = instrument.structure_factor(spectral_weights(eta, methods.absorber(eta).continuum))
    on_circles = instrument.structure_factor(spectral_weights(eta, methods.circles(eta).continuum))
    for index, ratio in enumerate(ratios):
        quantity = f"rho_sigma at eta {eta:g} and {ratio:g} m1, from the absorber"
        ours = absorbed.at((0, index)).times(1 / (4 * np.pi))
        theirs = on_circles.at((0, index)).times(1 / (4 * np.pi))
        yield _within_two_useful_bars(quantity, ours, theirs, _CIRCLES)


def _against_the_free_fermion(methods: Methods) -> Iterator[Check]:
    """Yield the checks of δ and of the density of Θ far above Tc, where the fermion is nearly free."""
    eta = plan.FREE_ETA
    result = methods.window(eta)
    columns = result.phase_columns(np.linspace(*result.rapidity_range, 9))
    density = free_fermion.theta_density(eta, columns["mu"])
    field_effect = free_fermion.MASS_SHIFT * eta ** (-15 / 4)
    for name, quantity, exact in (("delta", "phase shift", -np.pi / 2), ("rho_theta", "rho_theta", density)):
        theirs = Estimate(exact, field_effect * abs(exact))
        yield agreeing(f"{quantity} at eta {eta:g}", Estimate.of(columns, name), theirs, _FREE)


def _against_the_shipped_peaks(methods: Methods) -> Iterator[Check]:
    """Yield the checks that the shipped table has the places and intensities of this run's clear peaks."""
    # A peak that the table lacks fails.
    lacking = peaks.Node._make([np.nan] * len(peaks.Node._fields))
    shipped_nodes = []
    our_nodes = []
    for eta in plan.SHIPPED_PEAK_ETAS:
        for level, node in nodes_at(methods, eta).items():
            if not node.faint:
                shipped_nodes.append(peaks.resonance(level, eta) or lacking)
                our_nodes.append(node)
    for name in ("ratio", "intensity"):
        shipped = Estimate.joined(Estimate.of(node, name) for node in shipped_nodes)
        ours = Estimate.joined(Estimate.of(node, name) for node in our_nodes)
        yield agreeing(f"{name} of the shipped peaks", shipped, ours, _THIS_RUN)


def _sum_rule(methods: Methods, eta: float) -> Check:
    """Return the check of χ = (1/π) ∫ S dω/ω at this η.

    What lies beyond the reach is positive, and about what the critical theory has.
    """
    weights = methods.spectral_weights(eta)
    point = table.point(eta)
    lightest = point.mass.value[0]
    width = lightest / 100
    energies = np.arange(lightest / 2, weights.reach, width / 4)
    instrument = Instrument(_AT_REST, energies, width, "gaussian", "sigma")
    seen = instrument.structure_factor(weights).value[0]
    beyond_reach = high_energy_susceptibility(weights.reach)
    ours = np.trapezoid(seen / energies, energies) / np.pi + beyond_reach
    chi = point.susceptibility.at(0)
    quantity = f"susceptibility at eta {eta:g}, from S and the critical theory beyond its reach"
    return Check(quantity, ours, chi.value, beyond_reach + BARS * chi.error, _SUM_RULE)
