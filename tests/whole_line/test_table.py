"""These tests hold the shipped table to exact results, to fresh calculations and to its own smoothness."""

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
FIT_STARTS = [None, -1, -0.1, 0, 0.5]
HUGE_SIZES = st.floats(3, 6).map(lambda x: 10**x)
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
        rounding = 0 if name == "mass" else 1e-8
        assert np.all(abs(levels[name] - values) < 2 * levels[f"{name}_error"] + rounding)


def test_the_bars_at_zero_keep_their_size():
    """The sizes are a snapshot of our own result."""
    assert isinglct.spectrum(0).mass_error.tolist() == pytest.approx([6e-11, 1.2e-8, 1e-4], rel=0.5, abs=0)


@given(ANY_ETA)
def test_the_levels_at_any_eta_are_a_valid_spectrum(eta):
    levels = isinglct.spectrum(eta)
    assert_rows_are_whole(levels)
    assert_values_are_physical(levels)
    assert_ward_identity_holds(levels, eta)


def assert_rows_are_whole(levels):
    assert list(levels.columns) == COLUMNS.split()
    assert levels.level.tolist() == list(range(1, len(levels) + 1))
    assert np.isfinite(levels.select_dtypes("number")).all(axis=None)
    assert (levels.filter(like="error") > 0).all(axis=None)


def assert_values_are_physical(levels):
    assert levels.mass.is_monotonic_increasing
    assert levels.mass.max() <= 2 * levels.mass[0]
    assert levels.c.sum() < 0.5
    assert (levels.sigma > 0).all()
    assert (levels.epsilon < 0).all()


def assert_ward_identity_holds(levels, eta):
    """Assert that c = 6 Θ²/(π m⁴), with the amplitude Θ = 15π/4 σ + η ε."""
    theta = 15 * np.pi / 4 * levels.sigma + eta * levels.epsilon
    theta_error = 15 * np.pi / 4 * levels.sigma_error + abs(eta) * levels.epsilon_error
    unit = 6 / (np.pi * levels.mass**4)
    error_from_theta = unit * (2 * abs(theta) + theta_error) * theta_error
    error_from_mass = 4 * levels.c * levels.mass_error / levels.mass
    bar = levels.c_error + error_from_theta + error_from_mass
    assert np.all(abs(unit * theta**2 - levels.c) < 1.5 * bar)


@given(ANY_ETA)
def test_the_point_of_an_eta_is_found_to_rounding(eta):
    point = vacuum_line().locate(np.array([eta]))
    assert point.alpha * point.vev == pytest.approx(eta**2, rel=1e-13)


@given(HUGE_SIZES)
def test_far_above_tc_it_is_a_free_fermion(eta):
    (level,) = isinglct.spectrum(eta).itertuples()
    assert level.mass == pytest.approx(eta * (1 + free_fermion.MASS_SHIFT * eta ** (-15 / 4)), rel=1e-11)
    assert abs(level.sigma - free_fermion.sigma_amplitude(eta)) < level.sigma_error < 5e-6 * level.sigma
    assert isinglct.sigma_vev(eta) == pytest.approx(free_fermion.magnetization(eta), rel=5e-6)
    assert isinglct.susceptibility(eta) == pytest.approx(free_fermion.magnetization(eta), rel=2e-5)


@given(HUGE_SIZES)
def test_far_below_tc_it_has_mccoy_and_wus_mesons(size):
    below = isinglct.spectrum(-size)[:3]
    tension = 2 * SPONTANEOUS_MAGNETIZATION * size ** (1 / 8)
    binding = (tension**2 / size) ** (1 / 3) * -ai_zeros(3)[0]
    assert np.all(abs((below.mass - 2 * size) / binding - 1) < 0.1 * binding / size + 1e-6)
    limit = -np.pi * np.sqrt(2 * tension)
    assert np.all(abs(below.epsilon / limit - 1) < 2.1 * binding / size + 2 * below.epsilon_error / -limit)


