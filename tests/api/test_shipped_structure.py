"""These tests hold the shipped table of S to fresh and exact results, and fit whole curves with it."""

import tracemalloc
import warnings
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.optimize import curve_fit

import isinglct
from isinglct import AccuracyWarning, structure_factor
from isinglct.checks.structure import exact_structure
from isinglct.continuum.broadening import Profile
from isinglct.continuum.instrument import Instrument
from isinglct.continuum.shipped import nodes
from isinglct.continuum.shipped import table as shipped_table
from isinglct.continuum.weights import spectral_weights
from isinglct.references import e8, free_fermion
from isinglct.references.mccoy_wu import SPONTANEOUS_MAGNETIZATION
from isinglct.whole_line import table

pytestmark = pytest.mark.filterwarnings("error::isinglct.AccuracyWarning")
M1 = e8.lightest_mass()
EVERY_NODE = [*nodes.ABSORBER_ETAS[1:], *nodes.CIRCLE_ETAS[:-1]]


def lightest(eta):
    return table.point(eta).mass.value[0]


def curve(eta, operator="sigma", **options):
    """S from 1.9 to 2.55·m1, which is within the reach at every η above −20."""
    unit = lightest(eta)
    omega = unit * np.linspace(1.9, 2.55, 27)
    return structure_factor(0, omega, eta, resolution=0.1 * unit, operator=operator, **options)


def test_the_table_is_small_and_has_its_format_and_nodes():
    path = Path(shipped_table.__file__).with_suffix(".npz")
    assert path.stat().st_size < 2e6
    assert np.load(path)["format"] == nodes.FORMAT
    assert shipped_table.nodes_of("absorber").etas.tolist() == nodes.ABSORBER_ETAS
    assert shipped_table.nodes_of("circles").etas.tolist() == nodes.CIRCLE_ETAS


@pytest.mark.usefixtures("prebuilt")
@pytest.mark.parametrize(
    "eta", [-0.675, pytest.param(-2.45, marks=pytest.mark.slow), pytest.param(0.625, marks=pytest.mark.slow)]
)
@pytest.mark.parametrize("operator", ["sigma", "epsilon", "theta"])
def test_between_two_nodes_it_is_a_fresh_s_within_the_bars(eta, operator):
    shipped = curve(eta, operator)
    fresh = curve(eta, operator, delta_max=48)
    pulls = abs(shipped.s - fresh.s) / np.hypot(shipped.s_error, fresh.s_error)
    assert pulls.max() < 2


@pytest.mark.parametrize("eta", [-2.45, -0.675, 0.1375, 0.625, 4.5])
def test_between_two_nodes_the_bars_of_sigma_are_a_few_percent(eta):
    rows = curve(eta)
    assert 0.001 < rows.s_error.sum() / rows.s.sum() < 0.05


@pytest.mark.parametrize("eta", [-3.05, -3.55, -3.95])
def test_at_its_finest_resolution_the_tower_of_mesons_is_that_of_two_quarks(eta):
    unit = lightest(eta)
    instrument = Instrument(np.zeros(1), unit * np.linspace(1.9, 3.25, 200), 0.03 * unit, "gaussian", "sigma")
    ours = instrument.structure_factor(shipped_table.shipped_weights(eta))
    theirs = instrument.structure_factor(spectral_weights(eta, None))
    pulls = abs(ours.value - theirs.value) / np.hypot(ours.error, theirs.error)
    assert np.mean(pulls < 2) > 0.95


@given(st.sampled_from(EVERY_NODE))
def test_the_slope_in_eta_is_the_same_on_both_sides_of_a_node(eta):
    """A fit differentiates with such steps, so a jump, a kink or rounding would each mislead it."""
    scale = max(abs(eta), 1)
    below, here, above = (curve(eta + step * scale).s for step in (-1e-7, 0, 1e-7))
    assert_allclose(here - below, above - here, rtol=0, atol=1e-2 * abs(above - here).max())


