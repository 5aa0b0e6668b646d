"""Peaks above the threshold, and the search for their levels."""

import runpy
import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose

import isinglct
from isinglct import fit_masses
from isinglct.references import e8, e8_pairs
from isinglct.whole_line import peaks
from project import ROOT

pytestmark = pytest.mark.filterwarnings("error::isinglct.AccuracyWarning")


@pytest.mark.parametrize(("count", "unit"), [(4, 1.0), (5, 3e-9), (6, 4e11)])
def test_e8s_masses_give_the_critical_point(count, unit):
    masses = unit * e8.mass_ratios()[:count]
    fit = fit_masses(masses[::-1], 0.003 * masses[::-1])
    assert abs(fit.eta) < fit.eta_error < 0.03
    assert fit.levels[::-1].tolist() == [1, 2, 3, 4, 6, 7][:count]


@pytest.mark.parametrize("count", [4, 6])
def test_a_coarse_list_of_peaks_near_e8(count):
    with warnings.catch_warnings(action="ignore"):
        fit = fit_masses([0.16, 0.26, 0.32, 0.40, 0.47, 0.51][:count], 0.01)
    assert abs(fit.eta) < 2 * fit.eta_error
    assert fit.levels.tolist() == [1, 2, 3, 4, 6, 7][:count]


def test_e8s_peaks_with_errors_of_two_percent_keep_their_labels():
    assert fit_masses([1, 1.618, 1.989, 2.405], 0.02).levels.tolist() == [1, 2, 3, 4]


@pytest.mark.parametrize("stray", [0.05, 0.7, 1.3, 2.2, 2.8])
@pytest.mark.parametrize("error", [0.005, 1e-5])
def test_a_stray_among_e8s_masses_is_named_and_changes_nothing(stray, error):
    masses = e8.mass_ratios()[:4]
    with pytest.warns(isinglct.AccuracyWarning, match=f"no level is left for {stray}, "):
        fit = fit_masses([*masses, stray], error)
    clean = fit_masses(masses, error)
    assert fit.levels.tolist() == [1, 2, 3, 4, 0]
    assert fit.degrees_of_freedom == 2
    assert abs(fit.eta) < fit.eta_error
    assert_allclose([fit.eta, fit.eta_error], [clean.eta, clean.eta_error], atol=1e-9)
    assert stray not in fit.peaks.measured.tolist()


def test_the_levels_of_a_fit_can_be_passed_back_and_silence_the_warning():
    masses = [2.2, 0.4, 1, 1.618, 1.989, 2.405]
    with pytest.warns(isinglct.AccuracyWarning, match="left for 0.4, 2.2"):
        found = fit_masses(masses, 0.005)
    given = fit_masses(masses, 0.005, found.levels)
    assert given.levels.tolist() == [0, 0, 1, 2, 3, 4]
    assert given.eta == pytest.approx(found.eta, abs=1e-7)


@pytest.mark.parametrize("seed", range(4))
def test_the_labels_depend_on_neither_the_order_nor_the_unit(seed):
    random = np.random.default_rng(seed)
    masses = random.uniform(1, 3, 6)
    order = random.permutation(6)
    unit = 10 ** random.uniform(-20, 20)
    with warnings.catch_warnings(action="ignore"):
        plain = fit_masses(masses, 0.01)
        changed = fit_masses(unit * masses[order], unit * 0.01)
    assert changed.levels.tolist() == plain.levels[order].tolist()


def test_three_peaks_with_a_stray_are_called_ambiguous():
    with pytest.warns(isinglct.AccuracyWarning, match="only two peaks are left.*fit too"):
        fit = fit_masses([1, 1.8, 1.95], 0.01)
    # Level 3 has no known place at the η of the first two peaks, and must not explain the third.
    assert 3 not in fit.levels


def test_a_level_with_no_known_place_is_doubted_if_the_user_names_it():
    with pytest.warns(isinglct.AccuracyWarning, match="place of level 3 .* does not explain 1.95"):
        fit_masses([1, 1.8, 1.95], 0.01, [1, 2, 3])


@pytest.mark.parametrize(("twin", "errors"), [(1.21, 0.01), (1.215, 0.01), (1.21, None)])
def test_peaks_that_coincide_are_named_and_count_once(twin, errors):
    with pytest.warns(isinglct.AccuracyWarning, match=f"the peaks 1.21 and {twin} coincide"):
        fit = fit_masses([1.21, twin, 1.88, 2.35], errors)
    assert sorted(fit.levels[:2]) == [0, 1]
    assert fit.levels[2:].tolist() == [2, 3]


@pytest.mark.parametrize(("eta", "first", "last"), [(-10, 1, 20), (-200, 1, 5), (-3, 3, 8)])
def test_precise_lists_far_below_tc_are_labelled(eta, first, last):
    masses = peaks.places(np.array([float(eta)]), last).masses[first - 1 :, 0]
    with warnings.catch_warnings(action="ignore"):
        fit = fit_masses(masses, 1e-6 * masses)
    assert fit.levels.tolist() == list(range(first, last + 1))


