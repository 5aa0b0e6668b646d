"""These tests hold the shipped ⟨σ⟩ and χ to exact and published values, and to each other."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import isinglct
from isinglct.references import e8
from isinglct.references.mccoy_wu import SPONTANEOUS_MAGNETIZATION
from isinglct.references.vev_series import series_vev
from isinglct.vacuum.magnetization import magnetization


def test_the_e8_value_is_exact_at_zero():
    assert isinglct.sigma_vev(0) == e8.magnetization()


def test_the_e8_value_is_met_from_both_sides():
    beside = magnetization([-1e-100, 1e-11])
    assert_allclose(beside.sigma_vev, e8.magnetization(), rtol=3e-12)
    assert_allclose(beside.susceptibility, e8.magnetization() / 15, rtol=2e-11)


def test_against_a_separate_calculation():
    """The numbers are a snapshot of our own result, from a calculation that did not use the table."""
    values = [1.28597887, 1.35304586, 1.41316664, 1.46238524, 1.50373411, 1.62274681]
    assert_allclose(isinglct.sigma_vev([-0.05, -0.5, -1, -1.5, -2, -4]), values, rtol=0, atol=2e-8)
    assert_allclose(isinglct.susceptibility([-0.5, -2]), [0.05451382, 0.01884771], rtol=0, atol=1e-8)


@given(st.one_of(st.floats(-0.4, -1e-6), st.floats(1e-6, 0.4), st.floats(-1e6, -8)))
def test_against_the_published_series_where_they_hold(eta):
    assert isinglct.sigma_vev(eta) == pytest.approx(series_vev(eta), abs=5e-8)


def test_the_weak_field_susceptibility_is_the_published_one():
    """The number is from the term in h² of the published weak-field series for the vacuum energy."""
    expected = 1.000960328725262 * SPONTANEOUS_MAGNETIZATION**2 / (6 * np.pi) * 1e5 ** (-7 / 4)
    assert isinglct.susceptibility(-1e5) == pytest.approx(expected, rel=2e-7)


@given(st.floats(-20, 20).filter(lambda eta: abs(eta) > 1e-3))
def test_the_susceptibility_is_the_derivative_by_the_field(eta):
    fields = np.array([1 - 1e-4, 1 + 1e-4])
    lower, upper = fields ** (1 / 15) * isinglct.sigma_vev(eta * fields ** (-8 / 15))
    vacuum = magnetization(eta)
    derivative = (upper - lower) / 2e-4
    tolerance = 1e-8 + 2 * vacuum.susceptibility_error
    assert derivative == pytest.approx(vacuum.susceptibility, abs=tolerance)


def test_arrays_keep_their_shape():
    etas = np.array([[0, -1], [0.5, 1]])
    assert isinglct.sigma_vev(etas).tolist() == [[isinglct.sigma_vev(eta) for eta in row] for row in etas]


def test_one_eta_gives_a_plain_number():
    assert isinstance(isinglct.susceptibility(-1), float)


@pytest.mark.parametrize("eta", [[-1, 2e6], "abc", None, [np.nan]])
def test_a_bad_eta_is_refused(eta):
    with pytest.raises(isinglct.IsingError, match="eta"):
        isinglct.sigma_vev(eta)


def test_the_papers_input_can_be_chosen(paper_size):
    assert paper_size.truncate(8).solve(-1.35, sigma_vev="published").sigma_vev == series_vev(-1.35)


def test_an_unknown_source_of_the_magnetization_is_refused(paper_size):
    with pytest.raises(isinglct.IsingError, match="computed, or published"):
        paper_size.solve(-1, sigma_vev="paper")