@pytest.mark.parametrize("level", [2, 3, 4, 6, 8])
def test_nothing_jumps_where_a_level_leaves_the_spectrum(level):
    threshold = table.levels()[level - 1].threshold
    below, above = (curve(threshold + step).s for step in (-1e-6, 1e-6))
    assert_allclose(below, above, rtol=0, atol=1e-4 * above.max())


@pytest.mark.parametrize("eta", [50, 400, 1e6])
def test_far_above_tc_it_is_the_free_fermions(eta):
    rows = curve(eta, "theta").iloc[12:-6]
    exact = 4 * np.pi * free_fermion.theta_density(eta, rows.omega)
    assert_allclose(rows.s, exact, rtol=0.01)


def test_three_fermions_leak_into_a_wide_resolution_within_the_bars():
    """Their form factor is s̄ m^(1/8) times the tanh of half of each difference of rapidities."""
    mass = 100.0
    step = 0.02
    a, b = np.meshgrid(*2 * [np.arange(step / 2, 3, step)])
    mu = mass * np.sqrt(3 + 2 * (np.cosh(a) + np.cosh(b) + np.cosh(a + b)))
    amplitudes = (
        SPONTANEOUS_MAGNETIZATION * mass ** (1 / 8) * np.tanh(a / 2) * np.tanh(b / 2) * np.tanh((a + b) / 2)
    )
    weights = amplitudes**2 * (step / (2 * np.pi)) ** 2
    exact = np.sum(2 * np.pi * weights / mu * Profile("gaussian", 50.0).at(280 - mu))
    ours = structure_factor(0, 280, mass, resolution=50).iloc[0]
    assert abs(ours.s - exact) < 2 * ours.s_error


def test_two_kinks_leak_into_a_wide_resolution_within_the_bars():
    """Their form factor is s̄ m^(1/8) tanh(θ/2)."""
    mass = 1e4
    step = 1e-3
    theta = np.arange(step / 2, 4, step)
    mu = 2 * mass * np.cosh(theta / 2)
    weights = (SPONTANEOUS_MAGNETIZATION * mass ** (1 / 8) * np.tanh(theta / 2)) ** 2 * step / (2 * np.pi)
    exact = np.sum(2 * np.pi * weights / mu * Profile("gaussian", 5e3).at(2e4 - mu))
    ours = structure_factor(0, 2e4, -mass, resolution=5e3).iloc[0]
    assert ours.s == pytest.approx(exact, rel=0.02)
    assert abs(ours.s - exact) < ours.s_error


@pytest.mark.parametrize("eta", [-50, -5, -1, 0.27, 3])
def test_an_estimate_is_finite_with_wide_bars_and_changes_nothing_within_the_reach(eta):
    omega = lightest(eta) * np.array([1, 3.5, 5, 50, 1e4])
    settings = {"resolution": 0.2 * lightest(eta)}
    guessed = structure_factor(0, omega, eta, beyond="estimate", **settings)
    with pytest.warns(AccuracyWarning, match="NaN"):
        known = structure_factor(0, omega, eta, **settings)
    assert guessed.s[0] == known.s[0]
    assert (guessed.s[1:] > 0).all()
    assert (guessed.s_error[1:] >= 0.5 * guessed.s[1:]).all()


@pytest.mark.parametrize("shape", ["gaussian", "lorentzian"])
def test_a_resolution_for_each_energy_is_that_of_single_calls(shape):
    omega = [4.4, 9.0, 10.5, 12.0]
    widths = [0.05, 0.3, 1.0, 0.4]
    together = structure_factor([0, 1], omega, -0.1, resolution=widths, shape=shape)
    for energy, width in zip(omega, widths, strict=True):
        alone = structure_factor([0, 1], energy, -0.1, resolution=width, shape=shape)
        assert_allclose(together.s[together.omega == energy], alone.s, rtol=1e-3)


