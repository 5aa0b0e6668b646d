"""Checks of the structure factor and of the two methods behind it: the absorber, and the scan of circles."""

import math
from collections.abc import Iterator

import numpy as np

from isinglct.arrays import Floats
from isinglct.checks import plan
from isinglct.checks.check import BARS, Check, Source, agreeing, largest
from isinglct.continuum.broadening import Instrument, Profile
from isinglct.continuum.methods import Methods
from isinglct.continuum.peak_nodes import nodes_at
from isinglct.continuum.weights import Continuum, created
from isinglct.numerics.estimate import Estimate
from isinglct.observables.spectral import theta_weights
from isinglct.references import e8, e8_pairs, free_fermion
from isinglct.references.operator_product import high_energy_susceptibility
from isinglct.whole_line import peaks, table

_E8 = Source("calibrated", "E8 theory, which also set the absorber's shape")
_FITTED = Source("our_other_method", "the phase that is fitted in a closed box")
_CIRCLES = Source("our_other_method", "equal-time levels on circles")
_FREE = Source("exact", "the free fermion")
# What we promise at η = 0: for each full width over m1, the mean error of S; and that of a particle's mass.
_PROMISED_ERRORS, _PROMISED_MASS = {0.1: 0.015, 0.05: 0.04}, 0.002
# A comparison of two methods says little unless its combined bar is below this share of the value.
_USEFUL_BAR = 0.1
# The level that each of E8's particles 4, 5 and 6 is. The bump at m1 + m2 lies between the first two.
_LEVEL_OF = {4: 4, 5: 6, 6: 7}
_AT_REST = np.zeros(1)


def compare(methods: Methods) -> Iterator[Check]:
    yield from _against_e8(methods)
    yield from _against_the_fitted_phase(methods)
    yield from _against_circles(methods)
    yield from _against_the_free_fermion(methods)
    yield from _against_the_shipped_peaks(methods)
    yield from (_sum_rule(methods, eta) for eta in plan.SUM_RULE_ETAS)


def exact_structure(energies: Floats, profile: Profile) -> Floats:
    """Of Θ at η = 0 and q = 0, from one and two particles. That is all of it below 3·m1."""
    ratios, c = e8_pairs.lines(first_particle=1, points=800)
    masses = e8.lightest_mass() * ratios
    return profile.at(energies[:, None] - masses) @ (2 * np.pi * theta_weights(masses, c) / masses)


def _against_e8(methods: Methods) -> Iterator[Check]:
    lightest = e8.lightest_mass()
    energies = lightest * np.linspace(1.95, 2.9, 381)
    for width, promised in _PROMISED_ERRORS.items():
        instrument = Instrument(_AT_REST, energies, width * lightest, "gaussian", "theta")
        ours = instrument.seeing(methods.created(0.0))
        exact = exact_structure(energies, Profile("gaussian", width * lightest))
        quantity = (
            f"mean relative error of S of theta at eta 0, from 1.95 to 2.9 m1, at the width {width:g} m1"
        )
        yield largest(quantity, abs(ours.value[0] - exact).sum() / exact.sum(), promised, _E8)
    masses = {row.level: row.mass for row in methods.absorber(0.0).resonances}
    for particle, level in _LEVEL_OF.items():
        quantity, mass = f"m{particle} at eta 0, from the absorber", lightest * e8.mass_ratios()[particle - 1]
        yield Check(quantity, masses.get(level, np.nan), mass, _PROMISED_MASS * mass, _E8)


def _within_two_useful_bars(quantity: str, ours: Estimate, theirs: Estimate, source: Source) -> Check:
    bar = math.hypot(ours.error, theirs.error)
    is_useful = bar < _USEFUL_BAR * theirs.value
    return Check(quantity, float(ours.value) if is_useful else np.nan, float(theirs.value), 2 * bar, source)


def _against_the_fitted_phase(methods: Methods) -> Iterator[Check]:
    for eta in plan.BOTH_WIDTHS_ETAS:
        absorbed = {row.level: row for row in methods.absorber(eta).resonances}
        for fitted in (row for row in methods.window(eta).resonances if row.flag == "ok"):
            for name in ("mass", "width"):
                ours, theirs = Estimate.of(absorbed[fitted.level], name), Estimate.of(fitted, name)
                quantity = f"{name} of level {fitted.level} at eta {eta:g}, from the absorber"
                yield _within_two_useful_bars(quantity, ours, theirs, _FITTED)


def _against_circles(methods: Methods) -> Iterator[Check]:
    """A resolution of 0.05·m1 leaves a smooth density as it is."""
    eta, ratios = plan.BOTH_DENSITIES_ETA, np.array([2.1, 2.2, 2.3, 2.4])
    lightest, on_circles = table.point(eta).mass.value[0], Continuum.of_scattering(methods.window(eta))
    instrument = Instrument(_AT_REST, lightest * ratios, 0.05 * lightest, "gaussian", "sigma")
    both = [instrument.seeing(each) for each in (methods.created(eta), created(eta, on_circles))]
    for index, ratio in enumerate(ratios):
        ours, theirs = (each.at((0, index)).times(1 / (4 * np.pi)) for each in both)
        quantity = f"rho_sigma at eta {eta:g} and {ratio:g} m1, from the absorber"
        yield _within_two_useful_bars(quantity, ours, theirs, _CIRCLES)


def _against_the_free_fermion(methods: Methods) -> Iterator[Check]:
    result, at = methods.window(plan.FREE_ETA), f"at eta {plan.FREE_ETA:g}"
    columns = result.phase_columns(np.linspace(*result.rapidity_range, 9))
    density = free_fermion.theta_density(plan.FREE_ETA, columns["mu"])
    field_effect = free_fermion.MASS_SHIFT * plan.FREE_ETA ** (-15 / 4)
    for name, quantity, exact in (("delta", "phase shift", -np.pi / 2), ("rho_theta", "rho_theta", density)):
        theirs = Estimate(exact, field_effect * abs(exact))
        yield agreeing(f"{quantity} {at}", Estimate.of(columns, name), theirs, _FREE)


def _against_the_shipped_peaks(methods: Methods) -> Iterator[Check]:
    found = (item for eta in plan.SHIPPED_PEAK_ETAS for item in nodes_at(methods, eta).items())
    # A peak that the table lacks fails.
    lacking = peaks.Node._make([np.nan] * len(peaks.Node._fields))
    pairs = [(peaks.resonance(level, node.eta) or lacking, node) for level, node in found if not node.faint]
    for name in ("ratio", "intensity"):
        shipped, ours = (Estimate.of(peaks.Node(*side), name) for side in np.transpose(pairs, (1, 2, 0)))
        yield agreeing(
            f"{name} of the shipped peaks", shipped, ours, Source("same_method", "this run's lines")
        )


def _sum_rule(methods: Methods, eta: float) -> Check:
    """χ = (1/π) ∫ S dω/ω. What lies beyond the reach is positive, and about what the critical theory has."""
    spectrum, point = methods.created(eta), table.point(eta)
    width = point.mass.value[0] / 100
    energies = np.arange(point.mass.value[0] / 2, spectrum.reach, width / 4)
    seen = Instrument(_AT_REST, energies, width, "gaussian", "sigma").seeing(spectrum).value[0]
    (chi, error), rest = point.susceptibility.at(0), high_energy_susceptibility(spectrum.reach)
    quantity = f"susceptibility at eta {eta:g}, from S and the critical theory beyond its reach"
    ours = np.trapezoid(seen / energies, energies) / np.pi + rest
    return Check(quantity, ours, chi, rest + BARS * error, Source("exact", "sum rule"))
