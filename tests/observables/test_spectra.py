"""These tests cover the amplitudes, densities and correlators, and the warnings about their accuracy."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import isinglct
from isinglct.observables.accuracy import largest_resolved_mass
from isinglct.observables.amplitudes import regulator_error_of_epsilon
from isinglct.observables.spectral import theta_weights


@given(st.floats(0, 6))
def test_the_amplitudes_obey_the_exact_identities(paper_size, mass):
    eta = -round(mass, 3)
    state = paper_size.truncate(28).solve(eta, "matched")
    theta, sigma, epsilon = map(state.amplitudes, ("theta", "sigma", "epsilon"))
    # The trace is the sum of its two terms.
    assert_allclose(15 * np.pi / 4 * sigma + eta * epsilon, theta, atol=1e-8 * theta.max())
    # The susceptibility is the integral of the correlator of σ.
    assert 2 * np.sum(sigma**2 / state.masses**2) == pytest.approx(isinglct.susceptibility(eta), rel=1e-3)
    # The sum rule of Delfino, Simonetti and Cardy gives the dimension of σ.
    dimension = np.sum(theta * sigma / state.masses**2) / (np.pi * state.sigma_vev)
    assert dimension == pytest.approx(1 / 8, rel=1e-9)


def test_epsilon_is_continuous_at_the_critical_temperature(largest, paper_size):
    coarse = paper_size.truncate(24).solve(0).amplitudes("epsilon")[0]
    fine = paper_size.truncate(36).solve(0).amplitudes("epsilon")[0]
    extrapolated = fine + (fine - coarse) / ((36 / 24) ** 2 - 1)
    limit = largest.converged(-1e-9)
    # Without the offset of ξ at η = 0, this would be 1.3e-4 too large.
    assert extrapolated == pytest.approx(limit.epsilon[0], rel=3e-5)
    assert_allclose(largest.converged(0).epsilon[:2], limit.epsilon[:2], rtol=1e-8)


def test_the_density_holds_the_stable_levels_and_their_weight(paper_size):
    state = paper_size.solve(-2)
    mu = np.linspace(state.masses[0] - 0.5, state.masses[0] + 0.5, 20001)
    weight = np.trapezoid(state.spectral_density("sigma", mu, 1e-3), mu**2)
    assert weight == pytest.approx(state.amplitudes("sigma")[0] ** 2, rel=2e-3)


@pytest.mark.parametrize("eta", [0, -2])
@pytest.mark.parametrize(
    ("first", "second", "r"),
    [("sigma", "sigma", 0.4), ("sigma", "epsilon", 2.6), ("epsilon", "epsilon", 4.5)],
)
@pytest.mark.filterwarnings("error:.*resolves:isinglct.AccuracyWarning")
def test_a_correlator_has_converged_from_where_its_warning_ends(paper_size, eta, first, second, r):
    """`r` is the tuned shortest distance times Δmax, from accuracy_tuning.py."""
    coarse = paper_size.truncate(20).solve(eta, "matched")
    fine = paper_size.truncate(36).solve(eta, "matched")
    distances = np.geomspace(r / 20, 2, 20) * 1.001
    assert_allclose(
        coarse.correlator(first, second, distances), fine.correlator(first, second, distances), rtol=0.02
    )
    with pytest.warns(isinglct.AccuracyWarning, match=f"r >= {r / 20:.2g}"):
        coarse.correlator(first, second, 0.99 * r / 20)


@pytest.mark.parametrize("eta", [0, -0.5, -2, -10])
@pytest.mark.filterwarnings("error:.*28 resolves mu:isinglct.AccuracyWarning")
def test_a_density_that_gives_no_warning_has_converged(largest, eta):
    coarse = largest.truncate(28).solve(eta, "matched")
    fine = largest.truncate(40).solve(eta, "matched")
    for window in (0.02, 0.05, 0.1, 0.25, 0.5):
        end = largest_resolved_mass(eta, coarse.sigma_vev, 28, coarse.masses[0], window)
        mu = np.linspace(end - 3, end, 400)
        density = coarse.spectral_density("sigma", mu, window)
        assert_allclose(density, fine.spectral_density("sigma", mu, window), rtol=0.15)


@pytest.mark.parametrize("eta", [0, -0.7, -1.5, -3])
def test_the_warning_about_a_density_is_not_far_too_early(largest, eta):
    coarse = largest.truncate(28).solve(eta, "matched")
    fine = largest.truncate(42).solve(eta, "matched")
    end = largest_resolved_mass(eta, coarse.sigma_vev, 28, coarse.masses[0], 0.2665)
    mu = np.linspace(end, 1.3 * end, 200)
    ratios = coarse.spectral_density("theta", mu, 0.2665) / fine.spectral_density("theta", mu, 0.2665)
    assert abs(ratios - 1).max() > 0.15


def test_a_density_beyond_the_heaviest_meson_is_warned_of(paper_size):
    with pytest.warns(isinglct.AccuracyWarning, match="resolves mu up to"):
        paper_size.solve(0).spectral_density("sigma", 30, 0.5)


def test_a_density_in_too_narrow_a_window_is_warned_of(paper_size):
    """This density is 44% above the exact E8 value. The limit 8.81 is a snapshot of our own result."""
    with pytest.warns(isinglct.AccuracyWarning, match="resolves mu up to 8.81"):
        paper_size.solve(0).spectral_density("theta", 9.04, 0.05)


def test_the_warning_about_a_poor_regulator_gives_the_error_of_epsilon(paper_size):
    """The 16% are a snapshot of our own estimate, which the extrapolated amplitude confirms."""
    with pytest.warns(isinglct.AccuracyWarning, match="goldilocks"):
        state = paper_size.solve(-0.05)
    with pytest.warns(isinglct.AccuracyWarning, match="epsilon by about 16%"):
        poor = state.amplitudes("epsilon")[0]
    assert poor / paper_size.converged(-0.05).epsilon[0] == pytest.approx(0.84, abs=0.01)


@pytest.mark.parametrize(
    ("ask", "levels", "message"),
    [
        (lambda state: state.amplitudes("spin"), "all", "unknown operator"),
        (lambda state: state.correlator("sigma", "sigma", [0.1, 0]), "all", "above 0"),
        (lambda state: state.correlator("sigma", "sigma", 1), "stable", "levels='all'"),
        (lambda state: state.spectral_density("sigma", 5, 0), "all", "window"),
        (lambda state: state.spectral_density("sigma", 5, 1e200), "all", "window"),
        (lambda state: state.amplitudes(np.array(["sigma", "theta"])), "all", "one operator"),
        (lambda state: state.spectral_density("sigma", -5, 1), "all", "at least 0"),
    ],
)
def test_bad_requests_are_refused(paper_size, ask, levels, message):
    with pytest.raises(isinglct.IsingError, match=message):
        ask(paper_size.truncate(12).solve(-1, levels=levels))


@pytest.mark.parametrize("eta", [-1e-100, -1e-8, -1e-6, -1e-4, -9e-4, -1.1e-3, -0.01])
def test_epsilon_stays_smooth_where_the_regulator_drowns_in_rounding(paper_size, eta):
    """The slope 0.337 of the amplitude in η is a snapshot of our own result."""
    state = paper_size.solve(eta, "matched")
    tangent = paper_size.solve(0).amplitudes("epsilon")[0] + 0.337 * eta
    admitted = regulator_error_of_epsilon(eta, state.sigma_vev, state.xi, 36)
    assert abs(state.amplitudes("epsilon")[0] / tangent - 1) < admitted + 1e-5 < 2e-3


def test_the_correlator_integrates_to_the_susceptibility(paper_size):
    state = paper_size.solve(-1)
    r = np.geomspace(1e-4, 5, 2000)
    integral = np.trapezoid(2 * np.pi * r * state.correlator("sigma", "sigma", r), r)
    assert integral == pytest.approx(isinglct.susceptibility(-1), rel=1e-3)


def test_the_spectral_weights_are_the_squared_amplitudes(paper_size):
    state = paper_size.solve(-1)
    assert_allclose(theta_weights(state.masses, state.c), state.amplitudes("theta") ** 2, rtol=1e-12)
