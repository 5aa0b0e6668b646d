from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.integrate import quad

import isinglct
from isinglct.extrapolation.series import Estimate
from isinglct.extrapolation.truncation import fit_level
from isinglct.extrapolation.two_fermion import two_fermion_levels
from isinglct.lightcone.endpoint import alpha_of, exponent, ideal_xi
from isinglct.observables.power_law import fit_power_law, fit_stable_levels
from isinglct.references import e8, mccoy_wu

# Rest-frame equal-time truncation with up to 26223 states, extrapolated: the masses and their errors.
EQUAL_TIME = {
    -0.5: ([5.096777, 7.73185, 9.5702], [5e-6, 6e-5, 6e-4]),
    -2: ([7.513207, 9.92580, 11.77364], [3e-6, 1e-5, 5e-5]),
    -4: ([11.093690, 13.29495, 15.03086], [8e-6, 2e-5, 8e-5]),
}
# m1 and m2 by the same method up to Δmax = 60, with plain six-point fits. They test our fit alone.
SEVEN_DIGITS = {
    -0.05: [4.4701555, 7.183598],
    -0.5: [5.0967772, 7.7318445],
    -2: [7.5132070, 9.9258003],
    -4: [11.0936910, 13.2949505],
}


@pytest.mark.parametrize(
    ("eta", "vev", "s", "xi"),
    [
        (-0.5, 1.35304586, 0.11840, 11.003792),
        (-2, 1.50373412, 0.34694, 5.603749),
        (0.5, 1.18087675, -0.12631, -5.356817),
    ],
)
def test_the_closed_form_regulator(eta, vev, s, xi):
    ours = exponent(eta, vev)
    assert (ours, ideal_xi(ours)) == (pytest.approx(s, abs=5e-6), pytest.approx(xi, abs=5e-7))


@given(st.floats(-100, 100))
def test_the_exponent_solves_its_equation(eta):
    s = exponent(eta, 1.3)
    assert alpha_of(s) == pytest.approx(eta**2 / 1.3, rel=1e-10, abs=1e-200)
    assert s * eta <= 0


def test_the_matched_regulator_tends_to_the_closed_form(largest):
    ideal = ideal_xi(exponent(-0.5, isinglct.sigma_vev(-0.5)))
    coarse, fine = (largest.truncate(size).solve(-0.5, "matched", levels=1).xi - ideal for size in (18, 36))
    assert abs(fine) < abs(coarse) / 2 < 0.01


def test_integrable_point(largest):
    limit, exact = largest.converged(0), e8.lightest_mass() * e8.mass_ratios()[:3]
    assert np.all(limit.mass_errors[:2] < [7e-10, 5e-7])
    assert np.all(abs(limit.masses - exact) < 2 * limit.mass_errors)
    # The exact c_i come from amplitudes with eight digits.
    assert np.all(abs(limit.c - e8.one_particle_c()[:3]) < 2 * limit.c_errors + 1e-8)
    assert limit.flags == ("ok", "ok", "near_threshold")


@pytest.mark.parametrize("eta", SEVEN_DIGITS)
def test_seven_digits(largest, eta):
    limit, tolerances = largest.converged(eta), np.array([1e-7, 5e-7])
    assert np.all(abs(limit.masses[:2] / SEVEN_DIGITS[eta] - 1) < tolerances)
    assert np.all(limit.mass_errors[:2] / limit.masses[:2] < 3 * tolerances)


@pytest.mark.parametrize("eta", EQUAL_TIME)
def test_against_equal_time(largest, eta):
    limit, (masses, errors) = largest.converged(eta), EQUAL_TIME[eta]
    assert np.all(abs(limit.masses[:3] - masses) < 2 * np.hypot(limit.mass_errors[:3], errors))


@given(st.floats(-8, 1), st.sampled_from([28, 32, 41]))
def test_a_smaller_basis_agrees_within_its_bars(largest, eta, delta_max):
    eta = round(eta, 3)
    ours, better = largest.truncate(delta_max).converged(eta), largest.converged(eta)
    both = slice(min(len(ours.masses), len(better.masses)))
    assert np.all(
        abs(ours.masses[both] - better.masses[both])
        < 4 * np.hypot(ours.mass_errors[both], better.mass_errors[both])
    )
    theta = 15 * np.pi / 4 * better.sigma[0] + eta * better.epsilon[0]
    error = 15 * np.pi / 4 * better.sigma_errors[0] + abs(eta) * better.epsilon_errors[0]
    assert theta == pytest.approx(np.sqrt(np.pi * better.c[0] / 6) * better.masses[0] ** 2, abs=4 * error)


def test_a_point_does_not_depend_on_earlier_ones(paper_size):
    used = paper_size.truncate(32)
    fresh = replace(used)
    for eta in (-7, 0.9):
        used.converged(eta)
    assert not fresh.derived
    assert fresh.converged(-3).to_frame().equals(used.converged(-3).to_frame())


def semiclassical_count(eta):
    """Bohr and Sommerfeld's rule for two quarks, at twice the lightest mass."""
    vev = isinglct.sigma_vev(eta)
    turning = np.arccosh(2 + 2.338 * (2 * vev / eta**2) ** (2 / 3))
    return eta**2 / (np.pi * vev) * quad(lambda theta: np.sinh(theta) ** 2, 0, turning)[0] + 1 / 4