@pytest.mark.parametrize("width", [0.003, 0.01, 0.03, 0.05, 0.1])
@pytest.mark.parametrize("ratio", [1.989, 2.002, 2.405, 2.956])
def test_e8s_lines_and_threshold_are_within_the_bars_or_warned_of(width, ratio):
    omega = np.array([ratio * M1])
    with warnings.catch_warnings(record=True, action="always") as caught:
        ours = structure_factor(0, omega, 0, resolution=width * M1, operator="theta")
    is_covered = abs(ours.s - exact_structure(omega, Profile("gaussian", width * M1))) < 2 * ours.s_error
    assert is_covered[0] or "use a resolution of" in str(caught[0].message)


def test_the_resolution_that_a_warning_names_gives_no_warning():
    with pytest.warns(AccuracyWarning, match="use a resolution of") as caught:
        structure_factor(0, 14.1765, 0, resolution=0.01)
    named = float(str(caught[0].message).split()[-3])
    assert structure_factor(0, 14.1765, 0, resolution=named).s[0] > 0


def test_a_stable_peak_takes_any_resolution_above_the_bar_of_its_place():
    assert structure_factor(0, M1, 0, resolution=1e-5).s[0] > 1e4
    with pytest.warns(AccuracyWarning, match="use a resolution of"):
        structure_factor(0, lightest(1.5), 1.5, resolution=1e-7)


def test_a_grid_that_can_miss_a_peak_and_a_meshgrid_are_warned_of():
    with pytest.warns(AccuracyWarning, match="a peak may fall between"):
        structure_factor(0, np.arange(0, 9, 0.1), -1, resolution=0.02)
    with pytest.warns(AccuracyWarning, match="meshgrid"):
        structure_factor(*np.meshgrid([0, 1], [4, 5]), 0, resolution=0.5)


def test_far_from_every_peak_s_is_zero():
    assert structure_factor(0, 1, 0, resolution=0.1).s[0] == 0


def test_the_arrays_that_are_made_on_the_way_do_not_grow_with_the_momenta():
    def peak_bytes(momenta):
        tracemalloc.start()
        structure_factor(np.linspace(0, 3, momenta), np.linspace(9, 12, 20), 0, resolution=0.3)
        _, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return peak

    assert peak_bytes(640) < 1.5 * peak_bytes(64)


def model(omega, m, h, scale, operator="sigma"):
    rows = structure_factor(0, omega, m=m, h=h, resolution=0.8, operator=operator, beyond="estimate")
    return scale * rows.s.to_numpy()


@pytest.mark.parametrize(("m", "h"), [(-1.0, 1.1), (0.8, 0.9)])
def test_curve_fit_recovers_the_couplings_from_a_start_that_is_a_fifth_off(m, h):
    omega = np.linspace(2, 14, 120)
    truth = np.array([m, h, 3.0])
    clean = model(omega, *truth)
    noise = np.full(len(omega), 0.005 * clean.max())
    data = clean + np.random.default_rng(1).normal(0, noise)
    found, covariance = curve_fit(model, omega, data, truth * [1.2, 0.8, 1.2], noise, absolute_sigma=True)
    assert (abs(found - truth) < 3 * np.sqrt(np.diag(covariance))).all()
    assert_allclose(found, truth, rtol=0.05)


def test_curve_fit_finds_the_critical_point_in_the_exact_spectrum_of_e8():
    omega = np.linspace(2, 12, 100)
    clean = exact_structure(omega, Profile("gaussian", 0.8))
    noise = np.full(len(omega), 0.005 * clean.max())
    data = clean + np.random.default_rng(2).normal(0, noise)

    def of_theta(omega, m, h, scale):
        return model(omega, m, h, scale, "theta")

    found, covariance = curve_fit(of_theta, omega, data, [-0.2, 0.8, 1.2], noise, absolute_sigma=True)
    assert (abs(found - [0, 1, 1]) < 3 * np.sqrt(np.diag(covariance))).all()
    assert isinglct.spectrum(m=found[0], h=found[1]).mass[0] == pytest.approx(M1, rel=1e-3)
