import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import isinglct
from isinglct.references import e8
from isinglct.whole_line.peaks import resonance
from project import code_blocks

pytestmark = pytest.mark.filterwarnings("error::isinglct.AccuracyWarning")


def test_the_e8_masses_give_the_critical_point():
    fit = isinglct.fit_masses(2 * e8.mass_ratios()[:3], errors=1e-4)
    assert abs(fit.eta) < fit.eta_error < 1e-3 and fit.chi2 < 1 and fit.degrees_of_freedom == 1
    assert fit.h == pytest.approx((2 / e8.lightest_mass()) ** (15 / 8), abs=fit.h_error)
    assert "eta = " in repr(fit) and len(repr(fit).splitlines()) == 2 + len(fit.peaks)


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
    # With one degree of freedom, 95.45% of Student's t lies within 13.968.
    assert unstated.eta_error == pytest.approx(stated.eta_error * np.sqrt(stated.chi2) * 13.968 / 2, rel=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize(("eta", "count"), [(-0.5, 3), (-2, 4)])
def test_two_bars_from_the_scatter_cover_the_truth_as_often_as_they_should(eta, count):
    truth, random = isinglct.spectrum(eta).mass[:count], np.random.default_rng(1)
    with warnings.catch_warnings(action="ignore"):
        fits = [isinglct.fit_masses(random.normal(truth, 0.01)) for _ in range(120)]
    assert 0.91 < np.mean([abs(fit.eta - eta) < 2 * fit.eta_error for fit in fits]) < 0.995


def test_at_a_threshold_the_bar_is_half_of_what_the_data_allow():
    with pytest.warns(isinglct.AccuracyWarning, match="threshold"):
        fit = isinglct.fit_masses([1, 2], 0.01)
    first, second = isinglct.spectrum(fit.eta - 2 * fit.eta_error).mass
    assert 2 - second / first == pytest.approx(2 * np.hypot(0.02, 0.01), rel=0.15)


def test_a_fit_that_ends_at_the_threshold_still_lists_level_2():
    with pytest.warns(isinglct.AccuracyWarning, match="threshold"):
        fit = isinglct.fit_masses([1, 2.02], 0.01)
    assert fit.peaks.measured.tolist() == [1, 2.02]
    assert fit.predicted.level.tolist() == [1, 2]


def test_series_pair_by_their_labels():
    masses, errors = pd.Series([1, 1.5, 1.85], list("abc")), pd.Series([0.1, 0.01, 0.001], list("cba"))
    expected = isinglct.fit_masses([1, 1.5, 1.85], [0.001, 0.01, 0.1], [1, 2, 3])
    assert isinglct.fit_masses(masses, errors, pd.Series([2, 1, 3], list("bac"))).eta == expected.eta
    chain = isinglct.from_chain(pd.Series([0.9, 0.95], list("ab")), pd.Series([0.02, 0.01], list("ba")))
    assert_allclose(chain["h"], isinglct.from_chain([0.9, 0.95], [0.01, 0.02])["h"])
    with pytest.raises(isinglct.IsingError, match="masses and errors have different labels"):
        isinglct.fit_masses(masses, errors.reset_index(drop=True))


@pytest.mark.parametrize(("unit", "shown"), [(1, "h = 0.0446(13)"), (1e11, "e+19"), (1e-22, "e-43")])
def test_the_couplings_are_printed_in_a_few_digits_at_any_scale(unit, shown):
    title = repr(isinglct.fit_masses(unit * np.array([1, 1.5, 1.85]), 0.01 * unit)).splitlines()[0]
    assert shown in title and len(title) < 110


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([1, 1.6],), "^two masses with no errors"),
        (([1.618, 1.989], None, [2, 3]), "do not fix eta.*pass `errors`"),
        (([1, 2.02],), "threshold"),
        (([1.21, 1.6, 2.16], None, [1, 2, 3]), "errors of 1%"),
        (([1, 1.3, 1.95], 0.01, [1, 2, 3]), "no eta gives"),
        (([1, 1.01], 0.02), "do not fix eta"),
        (([1, 1.232], 0.0005, [2, 3]), "do not fix eta"),
        (([1, 1.9999], 0.01), "threshold"),
        (([1, 1 + 1e-12], 0.01), "do not fix eta.*coincide"),
        (([1, 1.5, 1.85], 0.01, [0, 1, 2]), "fits as level 1: count the levels from 1"),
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
        (([1.5, 1], 0.01, [1, 2]), "no eta gives.*do not rise"),
        (([1, -1.5],), "positive"),
        (([1, np.nan],), "positive"),
        (([1, 1.5], 0), "positive"),
        (([1, 1.5], [0.1, 0.1, 0.1]), "as many"),
        (([1, 1.5], 0.1, [1]), "as many"),
        (([1, 1.5], 0.1, [1, 1]), "different whole"),
        (([1, 1.5], 0.1, [0, 1]), "needs at least two: count the levels from 1"),
        (([1, 1.5], 0.1, [1, 21]), "from 1 to 20"),
        (([1, 1.5, 1.85], 0.1, [-1, 1, 2]), "from 1 to 20"),
        (([[1, 1.5, 1.85], [0.01, 0.01, 0.01]],), r"one list of peaks, not a table of shape \(2, 3\)"),
        (([1.21, 1.21], 0.01), "coincide, at 1.21"),
        (([1, 2.9786], 0.002, [1, 4]), "level 4 only up to eta = 1.6.*a lower peak in its place"),
        (([1, 5, 25], 0.01), "even for two of the peaks"),
        (([1, 1.5], 0.1, [1, 2.5]), "whole"),
        ((["a", "b"],), "real number"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(isinglct.IsingError, match=message):
        isinglct.fit_masses(*arguments)


def test_every_predicted_bar_holds_the_scatter_of_repeated_fits():
    masses, random = np.array([1.21, 1.60, 2.16]), np.random.default_rng(0)
    bars = isinglct.fit_masses(masses, 0.01, [1, 2, 4]).predicted[:3]
    fits = [
        isinglct.fit_masses(random.normal(masses, 0.01), 0.01, [1, 2, 4]).predicted[:3] for _ in range(40)
    ]
    for name in ("mass", "c", "sigma", "epsilon"):
        scatter = np.std([fit[name] for fit in fits], axis=0)
        assert bars[f"{name}_error"].to_numpy() == pytest.approx(scatter, rel=0.4)


def test_the_bar_of_a_width_at_its_minimum_covers_the_widths_nearby():
    # At η = 0 level 4 is stable, and its width grows like η² to either side.
    fit = isinglct.fit_masses(e8.mass_ratios()[:4], 0.01)
    fourth = fit.peaks.iloc[3]
    one_bar_away = [resonance(4, fit.eta + sign * fit.eta_error).width for sign in (-1, 1)]
    assert max(one_bar_away) - fourth.width < fourth.width_error < 4 * max(one_bar_away)


@pytest.mark.slow
@pytest.mark.usefixtures("prebuilt")
@pytest.mark.parametrize("eta", [0.057, -0.12, -0.5])
def test_the_widths_of_a_fit_agree_with_those_of_resonances(eta):
    fit = isinglct.fit_masses(isinglct.spectrum(eta).mass, 1e-5)
    fresh = isinglct.resonances(m=fit.m, h=fit.h).set_index("level")[:3]
    shipped = fit.peaks.set_index("level").loc[fresh.index]
    assert np.all(abs(shipped.width - fresh.width) < 2 * np.hypot(shipped.width_error, fresh.width_error))


@pytest.mark.usefixtures("prebuilt")
def test_at_a_node_of_its_table_a_peak_has_the_very_width_of_resonances():
    lightest = isinglct.spectrum(-0.5).mass[0]
    fresh = isinglct.resonances(-0.5).set_index("level").loc[4]
    assert abs(lightest * resonance(4, -0.5).width - fresh.width) < fresh.width_error / 10


@pytest.mark.parametrize(
    ("masses", "levels"),
    [([2.835, 4.261, 5.144], [1, 2, 3]), ([2.835, 4.261, 5.144], None), ([1, 2.3, 2.9], [1, 2, 4])],
)
def test_a_misfit_of_three_peaks_warns_wherever_its_best_eta_lies(masses, levels):
    with pytest.warns(isinglct.AccuracyWarning, match="[Cc]heck `errors`|the best fit lies at that end"):
        isinglct.fit_masses(masses, 0.005, levels)


def test_a_misfit_at_the_end_of_our_table_blames_the_table_and_its_fix_works():
    masses = [1, 1.994, 2.9786]
    with pytest.warns(isinglct.AccuracyWarning, match="level 4 only up to eta = 1.6.*level 0") as caught:
        isinglct.fit_masses(masses, 0.002, [1, 2, 4])
    assert "`errors`" not in str(caught[0].message)
    with pytest.warns(isinglct.AccuracyWarning, match="threshold"):
        assert isinglct.fit_masses(masses, 0.002, [1, 2, 0]).eta > 1.6


def test_the_bars_of_a_fit_leave_out_the_lattice_as_the_manual_says():
    # These are the gaps of chain_solver.Uniform(0.9, 0.11, 14).
    fit = isinglct.fit_masses([1.890, 2.843, 3.507], 0.002, [1, 2, 3])
    assert abs(fit.eta - isinglct.Chain(0.9, 0.11).eta) > 4 * fit.eta_error


def test_the_manuals_fit_of_a_chain_recovers_its_couplings(capsys):
    (block,) = code_blocks("docs/fits.md")
    names = {}
    exec(block, names)
    truth = np.array([0.9, 0.11, 1])
    assert np.all(abs(names["best"].x - truth) < 2 * names["bars"])
    assert np.all(names["bars"] < 0.25 * truth)
    assert block.rstrip().endswith(capsys.readouterr().out.strip())
