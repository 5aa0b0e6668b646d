"""These tests follow the box and the absorber from the matrices to their stored form and their checks.

The numbers of the levels at each η, and the η at which a level meets a threshold, are snapshots of our own
results.
"""

from dataclasses import replace
from functools import cache, partial

import numpy as np
import pytest

import isinglct
from isinglct.checks import continuum as checks
from isinglct.checks import plan
from isinglct.continuum.absorber.method import Absorbed, solve_absorber
from isinglct.continuum.box.method import solve_box
from isinglct.continuum.box_spectra import BoxMatrices
from isinglct.continuum.circles.method import solve_circles
from isinglct.continuum.methods import Methods
from isinglct.continuum.rapidities import rapidity_range
from isinglct.continuum.resonance import ResonanceFlag
from isinglct.continuum.scattering import Scattering
from isinglct.continuum.soft_fermion import SoftFermion
from isinglct.continuum.verified import HIGHEST_BOX_ETA, LOWEST_ETA
from isinglct.equal_time.circle_phase import phase_points
from isinglct.errors import InputError
from isinglct.lightcone.basis import Basis
from isinglct.studies import scattering as studies


@pytest.fixture(scope="module")
def soft():
    return SoftFermion.build(Basis.build(48))


@pytest.fixture(scope="module")
def solve(largest, soft):
    """Return a function that gives the box's results at an η, with the absorber's resonances appended."""

    @cache
    def solved(eta, delta_max=48):
        matrices = BoxMatrices(largest.truncate(delta_max), soft)
        methods = Methods(partial(solve_box, matrices), partial(solve_absorber, matrices), solve_circles)
        return methods.scattering(eta)

    return solved


@pytest.fixture(scope="module")
def circle():
    return phase_points(-0.5, 7.0, 36)


def in_window(result):
    """Return the resonances below m1 + m2."""
    return [row for row in result.resonances if ResonanceFlag.INELASTIC not in row.flags]


def test_the_phase_is_that_of_equal_time_also_inside_a_resonance(solve, circle):
    result = solve(-0.5)
    ours = result.phase_columns(circle["rapidity"])
    differences = abs(ours["delta"] - circle["delta"])
    assert np.all(differences < np.minimum(0.04, 2 * np.hypot(ours["delta_error"], circle["delta_error"])))
    assert abs(circle["mu"] - result.level(4).mass).min() < result.level(4).width / 2


def test_a_narrow_peak_of_the_density_holds_the_weight_that_the_meson_has_in_one_truncation(largest, solve):
    """That weight is from the paper's method, which knows nothing of a box."""
    result = solve(-2.0, 44)
    state = largest.truncate(36).solve(-2.0)
    row = result.level(6)
    mu = row.mass + row.width / 2 * np.tan(np.linspace(-1.53, 1.53, 400))
    density = result.phase_columns(result.window.rapidity(mu))["rho_theta"]
    near = abs(state.masses - row.mass) < 0.3
    weight = np.sum(np.pi * state.masses[near] ** 4 * state.c[near] / 6)
    assert np.trapezoid(density, mu**2) == pytest.approx(weight, rel=0.06)


def test_the_mesons_above_the_window_follow_those_in_it_and_are_flagged(solve):
    result = solve(-2.0, 44)
    assert [row.level for row in result.resonances][:4] == [6, 7, 8, 9]
    assert np.all(np.diff([row.mass for row in result.resonances], 2) < 0)
    for row in result.resonances:
        assert (ResonanceFlag.INELASTIC in row.flags) == (row.mass > result.window.top)


def test_asking_for_a_stable_level_names_the_resonances(solve):
    with pytest.raises(InputError, match="use one of 6, 7"):
        solve(-2.0, 44).level(5)


def test_a_stored_result_gives_the_same_tables(solve, tmp_path):
    result = solve(-2.0, 44)
    np.savez(tmp_path / "point.npz", **result.to_arrays())
    with np.load(tmp_path / "point.npz", allow_pickle=False) as arrays:
        loaded = Scattering.from_arrays(arrays)
    assert loaded.resonances == result.resonances
    assert loaded.window == result.window
    np.testing.assert_array_equal(loaded.stable_masses, result.stable_masses)
    expected = result.phase_columns(result.rapidities(0.1))
    for name, column in loaded.phase_columns(loaded.rapidities(0.1)).items():
        np.testing.assert_allclose(column, expected[name], rtol=1e-9)


def test_the_tracks_list_each_level_once(solve):
    results = {-0.5: solve(-0.5)}
    stable, unstable = studies.track_rows(results)
    assert [*stable["level"], *unstable["level"]] == list(range(1, 4 + len(results[-0.5].resonances)))
    assert stable["mass_ratio"].max() < 2 < unstable["mass_ratio"].min()


def test_a_reference_phase_is_compared_only_where_the_lightcone_has_one(solve, circle):
    exact, points = studies.reference_rows({-0.5: solve(-0.5)}, [(-0.5, circle)])
    assert np.isnan(exact["difference"]).all()
    assert abs(points["difference"]).max() < 0.04
    assert set(studies.REFERENCE_COLUMNS.split()) <= exact.keys() & points.keys()


@pytest.mark.parametrize("eta", [HIGHEST_BOX_ETA, -0.7, -1.5, -2.2, LOWEST_ETA])
def test_the_allowed_rapidities_end_at_nine_tenths_of_the_window(largest, eta):
    first, second = largest.truncate(36).converged(eta).masses[:2]
    mu = 2 * first * np.cosh(rapidity_range(eta)[1] / 2)
    assert 0.87 < (mu - 2 * first) / (second - first) < 0.905


