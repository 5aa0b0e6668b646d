"""These tests cover the form factors and their error estimates. At η = 0, E8 gives the exact ones."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import isinglct
from isinglct.lightcone.eigenstates import diagonalize
from isinglct.observables.continuation import continue_form_factor
from isinglct.observables.form_factors import FormFactor, StressElements
from isinglct.references import e8, e8_pairs


def error_from_e8(state, a, b, s, **options):
    """Return the largest difference between the state's form factor and the exact one."""
    return abs(state.form_factor(a, b, s, **options) - e8_pairs.matrix_element(a, b, s)).max()


def test_improvement_beats_the_raw_sum(paper_size):
    state = paper_size.truncate(26).solve(0)
    s = np.linspace(-18, 0, 400)
    assert error_from_e8(state, 1, 1, s) < 5e-6
    assert error_from_e8(state, 1, 1, s, improved=False) > 1e-3


@pytest.mark.parametrize(
    ("a", "b", "tolerance"), [(2, 2, 3e-4), (3, 3, 2e-2), (1, 2, 1e-4), (1, 3, 1e-3), (2, 3, 2e-3)]
)
def test_higher_levels_match_e8(paper_size, a, b, tolerance):
    scale = e8.mass_ratios()[a - 1] * e8.mass_ratios()[b - 1]
    s = -(np.linspace(0, 5, 200) ** 2)
    assert error_from_e8(paper_size.solve(0), a, b, s) < tolerance * scale


def test_the_error_at_positive_s_is_that_of_the_truncation(largest):
    s = np.linspace(0, 0.38, 100)
    coarse = error_from_e8(largest.truncate(24).solve(0, levels=2), 1, 2, s)
    fine = error_from_e8(largest.truncate(48).solve(0, levels=2), 1, 2, s)
    # The truncation's error falls like 1/Δmax².
    assert coarse / fine == pytest.approx(4, rel=0.25)


@given(st.floats(0.3, 5), st.integers(1, 3), st.integers(1, 3))
def test_a_value_depends_neither_on_the_order_of_the_levels_nor_on_other_s(paper_size, mass, a, b):
    state = paper_size.truncate(26).solve(-mass)
    s = np.array([0, -0.7, -6])
    values = state.form_factor(a, b, s)
    assert_array_equal(values, state.form_factor(b, a, s))
    assert values[1] == pytest.approx(state.form_factor(a, b, -0.7), abs=1e-12)


@given(st.floats(0.3, 5), st.integers(1, 3), st.integers(1, 3))
def test_without_momentum_transfer_it_measures_the_squared_mass(paper_size, mass, a, b):
    state = paper_size.truncate(26).solve(-mass)
    exact = (state.masses[a - 1] / state.masses[0]) ** 2 if a == b else 0
    assert state.form_factor(a, b, 0, improved=False) == pytest.approx(exact, abs=1e-9)


@pytest.mark.parametrize("eta", [-0.5, -1, -4])
def test_improved_values_converge_without_spikes(largest, eta):
    s = np.linspace(-20, 0, 5000)
    coarse = largest.truncate(35).solve(eta, levels=2)
    fine = largest.truncate(48).solve(eta, levels=2)
    for a, b in ((1, 1), (1, 2), (2, 2)):
        assert_allclose(coarse.form_factor(a, b, s), fine.form_factor(a, b, s), atol=1e-3)


@pytest.mark.parametrize("delta_max", [8, 14, 20, 26, 31, 36])
def test_only_poles_of_particles_are_listed_or_drawn(paper_size, delta_max):
    hamiltonian = paper_size.truncate(delta_max)
    s = np.linspace(-1, 0.6, 3001)
    states = diagonalize(hamiltonian, 0, isinglct.sigma_vev(0), np.nan, "stable")
    form_factor = FormFactor(StressElements(delta_max, hamiltonian.stress, states), 1, 1)
    fit = continue_form_factor(form_factor, states.masses, s)
    assert_allclose(fit.poles, e8.mass_ratios()[fit.levels - 1] ** 2, rtol=0.05)
    drawn = np.isfinite(fit.values)
    assert_allclose(fit.values[drawn], e8_pairs.matrix_element(1, 1, s[drawn]), rtol=0.1)
    if delta_max >= 26:
        assert len(fit.poles) == 2


@pytest.mark.parametrize(
    ("a", "b", "s", "message"),
    [
        (1, 4, -1, "not among the stable"),
        (0, 1, -1, "count from 1"),
        (1, 1, 0.1, "out of reach"),
        (1, 2, [-1, 0.5], "out of reach"),
        (1, 1, -1e5, "raise delta_max"),
        (1, 1, np.nan, "out of reach"),
        (1, 1, np.array([-1 + 1j]), "real number"),
    ],
)
def test_bad_requests_are_refused(paper_size, a, b, s, message):
    with pytest.raises(isinglct.IsingError, match=message):
        paper_size.solve(0).form_factor(a, b, s)


@pytest.mark.parametrize("delta_max", [16, 26, 36])
def test_the_error_estimate_covers_the_error_and_is_not_far_above_it(paper_size, delta_max):
    state = paper_size.truncate(delta_max).solve(0)
    s = -np.geomspace(1e-3, 100, 200)
    for a, b in ((1, 1), (1, 2), (2, 2), (2, 3)):
        errors = abs(state.form_factor(a, b, s) - e8_pairs.matrix_element(a, b, s))
        ratios = errors / state.form_factor_error(a, b, s)
        assert 0.1 < ratios.max() < 1.5


def test_the_error_estimate_covers_that_of_the_regulator(paper_size):
    s = -np.geomspace(0.01, 20, 30)
    with pytest.warns(isinglct.AccuracyWarning):
        poor = paper_size.solve(-0.05)
    good = paper_size.solve(-0.05, "matched").form_factor(1, 1, s)
    assert np.all(abs(poor.form_factor(1, 1, s) - good) < poor.form_factor_error(1, 1, s))


@pytest.mark.parametrize(("eta", "level"), [(-4, 5), (-4, 6), (-4, 7), (-5.5, 7), (-3, 6)])
def test_the_error_estimate_of_a_barely_resolved_level_is_useful(largest, eta, level):
    coarse = largest.truncate(36).solve(eta, "matched", levels="stable")
    fine = largest.truncate(44).solve(eta, "matched", levels="stable")
    s = -np.geomspace(0.002, 20, 60)
    errors = abs(coarse.form_factor(level, level, s) - fine.form_factor(level, level, s))
    estimates = coarse.form_factor_error(level, level, s)
    assert np.all(errors < 1.5 * estimates)
    assert estimates.max() < 30 * errors.max()
