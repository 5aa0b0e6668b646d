"""These tests hold the free energy against the published series, exact limits and its own derivatives."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import isinglct
from isinglct import thermodynamics
from isinglct.checks import volume as checks
from isinglct.references import e8
from isinglct.references.free_energy_series import series_free_energy
from isinglct.references.mccoy_wu import SPONTANEOUS_MAGNETIZATION
from isinglct.volume import free_energy
from isinglct.volume.thermodynamics import COLUMNS, thermodynamic_columns
from isinglct.volume.volume_tuning import TUNED

DERIVED = ["free_energy", "epsilon_vev", "specific_heat"]


def test_the_free_energy_agrees_with_the_published_series_within_two_bars():
    etas = [-1e6, -300, -20, -9, -6, -4, -0.7, -0.45, -0.3, -0.1, 0, 0.1, 0.3, 0.55, 1, 4, 6, 30, 1e6]
    rows = thermodynamics(etas)
    values, errors = np.transpose([series_free_energy(eta) for eta in etas])
    pulls = abs(rows.free_energy - values) / np.hypot(rows.free_energy_error, errors)
    assert pulls.max() < 2
    assert np.sum(pulls > 0.3) >= 4


def test_the_bars_are_small():
    assert thermodynamics(np.linspace(-6, 0, 121)).free_energy_error.max() < 1e-7
    assert thermodynamics(np.linspace(0, 6, 121)).free_energy_error.max() < 3e-5


def test_the_critical_values_are_the_exact_and_the_published_ones():
    """The last two are 2πΦ_1 and −2Φ_2, with the Φ_n of references/vev_series.py."""
    (row,) = thermodynamics(0).to_dict("records")
    expected = [-15 / 16 * e8.magnetization(), -2 * np.pi * 0.31881012489061, -2 * 0.110886196683]
    for name, value in zip(DERIVED, expected, strict=True):
        assert abs(row[name] - value) < 2 * row[f"{name}_error"] < 1e-5
    assert row["correlation_length"] == pytest.approx(1 / e8.lightest_mass(), rel=1e-9)


@pytest.mark.parametrize("switch", [-TUNED.series_reach, 0, TUNED.series_reach])
def test_nothing_jumps_where_the_method_or_the_phase_changes(switch):
    rows = thermodynamics([switch - 1e-12, switch + 1e-12])
    for name in DERIVED:
        assert abs(rows[name].diff()[1]) < 2 * np.linalg.norm(rows[f"{name}_error"])


@given(st.floats(-3, 3).map(lambda m: round(m, 6)), st.floats(0.1, 5), st.sampled_from([-1, 1]))
def test_the_columns_are_derivatives_of_the_free_energy_in_the_users_units(m, size, sign):
    """The differences have an error of order step², and a step across a switch of methods adds its jump."""
    h = sign * size
    step = 1e-2 * size
    by_m = thermodynamics(m=m + step * np.array([-1, 0, 1]), h=h)
    by_h = thermodynamics(m=m, h=h + step * np.array([-1, 0, 1]))
    for rows, name, factor, derivative in [
        (by_m, "free_energy", -2 * np.pi, "epsilon_vev"),
        (by_m, "epsilon_vev", 1 / (2 * np.pi), "specific_heat"),
        (by_h, "free_energy", -1, "sigma_vev"),
        (by_h, "sigma_vev", 1, "susceptibility"),
    ]:
        slope = (rows[name][2] - rows[name][0]) / (2 * step)
        assert factor * slope == pytest.approx(rows[derivative][1], rel=2e-3, abs=2e-3)


@pytest.mark.parametrize("m", [-3.0, 3.0])
def test_a_vanishing_field_leaves_onsagers_logarithm(m):
    (row,) = thermodynamics(m=m, h=-1e-9).itertuples()
    assert row.free_energy == pytest.approx(m**2 * np.log(m**2) / (8 * np.pi), abs=1e-8)
    assert row.specific_heat == pytest.approx(-(np.log(m**2) + 3) / (4 * np.pi), abs=1e-8)
    spontaneous = SPONTANEOUS_MAGNETIZATION * abs(m) ** (1 / 8) if m < 0 else 0
    assert row.sigma_vev == pytest.approx(-spontaneous, abs=1e-8)
    assert row.correlation_length == pytest.approx(1 / 6 if m < 0 else 1 / 3, rel=1e-5)


def test_a_long_list_gives_what_each_point_gives_alone():
    etas = np.linspace(-7, 7, 601)
    assert_allclose(thermodynamics(etas)[DERIVED][::150], thermodynamics(etas[::150])[DERIVED], rtol=1e-13)


def test_no_point_gives_an_empty_table_with_its_columns():
    assert list(thermodynamics([])) == list(thermodynamics(1)) == COLUMNS.split()


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        ({"m": -1, "h": 0}, "two values: give a small field"),
        ({"eta": 2e6}, "out of range"),
        ({}, "either eta"),
    ],
)
def test_bad_input(arguments, advice):
    with pytest.raises(isinglct.IsingError, match=advice):
        thermodynamics(**arguments)


def test_the_checks_pass():
    assert [check for check in checks.of_thermodynamics(thermodynamic_columns) if not check.passed] == []


def test_the_checks_notice_an_integral_that_is_wrong_by_a_ten_thousandth(monkeypatch):
    right = free_energy._scaling_function
    free_energy.from_series(np.zeros(1))
    monkeypatch.setattr(free_energy, "_scaling_function", lambda etas: right(etas).times(1.0001))
    failed = [check.quantity for check in checks.of_thermodynamics(thermodynamic_columns) if not check.passed]
    assert [quantity[:21] for quantity in failed] == [
        f"free energy at eta {eta}" for eta in ("-6", "6", "0.")
    ]