@pytest.fixture(scope="module")
def checked(solve):
    """Return the two arguments of the checks: the box's results, and the circles' phases."""
    results = {eta: solve(eta) for eta in plan.CONTINUUM_ETAS}
    circles = {eta: phase_points(eta, plan.PHASE_VOLUME, plan.PHASE_CUTOFF) for eta in plan.PHASE_ETAS}
    return results, circles


@pytest.mark.slow
def test_the_checks_pass(checked):
    assert [check.quantity for check in checks.compare(*checked) if not check.passed] == []


@pytest.mark.slow
@pytest.mark.parametrize("eta", [0.0, *plan.PHASE_ETAS])
def test_a_wrong_phase_fails_the_checks(checked, eta):
    results, circles = checked
    phase = results[eta].phase
    wrong = replace(results[eta], phase=replace(phase, smooth=1.05 * phase.smooth))
    assert not all(check.passed for check in checks.compare(results | {eta: wrong}, circles))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("start", "level"),
    [(-0.995, 4), (-1.055, 6), (-1.805, 5), (-1.815, 7), (-2.405, 8), (-2.455, 6), (-2.925, 9)],
)
def test_a_level_is_followed_through_a_threshold(solve, start, level):
    """It is listed throughout, as stable or not, and the phase is smooth up to a step of π."""
    results = [solve(start - 0.02 * step) for step in range(3)]
    for result in results:
        assert level <= len(result.stable_masses) or result.level(level).mass_error < 0.05
    phases = [result.phase_columns([0.35, 0.7]) for result in results]
    bend = phases[0]["delta"] - 2 * phases[1]["delta"] + phases[2]["delta"]
    assert np.all(abs(np.sin(bend)) < 2 * np.sqrt(6) * phases[1]["delta_error"])


@pytest.mark.slow
def test_the_golden_rule_is_the_same_on_both_sides_of_tc(solve):
    """Γ/η² has a term in η, so each side is continued to η = 0 along the line through two points."""

    def continued_from(eta):
        near = solve(eta).level(4).width / eta**2
        far = solve(2 * eta).level(4).width / (2 * eta) ** 2
        return 2 * near - far

    assert continued_from(0.05) == pytest.approx(continued_from(-0.05), rel=0.05)


@pytest.mark.slow
@pytest.mark.parametrize("eta", [1e-11, -1e-11, 1e-4, -1e-4, 0.01, -0.01])
def test_the_width_follows_the_golden_rule_down_to_zero(solve, eta):
    slope = (solve(0.05).level(4).width + solve(-0.05).level(4).width) / (2 * 0.05**2)
    row = solve(eta).level(4)
    assert abs(row.width - slope * eta**2) < 2 * row.width_error


@pytest.mark.slow
@pytest.mark.parametrize("eta", [HIGHEST_BOX_ETA, -0.33, -1.27, -2.08, LOWEST_ETA])
def test_an_odd_truncation_adds_nothing(solve, eta):
    assert solve(eta, 45).resonances == solve(eta, 44).resonances


@pytest.mark.slow
@pytest.mark.parametrize("eta", [HIGHEST_BOX_ETA, -0.33, -1.27, -2.08, LOWEST_ETA])
def test_the_smallest_truncation_agrees_with_the_default(solve, eta):
    for small, large in zip(in_window(solve(eta, 44)), in_window(solve(eta)), strict=True):
        assert abs(small.mass - large.mass) < 2 * small.mass_error
        assert abs(small.width - large.width) < 2 * np.hypot(small.width_error, large.width_error)


@pytest.mark.parametrize(
    "eta", [-1.022, *(pytest.param(eta, marks=pytest.mark.slow) for eta in (-1.019, -2.481, -2.479))]
)
def test_a_level_is_either_stable_or_a_resonance(solve, eta):
    levels = [*isinglct.spectrum(eta).level, *(row.level for row in in_window(solve(eta, 44)))]
    assert levels == list(range(1, len(levels) + 1))


@pytest.mark.slow
def test_the_bar_of_a_density_covers_a_sign_that_the_levels_leave_open(solve):
    small = solve(-2.97, 44).phase_columns([0.92, 0.93])
    large = solve(-2.97, 48).phase_columns([0.92, 0.93])
    assert np.all(abs(small["rho_theta"] - large["rho_theta"]) < 2 * small["rho_theta_error"])


@pytest.mark.parametrize(
    "eta", [-1.718, *(pytest.param(eta, marks=pytest.mark.slow) for eta in (-1.7, -1.74, -1.42, -1.54))]
)
def test_no_level_is_left_out_between_its_neighbours(solve, eta):
    result = solve(eta)
    levels = [row.level for row in result.resonances]
    assert levels == list(range(len(result.stable_masses) + 1, levels[-1] + 1))
    assert levels[-1] >= 9


def test_the_absorbers_stored_spectra_serve_the_fit_as_fresh_ones_do(largest, soft, solve):
    matrices = BoxMatrices(largest, soft)
    stored = {name: np.asarray(part) for name, part in solve_absorber(matrices, -0.5).to_arrays().items()}
    ours = solve_box(matrices, -0.5, Absorbed.from_arrays(stored).spectra)
    for row, fresh in zip(ours.resonances, solve(-0.5).resonances, strict=False):
        assert abs(row.width - fresh.width) < 0.01 * fresh.width_error
    assert len(ours.resonances) == 2
