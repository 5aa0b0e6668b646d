import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import isinglct
from isinglct.references import e8

pytestmark = pytest.mark.filterwarnings("error::isinglct.AccuracyWarning")


def test_the_e8_masses_give_the_critical_point():
    fit = isinglct.fit_masses(2 * e8.mass_ratios()[:3], errors=1e-4)
    assert abs(fit.eta) < fit.eta_error < 1e-3 and fit.chi2 < 1 and fit.degrees_of_freedom == 1
    assert fit.h == pytest.approx((2 / e8.lightest_mass()) ** (15 / 8), abs=fit.h_error)
    assert "eta = " in repr(fit) and len(repr(fit).splitlines()) == 5


@given(st.floats(-25, 1.9), st.floats(-30, 30).map(lambda x: 10**x))
def test_the_couplings_are_recovered_in_any_unit(eta, unit):
    levels = isinglct.spectrum(eta)
    fit = isinglct.fit_masses(levels.mass[1::-1] * unit, errors=1e-6 * unit)
    assert fit.eta == pytest.approx(eta, abs=1e-6)
    assert_allclose([fit.m / unit, fit.h / unit ** (15 / 8)], [eta, 1], atol=1e-6)
    assert_allclose(fit.predicted.mass, levels.mass[:20] * unit, rtol=1e-6)


def test_the_errors_are_the_scatter_of_repeated_measurements():
    truth, random, seen = isinglct.spectrum(m=-2, h=0.7), np.random.default_rng(0), np.array([1, 2, 4])
    errors = np.array([0.005, 0.01, 0.02])
    fits = [isinglct.fit_masses(random.normal(truth.mass[seen - 1], errors), errors, seen) for _ in range(60)]
    for name, value in {"eta": truth.eta[0], "m": -2, "h": 0.7}.items():
        assert (
            0.75
            < np.std([(getattr(fit, name) - value) / getattr(fit, f"{name}_error") for fit in fits])
            < 1.25
        )
    assert (
        0.75
        < np.std([(fit.predicted.mass[2] - truth.mass[2]) / fit.predicted.mass_error[2] for fit in fits])
        < 1.25
    )
    assert 0.6 < np.mean([fit.chi2 for fit in fits]) < 1.4


def test_without_errors_the_scatter_sets_them():
    masses = [1.0, 1.5, 1.85]
    stated, unstated = isinglct.fit_masses(masses, 0.01), isinglct.fit_masses(masses)
    assert unstated.eta == pytest.approx(stated.eta, rel=1e-5) and np.isnan(unstated.chi2)
    assert unstated.eta_error == pytest.approx(stated.eta_error * np.sqrt(stated.chi2), rel=1e-4)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([1, 1.6],), "pass `errors`"),
        (([1, 1.3, 1.95], 0.01), "no eta gives"),
        (([1, 1.01], 0.02), "do not fix eta"),
        (([1, 1.232], 0.0005, [2, 3]), "do not fix eta"),
        (([1, 1.9999], 0.01), "threshold"),
    ],
)
def test_a_doubtful_fit_warns(arguments, message):
    with pytest.warns(isinglct.AccuracyWarning, match=message):
        isinglct.fit_masses(*arguments)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([1.0],), "at least two"),
        ((1.0,), "at least two"),
        (([1, 2.3], 0.01), "no eta gives"),
        (([1, 2.3],), "no eta gives"),
        (([1, 2.02], 0.001), "no eta gives"),
        (([1.5, 1], 0.01, [1, 2]), "no eta gives"),
        (([1, -1.5],), "positive"),
        (([1, np.nan],), "positive"),
        (([1, 1.5], 0), "positive"),
        (([1, 1.5], [0.1, 0.1, 0.1]), "as many"),
        (([1, 1.5], 0.1, [1]), "as many"),
        (([1, 1.5], 0.1, [1, 1]), "different whole"),
        (([1, 1.5], 0.1, [0, 1]), "from 1 to 20"),
        (([1, 1.5], 0.1, [1, 2.5]), "whole"),
        ((["a", "b"],), "real number"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(isinglct.IsingError, match=message):
        isinglct.fit_masses(*arguments)
