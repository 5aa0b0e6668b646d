"""The shipped table, against exact results, fresh calculations and its own smoothness."""

import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.optimize import curve_fit
from scipy.special import ai_zeros

import isinglct
from isinglct.equal_time.cutoff_series import CircleLevels
from isinglct.equal_time.weak_binding import weakly_bound
from isinglct.extrapolation.converged import COLUMNS
from isinglct.extrapolation.limit_point import LimitPoint
from isinglct.limits import LARGEST_ETA
from isinglct.pipeline.fingerprint import PACKAGE, imported_files
from isinglct.references import e8, free_fermion
from isinglct.references.mccoy_wu import SPONTANEOUS_MAGNETIZATION
from isinglct.vacuum.vev_table import vacuum_line
from isinglct.whole_line import table
from isinglct.whole_line.level import QUANTITIES
from project import ROOT

SIZES = st.one_of(st.just(LARGEST_ETA), st.floats(-100, 6).map(lambda x: 10**x), st.floats(0.01, 12))
ANY_ETA = st.builds(lambda size, sign: size * sign, SIZES, st.sampled_from([-1, 1]))


def test_at_zero_it_is_e8_although_the_fit_has_not_seen_those_masses():
    levels = isinglct.spectrum(0)
    exact = {
        "mass": e8.lightest_mass() * e8.mass_ratios()[:3],
        "c": e8.one_particle_c()[:3],
        "sigma": e8.magnetization() * abs(e8.AMPLITUDES[:3]),
    }
    for name, values in exact.items():
        # The exact amplitudes have eight digits.
        assert np.all(abs(levels[name] - values) < 2 * levels[f"{name}_error"] + 1e-8 * (name != "mass"))
    assert levels.mass_error.tolist() == pytest.approx([6e-11, 1.2e-8, 1e-4], rel=0.5, abs=0)


@given(ANY_ETA)
def test_every_row_is_whole_and_obeys_the_ward_identity(eta):
    levels = isinglct.spectrum(eta)
    assert list(levels.columns) == COLUMNS.split() and levels.level.tolist() == list(
        range(1, len(levels) + 1)
    )
    assert np.isfinite(levels.select_dtypes("number")).all(axis=None) and (
        levels.filter(like="error") > 0
    ).all(axis=None)
    assert levels.mass.is_monotonic_increasing and levels.mass.max() <= 2 * levels.mass[0]
    assert levels.c.sum() < 0.5 and (levels.sigma > 0).all() and (levels.epsilon < 0).all()
    theta = 15 * np.pi / 4 * levels.sigma + eta * levels.epsilon
    error = 15 * np.pi / 4 * levels.sigma_error + abs(eta) * levels.epsilon_error
    unit = 6 / (np.pi * levels.mass**4)
    bar = (
        levels.c_error
        + unit * (2 * abs(theta) + error) * error
        + 4 * levels.c * levels.mass_error / levels.mass
    )
    assert np.all(abs(unit * theta**2 - levels.c) < 1.5 * bar)


@given(ANY_ETA)
def test_the_place_of_an_eta_is_found_to_rounding(eta):
    place = vacuum_line().locate(np.array([eta]))
    assert place.alpha * place.vev == pytest.approx(eta**2, rel=1e-13)


@given(st.floats(3, 6).map(lambda x: 10**x))
def test_both_ends_are_free_fermions(size):
    above, below = isinglct.spectrum(size), isinglct.spectrum(-size)[:3]
    assert above.mass[0] == pytest.approx(size * (1 + free_fermion.MASS_SHIFT * size ** (-15 / 4)), rel=1e-11)
    assert (
        abs(above.sigma[0] - free_fermion.sigma_amplitude(size))
        < above.sigma_error[0]
        < 5e-6 * above.sigma[0]
    )
    assert isinglct.sigma_vev(size) == pytest.approx(free_fermion.magnetization(size), rel=5e-6)
    assert isinglct.susceptibility(size) == pytest.approx(free_fermion.magnetization(size), rel=2e-5)
    tension = 2 * SPONTANEOUS_MAGNETIZATION * size ** (1 / 8)
    binding = (tension**2 / size) ** (1 / 3) * -ai_zeros(3)[0]
    assert np.all(abs((below.mass - 2 * size) / binding - 1) < 0.1 * binding / size + 1e-6)
    limit = -np.pi * np.sqrt(2 * tension)
    assert np.all(abs(below.epsilon / limit - 1) < 2.1 * binding / size + 2 * below.epsilon_error / -limit)


def test_fresh_truncations_lie_within_their_bars_and_have_the_wider_ones(largest):
    """None of these η is a node."""
    etas = [0.83, 0.41, 0.07, -0.011, -0.77, -1.09, -1.9, -2.9, -6.2, -13.7, -28.1, -300]
    fresh = [largest.converged(eta).to_frame() for eta in etas]
    both = np.concatenate(
        [one.merge(isinglct.spectrum(one.eta[0]), on="level")[:20].to_records() for one in fresh]
    )
    for name in QUANTITIES:
        pulls = abs(both[f"{name}_x"] - both[f"{name}_y"]) / np.hypot(
            both[f"{name}_error_x"], both[f"{name}_error_y"]
        )
        # The manual's figures for values that the fit has not seen.
        assert pulls.max() < 3 and np.mean(pulls < 2) > 0.98 and 0.05 < np.median(pulls) < 0.7, name
        ratios = both[f"{name}_error_y"] / both[f"{name}_error_x"]
        # Only where Δmax = 48 misses by more than its bar may the table's be the wider. Two-quark bars are
        # the same in both, up to their interpolation.
        assert (
            np.all(ratios[pulls < 1] < 1.01) and np.median(ratios[both["method_y"] == "lightcone"]) < 0.3
        ), name


