"""These tests compare the form factors at Δmax = ∞ with E8, with each other, and with the free fermion."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import isinglct
from isinglct.numerics.estimate import Estimate
from isinglct.particles.circle_form_factor import CircleSetup
from isinglct.particles.pole_series import PoleSeries, evenly_in_z
from isinglct.particles.rows import EqualTimeFormFactor
from isinglct.references import e8, e8_pairs, free_fermion

pytestmark = pytest.mark.usefixtures("prebuilt")


def pulls(ours, theirs, name):
    return abs(ours[name] - theirs[name]) / np.hypot(ours[f"{name}_error"], theirs[f"{name}_error"])


def test_the_exact_couplings_are_those_of_the_s_matrix():
    """g = 2 sin(u) Γ, where the S-matrix has the residue Γ² at the rapidity iu."""
    angles = np.pi * np.array([2 / 3, 2 / 5, 1 / 15])
    for level, u in enumerate(angles[:2], 1):
        others = angles[angles != u]
        residue = 2 * np.tan(u) * np.prod(np.tan((u + others) / 2) / np.tan((u - others) / 2))
        assert e8_pairs.cubic_coupling(level) == pytest.approx(2 * np.sin(u) * abs(residue) ** 0.5, rel=1e-6)


@pytest.mark.parametrize("levels", [(1, 1), (2, 1), (2, 2)])
def test_the_bars_cover_e8_and_are_not_idle(levels):
    s = -np.geomspace(0.01, 20, 15)
    ours = isinglct.form_factor(0, s, levels)
    misses = abs(ours.form_factor - e8_pairs.matrix_element(*levels, s)) / ours.form_factor_error
    assert 0.02 < misses.max() < 2


def test_the_lightest_particle_of_e8():
    row = isinglct.lightest_particle(0).iloc[0]
    assert row.slope == pytest.approx(e8_pairs.slope(), rel=1e-5)
    assert row.g111 == pytest.approx(e8_pairs.cubic_coupling(1), rel=1e-4)
    assert abs(row.g112 - e8_pairs.cubic_coupling(2)) < 2 * row.g112_error < 0.1 * row.g112


@pytest.mark.parametrize("eta", [-5, 0.5, 3])
def test_at_no_transfer_the_form_factor_is_the_mass_squared(eta):
    row = isinglct.form_factor(eta, 0).iloc[0]
    assert abs(row.form_factor - 1) <= 2 * row.form_factor_error < 1e-3


def test_nothing_jumps_where_the_method_changes():
    etas = (0.5, 0.5 + 1e-9)
    below, above = (isinglct.form_factor(eta, [-0.1, -1, -3, -5]) for eta in etas)
    assert (below.method[0], above.method[0]) == ("lightcone", "equal_time")
    assert pulls(below, above, "form_factor").max() < 1
    below, above = (isinglct.lightest_particle(eta) for eta in etas)
    assert max(pulls(below, above, name)[0] for name in ("slope", "g111")) < 1


def test_below_tc_the_lightcone_agrees_with_equal_time_to_the_fifth_digit():
    on_circle = EqualTimeFormFactor.solve(-0.25, CircleSetup(length=25.0, depth=16))
    ours = isinglct.form_factor(-0.25, on_circle.s)
    assert_allclose(ours.form_factor, on_circle.values.value, rtol=0, atol=1e-5)


def test_far_above_tc_it_is_the_free_fermion_and_the_row_says_that_level_2_is_absent():
    s = np.array([-5, -1, -0.1])
    assert_allclose(isinglct.form_factor(1e6, s).form_factor, np.sqrt(1 - s / 4), rtol=1e-12)
    row = isinglct.lightest_particle(20).iloc[0]
    assert abs(row.g111 - free_fermion.cubic_coupling(20)) < 2 * row.g111_error < 0.08 * row.g111
    assert np.isnan(row.g112)
    assert row.flag == "no_level_2"


def test_a_coupling_that_cannot_be_fixed_is_flagged():
    row = isinglct.lightest_particle(-5).iloc[0]
    assert np.isnan(row.g112)
    assert "g112_unresolved" in row.flag


def test_a_heavy_level_at_a_large_transfer_is_flagged_with_the_range():
    with pytest.warns(isinglct.AccuracyWarning, match="down to s = -5"):
        rows = isinglct.form_factor(-0.5, [-5, -5.1], levels=(1, 3))
    assert rows.flag.tolist() == ["ok", "unverified"]


def test_the_form_factor_has_no_unit():
    in_units = isinglct.form_factor(s=-1, m=0, h=-3.0)
    assert in_units.form_factor[0] == isinglct.form_factor(0, -1).form_factor[0]
    assert list(in_units.columns[-2:]) == ["m", "h"]


@given(st.integers(0, 2**32 - 1))
def test_the_series_finds_the_pole_of_e8_in_noisy_values(seed):
    s = evenly_in_z(-6.0, 24)
    errors = np.full(len(s), 1e-6)
    noisy = e8_pairs.matrix_element(1, 1, s) + np.random.default_rng(seed).normal(0, errors)
    residue = PoleSeries(s, Estimate(noisy, errors), e8.mass_ratios()[:3]).residue(1)
    assert abs(residue.value - e8_pairs.pole_residue(1)) < 4 * residue.error < 0.01 * abs(residue.value)


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        ({"eta": -5.01, "s": -1}, "-5 or more"),
        ({"eta": 0, "s": 0.1}, "-20 <= s <= 0"),
        ({"eta": 0, "s": np.nan}, "-20 <= s <= 0"),
        ({"eta": 1, "s": -5.1}, "-5 <= s <= 0"),
        ({"eta": 0}, "give the momentum transfers"),
        ({"eta": 0, "s": -1, "levels": (1, 4)}, "from 1 to 3"),
        ({"eta": 1, "s": -1, "levels": (1, 2)}, "eta <= 0.5"),
        ({"eta": 0, "s": -1, "levels": (0, 1)}, "count from 1"),
    ],
)
def test_what_was_not_verified_is_refused_with_the_range(arguments, advice):
    with pytest.raises(isinglct.IsingError, match=advice):
        isinglct.form_factor(**arguments)