@pytest.mark.parametrize(("eta", "count"), [(-7, 16), (-30, 164)])
def test_every_stable_level_of_heavy_quarks_is_listed(largest, eta, count):
    limit = largest.converged(eta)
    assert len(limit.masses) == count == pytest.approx(semiclassical_count(eta), abs=1)
    assert np.all(np.diff(limit.masses) > 0)
    assert (limit.flags[0], limit.flags[-1]) == ("ok", "two_fermion")


def test_the_two_fermion_bar_covers_what_it_leaves_out(largest):
    limit, vev = largest.converged(-5), isinglct.sigma_vev(-5)
    (squares, overlaps, *_), (square_errors, overlap_errors, *_) = (
        part[:, :6] for part in two_fermion_levels(-5, vev)
    )
    assert_allclose((squares - limit.masses[:6] ** 2 / vev) / square_errors, 0.6, atol=0.4)
    assert np.all(abs(overlaps - np.sqrt(2 * limit.c[:6])) < overlap_errors)


@pytest.mark.parametrize("eta", [-150, -1e4, -1e6])
def test_very_heavy_quarks_become_airy_zeros(paper_size, eta):
    with pytest.warns(isinglct.AccuracyWarning, match="only the lowest 20"):
        limit = paper_size.converged(eta)
    assert set(limit.flags) == {"two_fermion"}
    assert_allclose(limit.masses[:2] / -eta - 2, mccoy_wu.binding_energies((-eta) ** (-15 / 8), 2), rtol=5e-3)


def test_levels_that_a_truncation_does_not_resolve_are_marked(paper_size, largest):
    with pytest.warns(isinglct.AccuracyWarning, match="stable levels from 9 on"):
        state, limit = paper_size.solve(-5), largest.converged(-5)
    errors, resolved = state.masses[:11] / limit.masses - 1, state.resolved[:11]
    assert abs(errors[resolved]).max() < 2e-3 < errors[~resolved].min()
    # The truncation lifts level 11 above the threshold.
    assert (state.stable[9:11].tolist(), state.resolved[9:12].tolist()) == (
        [True, False],
        [False, False, True],
    )


@pytest.mark.parametrize(("eta", "flags"), [(0.1, 3), (0.135, 3), (0.2, 2), (1, 2)])
def test_the_third_level_leaves_the_spectrum_above_tc(largest, eta, flags):
    limit = largest.converged(eta)
    assert (limit.phase, limit.flags) == ("T>Tc", ("ok", "soft_pair", "near_threshold")[:flags])
    assert limit.masses[-1] <= 2 * limit.masses[0]
    # ⟨0|Θ|2⟩ changes sign near η = 0.78, and the amplitudes of σ and ε must not jump with it.
    assert limit.sigma[1] > 0 > limit.epsilon[1]


@given(st.floats(0.1, 1), st.floats(-1, 1), st.floats(-0.05, 0.05), st.floats(0.05, 0.4))
def test_a_slow_term_is_removed(a2, a3, offset, s):
    sizes = np.arange(12, 49, 4)
    slopes = 0.05 * sizes ** (-4 * s)
    values = 5 + a2 / sizes**2 + a3 / sizes**3 + offset * slopes
    limit = fit_level(s, sizes, values, slopes, Estimate(0.0, 0.1), 5.0, 0.0 * sizes)
    assert abs(limit.value - 5) < 2 * limit.error < 1e-4


@pytest.mark.parametrize(
    ("delta_max", "eta", "message"), [(20, -1, "at least 28"), (36, 1.01, "equal_time.csv")]
)
def test_what_cannot_be_extrapolated_is_refused(paper_size, delta_max, eta, message):
    with pytest.raises(isinglct.IsingError, match=message):
        paper_size.truncate(delta_max).converged(eta)


def test_power_law_fit_finds_its_model_and_flags_anything_else():
    sizes = np.arange(10, 37, 2)
    fit = fit_power_law(sizes, 3 * sizes**-2.5 + 7)
    assert (fit.a, fit.b, fit.c, fit.succeeded) == (pytest.approx(3), 2.5, pytest.approx(7), True)
    assert not fit_power_law(sizes, np.cos(sizes)).succeeded
    assert not fit_power_law(sizes[:4], 1 / sizes[:4]).succeeded


@pytest.mark.parametrize("eta", [-2, -4])
def test_a_power_law_fit_that_succeeds_is_near_the_limit(largest, paper_size, eta):
    state, sizes = paper_size.solve(eta), np.arange(10, 37, 2)
    spectra = [paper_size.truncate(size).solve(eta, xi=state.xi).masses for size in sizes]
    fits = fit_stable_levels(sizes, spectra, eta, state.sigma_vev)
    errors = [
        fit.c / mass - 1
        for fit, mass in zip(fits, largest.converged(eta).masses, strict=False)
        if fit.succeeded
    ]
    assert len(errors) >= 3
    assert max(map(abs, errors)) < 1e-4
