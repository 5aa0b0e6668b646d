"""These tests compare `resonances` and `phase_shift` with exact results and with the laws of scaling."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from isinglct import phase_shift, resonances
from isinglct.api import continuum
from isinglct.api import spectrum as spectrum_api
from isinglct.continuum.scattering import PHASE_COLUMNS, RESONANCE_COLUMNS
from isinglct.errors import AccuracyWarning, InputError
from isinglct.references import e8, e8_pairs, e8_phase

pytestmark = [
    pytest.mark.usefixtures("prebuilt"),
    pytest.mark.filterwarnings("error::isinglct.AccuracyWarning"),
]


def test_at_the_integrable_point_the_phase_is_the_exact_one():
    table = phase_shift(0, np.linspace(0.2, 1.4, 25))
    assert list(table) == PHASE_COLUMNS.split()
    assert np.all(abs(table.delta - e8_phase.phase(table.rapidity)) < 2 * table.delta_error)
    assert table.delta_error.max() < 0.01


def test_at_the_integrable_point_both_densities_are_the_exact_ones():
    table = phase_shift(0, np.linspace(0.2, 1.4, 25))
    lightest = e8.lightest_mass()
    exact = lightest**2 * e8_pairs.pair_density(table.mu.to_numpy() / lightest)
    # With no mass term, Θ is (15π/4) σ.
    for name, density in (("rho_theta", exact), ("rho_sigma", exact / (15 * np.pi / 4) ** 2)):
        assert np.all(abs(table[name] - density) < 2 * table[f"{name}_error"])
        assert np.median(table[f"{name}_error"] / density) < 0.01


def test_the_fourth_particle_is_stable_at_the_integrable_point():
    table = resonances(0)
    assert list(table) == RESONANCE_COLUMNS.split()
    row = next(table.itertuples())
    assert (row.level, row.flag) == (4, "zero_width")
    assert row.mass == pytest.approx(e8.lightest_mass() * e8.mass_ratios()[3], rel=1e-5)
    assert row.width <= row.width_error < 2e-5


def test_a_narrow_resonance_is_a_breit_wigner_step_and_peak_that_the_default_grid_resolves():
    row = resonances(-2).iloc[0]
    table = phase_shift(-2)
    near = table[abs(table.mu - row.mass) < 20 * row.width]
    background = near.delta - np.arctan(2 * (near.mu - row.mass) / row.width)
    assert np.ptp(background[abs(near.mu - row.mass) < 3 * row.width]) < 0.05
    assert len(near) > 10
    assert np.diff(near.delta).max() < 0.6
    assert abs(near.mu[near.rho_theta.idxmax()] - row.mass) < row.width / 2


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(power=st.integers(-3, 3), sign=st.sampled_from([-1, 1]))
def test_each_column_scales_with_its_dimension(power, sign):
    """A unit of 2^(8k) keeps η exact, up to the rounding of 8/15."""
    h = sign * 2.0 ** (15 * power)
    unit = abs(h) ** (8 / 15)
    powers = {
        "mass": 1,
        "width": 1,
        "mu": 1,
        "time_delay": -1,
        "rho_theta": 2 * 2 - 2,
        "rho_sigma": 2 / 8 - 2,
    }
    for function in (resonances, phase_shift):
        plain = function(-2)
        scaled = function(m=-2 * unit, h=h)
        for name in plain.columns.drop("flag", errors="ignore"):
            plain[name] = plain[name] * unit ** powers.get(name.removesuffix("_error"), 0)
        expected = plain.assign(m=-2 * unit, h=h)
        pd.testing.assert_frame_equal(scaled, expected, check_dtype=False, rtol=1e-12, atol=0)


def test_every_rapidity_is_used_at_every_point():
    table = phase_shift([0, -2], [0.7, 0.4])
    assert table[["eta", "rapidity"]].to_numpy().tolist() == [[0, 0.7], [0, 0.4], [-2, 0.7], [-2, 0.4]]
    assert phase_shift(-2, 0.4).delta.item() == pytest.approx(table.delta.iloc[-1])


def test_rounding_at_zero_and_an_odd_truncation_change_nothing():
    pd.testing.assert_frame_equal(resonances([1e-15, -1e-15], delta_max=49), resonances([0, 0]))


@pytest.mark.slow
def test_a_phase_that_may_be_off_by_pi_comes_with_a_warning():
    """The shipped table has the threshold of level 4 at this η."""
    with pytest.warns(AccuracyWarning, match="up to pi"):
        phase_shift(-1.02, 0.5)


def test_no_points_give_an_empty_table_with_all_columns():
    assert list(resonances([])) == RESONANCE_COLUMNS.split()
    assert list(phase_shift(m=[], h=1)) == [*PHASE_COLUMNS.split(), "m", "h"]


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        ({"eta": [-1, -3.11]}, "use -3 or more"),
        ({"eta": -3.01}, "use -3 or more"),
        ({"eta": 2e6}, "1e.?0?6"),
        ({"m": -1, "h": 0.01}, "for m = -1 and h = 0.01.*use -3 or more"),
        ({"eta": np.nan}, "finite number"),
        ({"eta": "-1"}, "real number"),
        ({"eta": -1, "m": 1, "h": 1}, "either eta"),
        ({}, "either eta"),
        ({"m": -1, "h": 0}, "free fermion"),
        ({"eta": -1, "delta_max": 43}, "use 44 to 60"),
        ({"eta": -1, "delta_max": np.int64(101)}, "use 44 to 60"),
        ({"eta": -1, "delta_max": 48.0}, "whole number"),
        ({"eta": -1, "rapidity": 0.1}, "use 0.2 to 1.23"),
        ({"eta": [0, -3], "rapidity": [0.5, 1.0]}, "eta = -3: use 0.2 to 0.93"),
        ({"eta": -1, "rapidity": np.nan}, "use 0.2 to 1.23"),
        ({"eta": -1, "rapidity": 0.5j}, "real number"),
    ],
)
def test_bad_input_is_refused_before_any_work(monkeypatch, arguments, advice):
    """The limits in the advice are the verified ranges of continuum/verified.py and rapidities.py."""
    for module, name in ((spectrum_api, "built"), (continuum, "methods")):
        monkeypatch.setattr(module, name, lambda *_: pytest.fail("the work began"))
    functions = [phase_shift] if "rapidity" in arguments else [phase_shift, resonances]
    for function in functions:
        with pytest.raises(InputError, match=advice):
            function(**arguments)
