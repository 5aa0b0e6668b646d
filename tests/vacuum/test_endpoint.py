"""These tests cover the endpoint exponent s and the regulator ξ* that follows from it."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import isinglct
from isinglct.vacuum.endpoint import alpha_of, exponent, ideal_xi


@pytest.mark.parametrize(
    ("eta", "vev", "s", "xi"),
    [
        (-0.5, 1.35304586, 0.11840, 11.003792),
        (-2, 1.50373412, 0.34694, 5.603749),
        (0.5, 1.18087675, -0.12631, -5.356817),
    ],
)
def test_the_closed_form_regulator(eta, vev, s, xi):
    """The numbers are a snapshot of our own, separate evaluation of the closed form."""
    ours = exponent(eta, vev)
    assert ours == pytest.approx(s, abs=5e-6)
    assert ideal_xi(ours) == pytest.approx(xi, abs=5e-7)


@given(st.floats(-100, 100))
def test_the_exponent_solves_its_equation(eta):
    s = exponent(eta, 1.3)
    assert alpha_of(s) == pytest.approx(eta**2 / 1.3, rel=1e-10, abs=1e-200)
    assert s * eta <= 0


def test_the_matched_regulator_tends_to_the_closed_form(largest):
    ideal = ideal_xi(exponent(-0.5, isinglct.sigma_vev(-0.5)))
    coarse = largest.truncate(18).solve(-0.5, "matched", levels=1).xi - ideal
    fine = largest.truncate(36).solve(-0.5, "matched", levels=1).xi - ideal
    assert abs(fine) < abs(coarse) / 2 < 0.01
