"""These tests hold the levels on a circle against exact limits, the infinite volume and deeper cutoffs."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import isinglct
from isinglct import finite_volume
from isinglct.checks import volume as checks
from isinglct.references import circle_levels
from isinglct.volume.circle_limit import COLUMNS, circle_columns, depth_limit
from isinglct.volume.circle_ranges import longest_length
from isinglct.volume.followed import followed_levels, ranks_by_overlap
from isinglct.volume.thermodynamics import thermodynamic_columns
from isinglct.whole_line import table


def pulls(rows, name, expected, error=0.0):
    return abs(np.asarray((rows[name] - expected) / np.hypot(rows[f"{name}_error"], error)))


@pytest.mark.parametrize(("m", "momentum"), [(-2.0, 1), (2.0, 0)])
def test_a_vanishing_field_leaves_free_fermions_in_the_users_units(m, momentum):
    rows = finite_volume(m=m, h=1e-9, length=1.3, momentum=momentum, levels=8)
    assert pulls(rows, "energy", circle_levels.free_energies(m, 1.3, momentum, 8)).max() < 1
    assert rows.energy_error.max() < 1e-9


def test_the_shortest_circle_has_the_conformal_levels_of_both_parities():
    rows = finite_volume(0, 1e-8, levels=20)
    assert pulls(rows, "energy", circle_levels.conformal_energies(1e-8, 0, 20)).max() < 1
    # σ has two descendants of level 3 on each side. Of their four products, one is odd.
    dimensions = (rows.gap * 1e-8 / (2 * np.pi)).round(3)
    assert sorted(rows.parity[dimensions == 6.125]) == [-1, 1, 1, 1]
    assert rows.weight[rows.parity < 0].eq(0).all()


def test_the_weights_on_a_short_circle_are_those_of_the_conformal_correlator():
    """⟨σσ⟩ on a cylinder has the weight L (2π/L)^(1/4) (1/8)_n (1/8)_m/(n! m!) at the levels n and m."""
    length = 1e-4
    rows = finite_volume(0, length, momentum=[0, 1], levels=2).query("level == 1")
    assert_allclose(rows.weight, length * (2 * np.pi / length) ** (1 / 4) * np.array([1, 1 / 8]), rtol=1e-6)


def test_a_moving_particle_has_the_energy_and_the_weight_of_the_infinite_volume():
    (particle,) = isinglct.spectrum(1).query("level == 1").itertuples()
    rows = finite_volume(1, 7, momentum=[-2, 6], levels=1)
    energies = np.hypot(particle.mass, 2 * np.pi * rows.momentum / 7)
    assert pulls(rows, "gap", energies, particle.mass_error).max() < 2
    assert pulls(rows, "weight", particle.sigma**2 / energies).max() < 2
    assert (rows.gap_error / rows.gap).max() < 1e-3
    assert (rows.level.tolist(), rows.parity.tolist()) == ([1, 1], [0, 0])


@pytest.mark.parametrize("eta", [-8, 0, 1e6])
def test_the_longest_circle_has_the_lightest_mass_and_a_longer_one_is_refused(eta):
    length = longest_length(eta)
    rows = finite_volume(eta, length, levels=2)
    lightest = isinglct.spectrum(eta)[:1]
    assert pulls(rows[1:], "gap", lightest.mass[0], lightest.mass_error[0]) < 2
    assert rows.gap_error[1] < 3e-3 * rows.gap[1]
    with pytest.raises(isinglct.IsingError, match=f"too long .* at most {length:.4g}"):
        finite_volume(eta, 1.01 * length)


def test_the_false_vacuum_is_listed_with_the_opposite_magnetization():
    rows = finite_volume(m=-4, h=-1, length=2.5, levels=3)
    vev = isinglct.sigma_vev(-4)
    # The field's second order moves the two vacua alike, and its third is 0.1%.
    assert rows.gap[1] == pytest.approx(2 * 2.5 * 1.3578383 * 4 ** (1 / 8), rel=2e-3)
    assert_allclose(rows.magnetization[:2], [-vev, vev], rtol=2e-2)


def test_other_units_scale_every_column():
    unit = 2.5
    plain = finite_volume(-1, 2, levels=3)
    scaled = finite_volume(m=-unit, h=unit ** (15 / 8), length=2 / unit, levels=3)
    for name, dimension in {"gap": 1, "magnetization": 1 / 8, "weight": -3 / 4, "gap_error": 1}.items():
        assert_allclose(scaled[name], plain[name] * unit**dimension, rtol=1e-2 if "error" in name else 1e-6)
    assert_allclose(scaled.energy, unit * (plain.energy + 2 * np.log(unit) / (4 * np.pi)), rtol=1e-6)


def test_the_bars_cover_a_deeper_cutoff_and_are_not_idle():
    usual = circle_columns(-0.7, 8.5, 0, 6, list(range(5, 14)))
    deeper = circle_columns(-0.7, 8.5, 0, 6, list(range(10, 19)))
    misses = [
        abs(usual[name] - deeper[name])[1:] / usual[f"{name}_error"][1:]
        for name in ("gap", "magnetization", "weight")
    ]
    assert 0.3 < np.max(misses) < 2


def test_levels_that_change_places_are_not_mixed_up():
    """On this circle the lightest meson begins above the false vacuum, and ends below it."""
    meson, false_vacuum = followed_levels(-9.0, 5.76115, 0, 3, list(range(8, 17)))[1:3]
    assert np.sign(meson.gaps - false_vacuum.gaps)[[0, -1]].tolist() == [1, -1]
    assert np.all(meson.magnetizations > 0)
    rows = finite_volume(-9, 5.76115, levels=3)
    assert pulls(rows[1:2], "gap", isinglct.spectrum(-9).mass[0]) < 2
    assert rows.gap_error.max() < (rows.gap[2] - rows.gap[1]) / 3
    assert np.sign(rows.magnetization).tolist() == [1, 1, -1]


def test_a_long_circle_has_the_free_energy_and_the_masses_within_two_bars():
    rows = finite_volume(-1.3, 6.5, levels=3)
    vacuum = isinglct.thermodynamics(-1.3)
    particles = isinglct.spectrum(-1.3)[:2]
    assert pulls(rows[:1], "energy", 6.5 * vacuum.free_energy, 6.5 * vacuum.free_energy_error) < 2
    assert pulls(rows[:1], "magnetization", vacuum.sigma_vev, vacuum.sigma_vev_error) < 2
    assert pulls(rows[1:], "gap", particles.mass.to_numpy(), particles.mass_error.to_numpy()).max() < 2


@given(st.permutations(range(5)), st.permutations(range(5)))
def test_any_reordering_of_the_levels_is_undone(first, second):
    vectors = np.linalg.qr(np.random.default_rng(0).standard_normal((9, 5)))[0].T
    ranks, overlaps = ranks_by_overlap([vectors[first], -vectors[second], vectors])
    assert ranks.tolist() == [np.argsort(first).tolist(), np.argsort(second).tolist(), list(range(5))]
    assert_allclose(overlaps, [[-1] * 5, [-1] * 5, [1] * 5])


def test_a_jump_that_no_series_explains_widens_the_bar():
    depths = np.arange(8, 17)
    smooth = 1 + (17 / (2 * depths + 1)) ** 2.75 * np.exp(3 / depths)
    value, error = depth_limit(smooth, depths, 2.75, 1e-9)
    assert abs(value - 1) < error < 0.01
    assert depth_limit(smooth + 0.3 * (depths > 12), depths, 2.75, 1e-9).error > 10 * error


def test_no_circle_gives_an_empty_table_with_its_columns():
    assert list(finite_volume([], 1)) == list(finite_volume(0, 1, levels=1)) == COLUMNS.split()


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        ({"eta": 0}, "give the length"),
        ({"eta": 0, "length": -1}, "positive number"),
        ({"eta": 0, "length": np.nan}, "positive number"),
        ({"eta": 0, "length": 1e-9}, "too short"),
        ({"m": 0, "h": 2 ** (15 / 8), "length": 7}, "at most 6,"),
        ({"m": 1, "h": 0, "length": 1}, "give a small field"),
        ({"eta": 0, "length": 1, "momentum": 0.5}, "whole number of 2 pi/length"),
        ({"eta": 0, "length": 1, "momentum": [0, 9]}, "-8 to 8"),
        ({"eta": 0, "length": 1, "levels": 21}, "from 1 to 20"),
        ({"eta": 0, "length": 1, "levels": "all"}, "from 1 to 20"),
    ],
)
def test_bad_input(arguments, advice):
    with pytest.raises(isinglct.IsingError, match=advice):
        finite_volume(**arguments)


def test_the_checks_pass_and_notice_energies_that_are_wrong_by_a_thousandth():
    def stretched(eta, length, momentum, count):
        columns = circle_columns(eta, length, momentum, count)
        solved[eta, length, momentum, count] = columns
        return columns | {name: 1.001 * columns[name] for name in ("energy", "gap")}

    def verdicts(circles):
        rows = [
            *checks.of_circles(circles),
            *checks.of_long_circles(circles, thermodynamic_columns, table.point),
        ]
        return {check.passed for check in rows}

    solved = {}
    assert verdicts(stretched) == {False}
    assert verdicts(lambda *circle: solved[circle]) == {True}
