"""These tests cover the limit Δmax → ∞: its values, its error bars and its flags."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.integrate import quad

import isinglct
from isinglct.equal_time.infinite_volume import rest_frame_limit
from isinglct.extrapolation import extrapolate, ladder
from isinglct.extrapolation.approach import fit_level
from isinglct.extrapolation.one_truncation import solve_truncation
from isinglct.extrapolation.two_fermion import lowest_mesons
from isinglct.lightcone.low_states import low_states
from isinglct.numerics.estimate import Estimate
from isinglct.references import e8, mccoy_wu

# These masses and errors are a snapshot of our own equal-time truncation in the rest frame, with up to
# 26223 states, extrapolated.
EQUAL_TIME = {
    -0.5: ([5.096777, 7.73185, 9.5702], [5e-6, 6e-5, 6e-4]),
    -2: ([7.513207, 9.92580, 11.77364], [3e-6, 1e-5, 5e-5]),
    -4: ([11.093690, 13.29495, 15.03086], [8e-6, 2e-5, 8e-5]),
}
# These m1 and m2 are a snapshot of our own lightcone results up to Δmax = 60, with plain six-point fits.
# They test our fit alone.
SEVEN_DIGITS = {
    -0.05: [4.4701555, 7.183598],
    -0.5: [5.0967772, 7.7318445],
    -2: [7.5132070, 9.9258003],
    -4: [11.0936910, 13.2949505],
}


def test_the_integrable_point_agrees_with_e8_within_small_bars(largest):
    limit = largest.converged(0)
    exact = e8.lightest_mass() * e8.mass_ratios()[:3]
    assert np.all(limit.mass_errors[:2] < [7e-10, 5e-7])
    assert np.all(abs(limit.masses - exact) < 2 * limit.mass_errors)
    # The exact c_i come from amplitudes with eight digits.
    assert np.all(abs(limit.c - e8.one_particle_c()[:3]) < 2 * limit.c_errors + 1e-8)
    assert limit.flags == ("ok", "ok", "near_threshold")


@pytest.mark.parametrize("eta", SEVEN_DIGITS)
def test_the_two_lightest_masses_have_seven_digits(largest, eta):
    limit = largest.converged(eta)
    tolerances = np.array([1e-7, 5e-7])
    assert np.all(abs(limit.masses[:2] / SEVEN_DIGITS[eta] - 1) < tolerances)
    assert np.all(limit.mass_errors[:2] / limit.masses[:2] < 3 * tolerances)


@pytest.mark.parametrize("eta", EQUAL_TIME)
def test_the_masses_agree_with_equal_time(largest, eta):
    limit = largest.converged(eta)
    masses, errors = EQUAL_TIME[eta]
    assert np.all(abs(limit.masses[:3] - masses) < 2 * np.hypot(limit.mass_errors[:3], errors))


@given(st.floats(-8, 1), st.sampled_from([28, 32, 41]))
def test_a_smaller_basis_and_the_ward_identity_agree_within_the_bars(largest, eta, delta_max):
    eta = round(eta, 3)
    ours = largest.truncate(delta_max).converged(eta)
    better = largest.converged(eta)
    both = slice(min(len(ours.masses), len(better.masses)))
    bars = np.hypot(ours.mass_errors[both], better.mass_errors[both])
    assert np.all(abs(ours.masses[both] - better.masses[both]) < 4 * bars)
    assert_ward_identity_within_bars(better)


def assert_ward_identity_within_bars(limit):
    """Check that ⟨0|Θ|1⟩ from σ and ε is that from c and the mass, though each is extrapolated alone."""
    theta = 15 * np.pi / 4 * limit.sigma[0] + limit.eta * limit.epsilon[0]
    error = 15 * np.pi / 4 * limit.sigma_errors[0] + abs(limit.eta) * limit.epsilon_errors[0]
    assert theta == pytest.approx(np.sqrt(np.pi * limit.c[0] / 6) * limit.masses[0] ** 2, abs=4 * error)


def test_a_point_does_not_depend_on_earlier_ones(paper_size):
    used = paper_size.truncate(32)
    fresh = replace(used)
    for eta in (-7, 0.9):
        used.converged(eta)
    assert not fresh._caches.results
    assert fresh.converged(-3).to_frame().equals(used.converged(-3).to_frame())


def semiclassical_count(eta):
    """Return the number of mesons below twice the lightest mass, by Bohr and Sommerfeld's rule."""
    vev = isinglct.sigma_vev(eta)
    # The first zero of the Airy function, 2.338, gives the lightest mass.
    turning = np.arccosh(2 + 2.338 * (2 * vev / eta**2) ** (2 / 3))
    return eta**2 / (np.pi * vev) * quad(lambda theta: np.sinh(theta) ** 2, 0, turning)[0] + 1 / 4


@pytest.mark.parametrize(("eta", "count"), [(-7, 16), (-30, 164)])
def test_every_stable_level_of_heavy_quarks_is_listed(largest, eta, count):
    """The counts are a snapshot of our own result, and the semiclassical rule confirms them."""
    limit = largest.converged(eta)
    assert len(limit.masses) == count == pytest.approx(semiclassical_count(eta), abs=1)
    assert np.all(np.diff(limit.masses) > 0)
    assert limit.flags[0] == "ok"
    assert limit.flags[-1] == "two_fermion"