@pytest.fixture(scope="module")
def fresh_and_shipped(largest):
    """Return the levels from Δmax = 48 beside the table's, at η of which none is a node."""
    records = []
    for eta in (0.83, 0.41, 0.07, -0.011, -0.77, -1.09, -1.9, -2.9, -6.2, -13.7, -28.1, -300):
        fresh = largest.converged(eta).to_frame()
        both = fresh.merge(isinglct.spectrum(eta), on="level", suffixes=("_fresh", "_shipped"))
        records.append(both[:20].to_records())
    return np.concatenate(records)


def pulls_of(both, name):
    """Return the differences of the fresh and the shipped values, in their combined bars."""
    bars = np.hypot(both[f"{name}_error_fresh"], both[f"{name}_error_shipped"])
    return abs(both[f"{name}_fresh"] - both[f"{name}_shipped"]) / bars


@pytest.mark.parametrize("name", QUANTITIES)
def test_fresh_truncations_lie_within_their_bars(fresh_and_shipped, name):
    """The limits are the manual's figures for values that the fit has not seen."""
    pulls = pulls_of(fresh_and_shipped, name)
    assert pulls.max() < 3
    assert np.mean(pulls < 2) > 0.98
    assert 0.05 < np.median(pulls) < 0.7


@pytest.mark.parametrize("name", QUANTITIES)
def test_fresh_truncations_have_the_wider_bars(fresh_and_shipped, name):
    ratios = fresh_and_shipped[f"{name}_error_shipped"] / fresh_and_shipped[f"{name}_error_fresh"]
    # Only where Δmax = 48 misses by more than its bar may the table's be the wider.
    assert np.all(ratios[pulls_of(fresh_and_shipped, name) < 1] < 1.01)
    # Two-quark bars are the same in both, up to their interpolation.
    assert np.median(ratios[fresh_and_shipped["method_shipped"] == "lightcone"]) < 0.3


@pytest.mark.parametrize("eta", [-3.55, -3.75, -4.05, -4.9])
def test_a_meson_that_has_only_just_entered_the_basis_is_covered(largest, eta):
    fresh = LimitPoint.from_columns(largest.converged(eta).columns())
    shipped = table.point(eta)
    for name in QUANTITIES:
        ours = fresh[name].at(slice(7))
        theirs = shipped[name].at(slice(7))
        assert np.all(abs(ours.value - theirs.value) < 2 * np.hypot(ours.error, theirs.error)), name


@pytest.mark.parametrize("number", range(1, 7))
def test_a_level_has_no_step_and_no_kink(number):
    """This looks at η = 0, at the ends of the quartic there, where the method changes, and in between."""
    level = table.levels()[number - 1]
    etas = [0, -1e-3, 1e-3, -1, 1, -30, *level.switches, *np.random.default_rng(number).uniform(-8, 4, 40)]
    stable_etas = [eta for eta in etas if eta < min(level.threshold - 0.05, LARGEST_ETA)]
    for eta in stable_etas:
        step = 1e-5 * max(1, abs(eta))
        rows = table.columns(eta + step * np.arange(-2, 3), number)
        for name in QUANTITIES:
            values = rows[name][rows["level"] == number]
            assert abs(np.diff(values, 4)[0]) < 1e-12 * max(abs(values[2]), 1), (eta, name)


@pytest.mark.parametrize("number", range(2, 9))
def test_a_level_leaves_the_spectrum_at_twice_the_lightest_mass(number):
    threshold = table.levels()[number - 1].threshold
    before = isinglct.spectrum(threshold - 1e-9)
    after = isinglct.spectrum(threshold + 1e-9)
    assert len(before) == number
    assert len(after) == number - 1
    last = before.iloc[-1]
    assert last.mass == pytest.approx(2 * before.mass[0], rel=1e-10)
    assert last.flag == "near_threshold"
    assert last.sigma < 0.02 * before.sigma[0]
    assert last.sigma < last.sigma_error


def test_equal_time_confirms_the_threshold_of_the_fourth_level():
    """The table has this level from the lightcone alone."""
    cutoffs = np.arange(12, 33, 4)
    kappas = {}
    for eta in (-1.1, -1.05):
        circles = [CircleLevels.solve(eta, length, cutoffs, 5) for length in (5.6, 6.4, 7.3)]
        lightest = circles[-1].limit("mass", 0)
        mass = weakly_bound(circles, 3, lightest).mass
        assert abs(mass.value - isinglct.spectrum(eta).mass[3]) < 2 * mass.error < 5e-3
        kappas[eta] = np.sqrt(1 - (mass.value / (2 * lightest.value)) ** 2)
    assert kappas[-1.1] > kappas[-1.05] > 0