@pytest.mark.parametrize("eta", [-3.55, -3.75, -4.05, -4.9])
def test_a_meson_that_has_only_just_entered_the_basis_is_covered(largest, eta):
    fresh, shipped = LimitPoint.from_columns(largest.converged(eta).columns()), table.point(eta)
    for name in QUANTITIES:
        ours, theirs = fresh[name].at(slice(7)), shipped[name].at(slice(7))
        assert np.all(abs(ours.value - theirs.value) < 2 * np.hypot(ours.error, theirs.error)), name


@pytest.mark.parametrize("number", range(1, 7))
def test_a_level_has_no_step_and_no_kink(number):
    """At η = 0, at the ends of the quartic there, where the method changes, and at seeded η in between."""
    level = table.levels()[number - 1]
    etas = [0, -1e-3, 1e-3, -1, 1, -30, *level.switches, *np.random.default_rng(number).uniform(-8, 4, 40)]
    for eta in (eta for eta in etas if eta < min(level.threshold - 0.05, LARGEST_ETA)):
        step = 1e-5 * max(1, abs(eta))
        rows = table.columns(eta + step * np.arange(-2, 3), number)
        for name in QUANTITIES:
            values = rows[name][rows["level"] == number]
            assert abs(np.diff(values, 4)[0]) < 1e-12 * max(abs(values[2]), 1), (eta, name)


@pytest.mark.parametrize("number", range(2, 9))
def test_a_level_leaves_the_spectrum_at_twice_the_lightest_mass(number):
    threshold = table.levels()[number - 1].threshold
    before, after = (isinglct.spectrum(threshold + step) for step in (-1e-9, 1e-9))
    assert (len(before), len(after)) == (number, number - 1)
    last = before.iloc[-1]
    assert last.mass == pytest.approx(2 * before.mass[0], rel=1e-10) and last.flag == "near_threshold"
    assert last.sigma < 0.02 * before.sigma[0] and last.sigma < last.sigma_error


def test_equal_time_confirms_the_threshold_of_the_fourth_level():
    """The table has this level from the lightcone alone."""
    cutoffs, kappas = np.arange(12, 33, 4), {}
    for eta in (-1.1, -1.05):
        circles = [CircleLevels.solve(eta, length, cutoffs, 5) for length in (5.6, 6.4, 7.3)]
        lightest = circles[-1].limit("mass", 0)
        mass = weakly_bound(circles, 3, lightest).mass
        assert abs(mass.value - isinglct.spectrum(eta).mass[3]) < 2 * mass.error < 5e-3
        kappas[eta] = np.sqrt(1 - (mass.value / (2 * lightest.value)) ** 2)
    assert kappas[-1.1] > kappas[-1.05] > 0


@pytest.mark.parametrize("start", [None, -1, -0.1, 0, 0.5])
def test_scipys_default_fit_finds_eta_and_its_error(start):
    def lowest_two(_, eta):
        return isinglct.spectrum(eta).mass[:2].to_numpy()

    (eta,), covariance = curve_fit(lowest_two, [1, 2], [4.4049, 7.1273], start, [0.01, 0.01], True)
    # SciPy steps by 1.5e-8 η, which here moves a mass by a few units of its last place, each 9e-16.
    rounding = np.spacing(4.4) / (1.5e-8 * abs(eta) * 1.2)
    assert abs(eta) < 1e-5 and np.sqrt(covariance[0, 0]) == pytest.approx(0.00585, rel=min(rounding, 0.3))

    slopes = (lowest_two(0, -0.499) - lowest_two(0, -0.501)) / 0.002
    (eta,), covariance = curve_fit(lowest_two, [1, 2], lowest_two(0, -0.5), start, [0.01, 0.01], True)
    assert [eta, np.sqrt(covariance[0, 0])] == pytest.approx([-0.5, 0.01 / np.hypot(*slopes)], rel=1e-5)


def test_the_masses_near_zero_are_rounded_only_once():
    """No function of floats could give that fit better slopes."""
    steps = np.arange(60) * 3.7e-16
    masses = table.masses(7e-7 + steps, 2)
    for changes in masses - masses[:, :1]:
        assert abs(changes - np.polyval(np.polyfit(steps, changes, 1), steps)).max() < 0.6 * np.spacing(4.4)


def test_rows_say_their_method_and_a_grid_keeps_its_order():
    etas = [3, -50, 0, -9, 3]
    levels = isinglct.spectrum(etas)
    first = levels[levels.level == 1]
    assert first.eta.tolist() == etas
    assert first.method.tolist() == ["equal_time", "two_quark", "lightcone", "lightcone", "equal_time"]
    mesons = levels[levels.eta == -9]
    assert len(mesons) == 23 and set(mesons.flag[mesons.method == "two_quark"]) == {"two_fermion"}
    assert_allclose(mesons.mass, isinglct.spectrum(-9).mass, rtol=1e-14)
    assert abs(np.diff(mesons.mass, 3)[-6:]).max() < 2e-3


def test_the_table_is_small_and_needs_no_solver():
    assert (PACKAGE / "whole_line/table.json").stat().st_size < 200_000
    program = (
        "import isinglct, sys; isinglct.spectrum([-2, 3]); sys.exit('isinglct.lightcone' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program], cwd=ROOT / "src").returncode == 0


def test_the_rules_that_make_the_table_do_not_read_it():
    for name in ("line_response", "line_node", "equal_time_limit", "line_fit", "subspace"):
        readers = {PACKAGE / "vacuum/vev_table.py", PACKAGE / "whole_line/table.py"}
        assert not readers & imported_files(ROOT / f"scripts/{name}.py"), name
