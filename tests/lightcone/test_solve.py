"""These tests solve one truncation: the choice of ξ, the two eigensolvers, and bad requests."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import isinglct
from isinglct.lightcone import eigenstates, low_states
from isinglct.lightcone.counting import state_count
from isinglct.references import bethe_salpeter, e8, mccoy_wu
from isinglct.references.vev_series import series_vev


@pytest.mark.parametrize(
    ("eta", "name", "xi", "masses", "c1"),
    [
        (-0.05, "goldilocks", 67.4706, [4.4625149, 7.1790763, 8.8476450], 0.4688276),
        (-0.05, "matched", 82.8880, [4.4702969, 7.1842418, 8.8577348], 0.4681964),
        (-2, "goldilocks", 5.29264, [7.5131668, 9.9258317, 11.7738573], 0.2871712),
        (-2, "matched", 5.62849, [7.5132961, 9.9261245, 11.7743547], 0.2871522),
    ],
)
def test_the_spectrum_keeps_its_values(paper_size, eta, name, xi, masses, c1):
    """The numbers are a snapshot of our own result, with ⟨σ⟩ from the published series."""
    state = paper_size.solve(eta, name, sigma_vev=series_vev(eta))
    assert state.xi_source == name
    assert state.xi == pytest.approx(xi, rel=1e-6)
    # Half a unit of the last digit, after rounding twice: 4.470296848 is listed as 4.4702969.
    assert_allclose([*state.masses[:3], state.c[0]], [*masses, c1], rtol=0, atol=5.5e-8)


@given(st.floats(0.3, 8), st.integers(14, 34))
def test_the_levels_ascend_and_hold_the_whole_central_charge(paper_size, mass, delta_max):
    state = paper_size.truncate(delta_max).solve(-mass)
    assert state.c.sum() == pytest.approx(0.5, abs=1e-12)
    assert np.all(np.diff(state.masses) >= 0)


@given(st.floats(0.3, 8), st.integers(14, 34))
def test_the_goldilocks_xi_meets_its_condition_or_is_the_matched_one(paper_size, mass, delta_max):
    state = paper_size.truncate(delta_max).solve(-mass)
    if state.xi_source == "goldilocks":
        lower = paper_size.truncate(delta_max - 2).solve(-mass, xi=state.xi)
        assert lower.masses[0] == pytest.approx(state.masses[0], rel=1e-11)
    else:
        assert state.xi == paper_size.truncate(delta_max).solve(-mass, "matched").xi


@given(st.floats(0.01, 20), st.floats(0.01, 100), st.sampled_from(["goldilocks", "matched"]))
def test_masses_scale_with_the_units(paper_size, mass, scale, name):
    small = paper_size.truncate(18)
    state = small.solve(-mass, name)
    scaled = small.solve(-mass * scale, name, sigma_vev=state.sigma_vev * scale**2)
    assert_allclose(scaled.masses[:3], scale * state.masses[:3], rtol=1e-7)


@pytest.mark.parametrize(
    ("eta", "source"),
    [(0, "none"), (-1e-100, "estimate"), (-1e-3, "matched"), (-100, "matched_held"), (-1e6, "matched_held")],
)
def test_fallbacks_are_recorded_and_reach_the_right_limits(paper_size, eta, source):
    state = paper_size.solve(eta)
    assert state.xi_source == source
    assert math.isnan(state.xi) == (eta == 0)
    if eta > -1:
        assert state.masses[0] == pytest.approx(e8.lightest_mass(), rel=4e-4)
    else:
        two_quarks_at_rest = -2 * eta
        assert state.masses[0] == pytest.approx(two_quarks_at_rest, rel=1e-2)


def test_mesons_in_a_weak_field_are_those_of_two_quarks(paper_size):
    field = 0.004
    eta = -(field ** (-8 / 15))
    masses = paper_size.solve(eta).masses[:3]
    assert_allclose(masses / -eta - 2, mccoy_wu.binding_energies(field, 3), rtol=0.015)
    (lightest,) = bethe_salpeter.meson_masses(eta, isinglct.sigma_vev(eta), 1)
    assert masses[0] == pytest.approx(lightest, rel=1e-5)


@pytest.mark.parametrize("eta", [-0.03, -1, -21])
def test_the_xi_from_subspaces_meets_the_condition_in_the_whole_space(paper_size, eta):
    state = paper_size.solve(eta)
    lower = paper_size.truncate(34).solve(eta, xi=state.xi)
    assert state.xi_source == "goldilocks"
    assert lower.masses[0] == pytest.approx(state.masses[0], rel=1e-12)


@pytest.mark.parametrize("eta", [0, -1.02, -4, -30])
def test_iterative_levels_are_the_dense_ones(largest, eta):
    hamiltonian = largest.truncate(40)
    dense = hamiltonian.solve(eta, "matched", levels="all")
    for levels, count in (("stable", dense.stable.sum()), (9, 9)):
        iterative = hamiltonian.solve(eta, "matched", levels=levels)
        assert_allclose(iterative.masses, dense.masses[:count], rtol=1e-11)
        assert_allclose(iterative.c, dense.c[:count], atol=1e-8)
        assert_allclose(iterative.form_factor(1, 2, [-1, -3]), dense.form_factor(1, 2, [-1, -3]), atol=1e-6)


def test_an_unconverged_solver_is_an_error(largest, monkeypatch):
    monkeypatch.setattr(low_states, "MOST_ITERATIONS", 2)
    with pytest.raises(isinglct.IsingError, match="did not converge"):
        largest.truncate(40).solve(0, levels=20)


@pytest.mark.parametrize(("eta", "advice"), [(-0.05, "matched regulator"), (-100, "raise delta_max")])
def test_poor_results_come_with_a_warning(paper_size, eta, advice):
    with pytest.warns(isinglct.AccuracyWarning, match=advice):
        paper_size.solve(eta)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"eta": 2}, "without delta_max"),
        ({"eta": 0.5}, "use `converged`"),
        ({"eta": math.nan}, "finite"),
        ({"eta": -1e9}, "out of range"),
        ({"eta": -1, "regulator": "golden"}, "goldilocks or matched"),
        ({"eta": -1, "xi": 0.5}, "at least 2"),
        ({"eta": -1, "sigma_vev": -1}, "sigma_vev"),
        ({"eta": -1, "levels": 0}, "levels"),
    ],
)
def test_bad_arguments_are_refused(paper_size, arguments, message):
    with pytest.raises(isinglct.IsingError, match=message):
        paper_size.solve(**arguments)


def test_a_truncation_cannot_grow(paper_size):
    with pytest.raises(isinglct.IsingError, match="build the larger one"):
        paper_size.truncate(38)


def test_the_goldilocks_regulator_refuses_too_small_a_basis(paper_size):
    with pytest.raises(isinglct.IsingError, match="too small for the goldilocks"):
        paper_size.truncate(3).solve(-1)


def test_matrices_that_do_not_fit_in_memory_are_refused():
    with pytest.raises(isinglct.IsingError, match="GB of memory"):
        isinglct.Hamiltonian.build(100)


def test_an_array_without_dimensions_is_a_number(paper_size):
    small = paper_size.truncate(np.array(10))
    state = small.solve(np.array(-2.0), xi=np.array(5.0), sigma_vev=np.array(1.5), levels=np.array(2))
    assert_allclose(state.masses, small.solve(-2, xi=5, sigma_vev=1.5, levels=2).masses)


def test_the_largest_matrices_avoid_the_driver_whose_workspace_overflows():
    assert [eigenstates.driver(state_count(size)) for size in (74, 75)] == ["evd", "evr"]


def test_both_drivers_give_the_same_masses(paper_size, monkeypatch):
    expected = paper_size.solve(0).masses
    monkeypatch.setattr(eigenstates, "driver", lambda _: "evr")
    assert_allclose(paper_size.solve(0).masses, expected, rtol=1e-9)