@pytest.mark.parametrize(
    "kind", ["no stray", "one stray", "exact E8, one stray", "exact E8, one peak 2% off"]
)
def test_a_sample_of_the_benchmarks_lists_is_labelled_rightly_or_doubted(kind):
    study = runpy.run_path(str(ROOT / "benchmarks/labelling.py"))["study"]
    counts = study(kind, lists=15, seed=2)
    assert counts["wrong_undoubted"] == 0
    # Fifteen lists cannot resolve the promised 97%. A peak that is 2% off has no promise.
    assert counts["right"] >= (11 if "off" in kind else 14)


def test_the_bump_may_be_listed():
    assert fit_masses([1, 1.618, 1.989, 2.405, 2.63, 2.956], 0.005).levels.tolist() == [1, 2, 3, 4, 5, 6]


def test_a_peak_beyond_our_reach_is_named_and_left_out():
    with pytest.warns(isinglct.AccuracyWarning, match="as high as 3.891"):
        fit = fit_masses([1, 1.618, 1.989, 2.405, 3.891], 0.005)
    assert fit.levels.tolist() == [1, 2, 3, 4, 0]
    assert fit.degrees_of_freedom == 2


def test_a_list_that_lacks_its_first_level_names_both_readings():
    with pytest.warns(isinglct.AccuracyWarning, match=r"\[2, 3, 4, 5\]"):
        fit_masses([9.926, 11.774, 13.337, 14.719], 0.075)


def test_two_masses_near_the_threshold_of_the_second_always_warn():
    truth, random = isinglct.spectrum(1.5).mass, np.random.default_rng(0)
    for _ in range(30):
        with pytest.warns(isinglct.AccuracyWarning):
            fit_masses(random.normal(truth, 0.01 * truth), 0.01 * truth)


def test_the_covariance_is_that_of_repeated_fits():
    truth, random = isinglct.spectrum(m=-1, h=2).mass, np.random.default_rng(0)
    fits = [fit_masses(random.normal(truth, 0.02), 0.02, [1, 2, 3]) for _ in range(60)]
    assert_allclose(fits[0].covariance, np.cov([(fit.m, fit.h) for fit in fits], rowvar=False), rtol=0.4)
    scatter = np.std([fit.peaks.intensity[1] for fit in fits])
    assert fits[0].peaks.intensity_error[1] == pytest.approx(scatter, rel=0.4)


def test_the_intensities_are_those_of_e8():
    ratios, c = e8_pairs.lines(first_particle=1, points=10)
    exact = (c * ratios**3)[:6] / c[0]
    rows = fit_masses(e8.mass_ratios()[:3], 1e-5).peaks.set_index("level").loc[[1, 2, 3, 4, 6, 7]]
    assert np.all(abs(rows.intensity - exact) <= 2 * rows.intensity_error + 1e-5)
    assert np.all(rows.intensity_error[:4] < 0.1 * exact[:4])


@pytest.mark.slow
@pytest.mark.usefixtures("prebuilt")
@pytest.mark.parametrize("eta", [-0.27, -1.57, -2.66])
def test_the_shipped_peaks_hold_between_their_nodes(eta):
    lightest = isinglct.spectrum(eta).mass[0]
    for row in isinglct.resonances(eta).query("flag in ('ok', 'inelastic')").itertuples():
        node = peaks.resonance(row.level, eta)
        assert abs(node.ratio - row.mass / lightest) < 2 * np.hypot(
            node.ratio_error, row.mass_error / lightest
        )


def trial(random):
    """Whether the list is complete and precise, whether the fit warns, and its miss in bars."""
    eta, noise = random.uniform(-5, 2), random.choice([0.003, 0.01, 0.03])
    places = peaks.places(np.array([eta]), 20)
    masses, bars = (column[places.faint[:, 0] < 0.5, 0] for column in places[:2])
    count = np.sum(masses < masses[0] * random.choice([2, 3.3]))
    seen = np.arange(min(count, random.integers(3, 8)))
    if is_short := len(seen) > 3 and random.random() < 0.4:
        seen = np.delete(seen, random.integers(len(seen)))
    errors = noise * masses[seen]
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            fit = fit_masses(random.normal(masses[seen], np.hypot(errors, bars[seen])), errors)
        except isinglct.IsingError:
            return False, True, np.nan
    return noise == 0.003 and not is_short, bool(caught), abs(fit.eta - eta) / fit.eta_error


@pytest.mark.slow
def test_the_fits_that_do_not_warn_are_within_their_bars():
    random = np.random.default_rng(4)
    is_easy, warns, pulls = map(np.array, zip(*(trial(random) for _ in range(300)), strict=True))
    assert np.mean(pulls[~warns] < 2) >= 0.9
    assert np.mean(pulls[~warns] > 4) < 0.01
    assert np.median(pulls[~warns]) > 0.4
    assert np.mean(warns[is_easy]) < 0.5