def lowest_two(_, eta):
    """Return m1 and m2, as a model for `curve_fit`."""
    return isinglct.spectrum(eta).mass[:2].to_numpy()


def fit_eta(masses, start):
    """Return η and its error from SciPy's default fit to m1 and m2, each with the error 0.01."""
    (eta,), covariance = curve_fit(lowest_two, [1, 2], masses, start, [0.01, 0.01], absolute_sigma=True)
    return eta, np.sqrt(covariance[0, 0])


@pytest.mark.parametrize("start", FIT_STARTS)
def test_scipys_default_fit_finds_the_e8_point(start):
    """The masses are the exact ones, and the error 0.00585 is a snapshot of our own result."""
    eta, error = fit_eta([4.4049, 7.1273], start)
    # SciPy steps by 1.5e-8 η, which here moves a mass by a few units of its last place, each 9e-16.
    rounding = np.spacing(4.4) / (1.5e-8 * abs(eta) * 1.2)
    assert abs(eta) < 1e-5
    assert error == pytest.approx(0.00585, rel=min(rounding, 0.3))


@pytest.mark.parametrize("start", FIT_STARTS)
def test_scipys_default_fit_finds_an_eta_below_tc_and_its_error(start):
    eta, error = fit_eta(lowest_two(0, -0.5), start)
    slopes = (lowest_two(0, -0.499) - lowest_two(0, -0.501)) / 0.002
    assert eta == pytest.approx(-0.5, rel=1e-5)
    assert error == pytest.approx(0.01 / np.hypot(*slopes), rel=1e-5)


def test_the_masses_near_zero_are_rounded_only_once():
    """No function of floats could give a fit better slopes."""
    steps = np.arange(60) * 3.7e-16
    masses = table.masses(7e-7 + steps, 2)
    for changes in masses - masses[:, :1]:
        straight_line = np.polyval(np.polyfit(steps, changes, 1), steps)
        assert abs(changes - straight_line).max() < 0.6 * np.spacing(4.4)


GRID = [3, -50, 0, -9, 3]


@pytest.fixture(scope="module")
def on_the_grid():
    return isinglct.spectrum(GRID)


def test_a_grid_keeps_its_order(on_the_grid):
    assert on_the_grid.query("level == 1").eta.tolist() == GRID


def test_rows_say_their_method(on_the_grid):
    methods = on_the_grid.query("level == 1").method.tolist()
    assert methods == ["equal_time", "two_quark", "lightcone", "lightcone", "equal_time"]


def test_an_eta_has_the_same_masses_in_a_grid_as_alone(on_the_grid):
    assert_allclose(on_the_grid.query("eta == -9").mass, isinglct.spectrum(-9).mass, rtol=1e-14)


def test_two_quarks_continue_the_tower_of_mesons_smoothly(on_the_grid):
    """The count of 23 is a snapshot of our own result."""
    mesons = on_the_grid.query("eta == -9")
    assert len(mesons) == 23
    assert set(mesons.flag[mesons.method == "two_quark"]) == {"two_fermion"}
    assert abs(np.diff(mesons.mass, 3)[-6:]).max() < 2e-3


def test_the_table_is_small():
    assert (PACKAGE / "whole_line/table.json").stat().st_size < 200_000


def test_reading_the_table_imports_no_solver():
    program = (
        "import isinglct, sys; isinglct.spectrum([-2, 3]); sys.exit('isinglct.lightcone' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program], cwd=ROOT / "src").returncode == 0


def test_the_rules_that_make_the_table_do_not_read_it():
    for name in ("line_response", "line_node", "equal_time_limit", "line_fit", "subspace"):
        readers = {PACKAGE / "vacuum/vev_table.py", PACKAGE / "whole_line/table.py"}
        assert not readers & imported_files(ROOT / f"scripts/{name}.py"), name