def test_the_two_fermion_bar_covers_what_it_leaves_out(largest):
    limit = largest.converged(-5)
    vev = isinglct.sigma_vev(-5)
    values, errors = lowest_mesons(-5, vev, 6)
    # Each mass lies above the truth by between 0.2 and 1 of its bars.
    differences = values.mass_squared - limit.masses[:6] ** 2 / vev
    assert_allclose(differences / errors.mass_squared, 0.6, atol=0.4)
    assert np.all(abs(values.stress - np.sqrt(2 * limit.c[:6])) < errors.stress)


@pytest.mark.parametrize("eta", [-150, -1e4, -1e6])
def test_very_heavy_quarks_become_airy_zeros(paper_size, eta):
    with pytest.warns(isinglct.AccuracyWarning, match="only the lowest 20"):
        limit = paper_size.converged(eta)
    assert set(limit.flags) == {"two_fermion"}
    assert_allclose(limit.masses[:2] / -eta - 2, mccoy_wu.binding_energies((-eta) ** (-15 / 8), 2), rtol=5e-3)


def test_levels_that_a_truncation_does_not_resolve_are_marked(paper_size, largest):
    """Which levels these are is a snapshot of our own result."""
    with pytest.warns(isinglct.AccuracyWarning, match="stable levels from 9 on"):
        state = paper_size.solve(-5)
    errors = state.masses[:11] / largest.converged(-5).masses - 1
    resolved = state.resolved[:11]
    assert abs(errors[resolved]).max() < 2e-3 < errors[~resolved].min()
    # The truncation lifts level 11 above the threshold.
    assert state.stable[9:11].tolist() == [True, False]
    assert state.resolved[9:12].tolist() == [False, False, True]


@pytest.mark.parametrize(("eta", "count"), [(0.1, 3), (0.135, 3), (0.2, 2), (1, 2)])
def test_the_third_level_leaves_the_spectrum_above_tc(largest, eta, count):
    """The counts are a snapshot of our own result."""
    limit = largest.converged(eta)
    assert limit.phase == "T>Tc"
    assert limit.flags == ("ok", "soft_pair", "near_threshold")[:count]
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
    ("delta_max", "eta", "message"), [(20, -1, "at least 28"), (36, 1.01, "without delta_max")]
)
def test_what_cannot_be_extrapolated_is_refused(paper_size, delta_max, eta, message):
    with pytest.raises(isinglct.IsingError, match=message):
        paper_size.truncate(delta_max).converged(eta)


@pytest.mark.parametrize("s", [-0.1, 0.0, 0.3])
def test_a_truncation_carried_back_along_its_slopes_forgets_the_offset(paper_size, s):
    solver = low_states(paper_size.truncate(20))
    step = 1e-4
    plain = solve_truncation(solver, s, offset=0.0, count=2)
    moved = solve_truncation(solver, s, offset=step, count=2)
    for before, after, slope in zip(plain.levels, moved.levels, plain.level_slopes, strict=True):
        assert np.all(abs(after - before) <= 0.01 * step * abs(slope) + 1e-12)


def test_the_bar_above_tc_has_the_size_of_the_difference_from_equal_time(paper_size):
    lightcone = paper_size.converged(1)
    equal_time = rest_frame_limit(1.0, 28)
    difference = lightcone.masses[0] - equal_time["mass"][0]
    assert 0.4 < difference / lightcone.mass_errors[0] < 1.5


@pytest.mark.parametrize("eta", [-3.3, -4.4, -5.5])
def test_the_mark_unresolved_falls_where_the_error_passes_its_limit(largest, eta):
    limit = largest.converged(eta).masses
    for delta_max in range(22, 37, 2):
        state = largest.truncate(delta_max).solve(eta, "matched")
        errors = abs(state.masses[: len(limit)] / limit - 1)[:-1]
        resolved = state.resolved[: len(errors)]
        assert errors[resolved].max() < 3e-3
        assert errors[~resolved].min(initial=1) > 5e-4


def test_the_masses_have_the_same_slope_on_both_sides_of_tc(largest):
    def slopes_at_tc(etas):
        masses = [largest.converged(eta).masses[:2] for eta in etas]
        return np.polyfit(etas, masses, 3)[-2]

    steps = np.arange(4) / 20
    assert_allclose(slopes_at_tc(steps), slopes_at_tc(-steps), atol=5e-5)


def test_a_level_that_does_not_follow_the_series_is_flagged(paper_size, monkeypatch):
    def spoiled(*arguments):
        found = ladder.climb(*arguments)
        found.levels.mass_squared[1] *= 1 + 0.01 * np.cos(found.delta_max)
        return found

    monkeypatch.setattr(extrapolate, "climb", spoiled)
    assert paper_size.converged(-1.5).flags[:3] == ("ok", "poor_fit", "ok")
