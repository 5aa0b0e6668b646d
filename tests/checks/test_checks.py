"""These tests show that the checks fail on a small fault, and pass within the bars of what they compare."""

from copy import deepcopy
from dataclasses import replace

import numpy as np
import pytest

from isinglct.checks import algorithms, magnetization, paper, plan, whole_line
from isinglct.checks.check import E8, Check, all_within_bars, within_bars
from isinglct.equal_time.infinite_volume import rest_frame_limit
from isinglct.extrapolation.ladder import response_columns
from isinglct.extrapolation.limit_point import limit_points
from isinglct.whole_line import table
from isinglct.whole_line.level import QUANTITIES


def failed(checks):
    """Return the names of the checks that have failed."""
    return {check.quantity for check in checks if not check.passed}


@pytest.fixture(scope="module")
def converged(largest):
    return limit_points({eta: largest.converged(eta).columns() for eta in (0.5, -2.0)})


@pytest.fixture(scope="module")
def rest_frame():
    """Return equal-time levels from a low cutoff, which are rough."""
    return limit_points({eta: rest_frame_limit(eta, 28) for eta in (-1.5, *plan.FAR_ABOVE_ETAS)})


@pytest.fixture(scope="module")
def response(paper_size):
    return response_columns(paper_size.truncate(28))


@pytest.fixture(scope="module")
def wrong_response(response):
    return response | {"g": response["g"] * (1 + 1e-4)}


@pytest.fixture(scope="module")
def checks_of_the_table(converged, rest_frame, response):
    return list(whole_line.compare(table.point, converged, rest_frame, response))


def test_nan_fails():
    assert not Check("anything", np.nan, 1, 1, E8).passed


def test_two_values_may_differ_by_three_of_their_combined_bars():
    # The bars 3e-6 and 4e-6 combine to 5e-6.
    assert within_bars("anything", 1 + 9e-6, 1, E8, 3e-6, 4e-6).passed
    assert not within_bars("anything", 1 + 2e-5, 1, E8, 3e-6, 4e-6).passed


def test_each_of_many_differences_is_measured_in_its_own_bars():
    check = all_within_bars("anything", [1e-5, 1e-2], E8, [3e-6, 3e-3], [4e-6, 4e-3])
    assert check.computed == pytest.approx(2)


@pytest.mark.parametrize(
    ("group", "name"),
    [
        (paper, "sigma"),
        (paper, "mass_log"),
        pytest.param(algorithms, "sigma", marks=pytest.mark.slow),
        pytest.param(algorithms, "mass_finite", marks=pytest.mark.slow),
    ],
)
def test_a_slightly_wrong_matrix_fails(paper_size, group, name):
    wrong = replace(paper_size, **{name: getattr(paper_size, name) * (1 + 1e-4)})
    assert not all(check.passed for check in group.compare(wrong))


def test_a_wrong_susceptibility_disagrees_with_the_table(
    converged, rest_frame, wrong_response, checks_of_the_table
):
    name = "the table's susceptibility against the lightcone, in error bars"
    assert name not in failed(checks_of_the_table)
    assert name in failed(whole_line.compare(table.point, converged, rest_frame, wrong_response))


def test_a_wrong_susceptibility_misses_the_e8_magnetization(wrong_response):
    name = "<sigma> at eta 0, from the spontaneous magnetization"
    assert name in failed(magnetization.against_known_values(wrong_response))


@pytest.mark.parametrize(("level", "quantity"), [(0, 0), (1, 1), (2, 2), (4, 3)])
def test_a_table_that_differs_from_fresh_values_fails(converged, monkeypatch, level, quantity):
    name = f"the table's {QUANTITIES[quantity]} against lightcone, in error bars"
    assert name not in failed(whole_line.against_levels(table.point, "lightcone", converged, E8))
    levels = deepcopy(table.levels())
    levels[level].curve.coefficients[:, quantity] *= 1 + 10.0 ** (level - 6)
    monkeypatch.setattr(table, "levels", lambda: levels)
    assert name in failed(whole_line.against_levels(table.point, "lightcone", converged, E8))


def test_the_table_passes_beside_a_rough_equal_time(checks_of_the_table):
    """Equal time's ⟨σ⟩ at η = 2 is far rougher than the table's, and its bar says so."""
    assert not {name for name in failed(checks_of_the_table) if "equal time" in name}


def test_no_check_of_the_table_claims_another_method(checks_of_the_table):
    assert {check.source.reference for check in checks_of_the_table} == {"same_method", "exact"}
