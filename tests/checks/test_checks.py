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


def test_nan_fails():
    assert not Check("anything", np.nan, 1, 1, E8).passed


@pytest.mark.parametrize(
    ("group", "name"),
    [
        (paper, "sigma"),
        (paper, "mass_log"),
        *(pytest.param(algorithms, name, marks=pytest.mark.slow) for name in ("sigma", "mass_finite")),
    ],
)
def test_a_slightly_wrong_matrix_fails(paper_size, group, name):
    wrong = replace(paper_size, **{name: getattr(paper_size, name) * (1 + 1e-4)})
    assert not all(check.passed for check in group.compare(wrong))


@pytest.fixture(scope="module")
def fresh(largest):
    converged = {eta: largest.converged(eta).columns() for eta in (0.5, -2.0)}
    at_rest = {eta: rest_frame_limit(eta, 28) for eta in (-1.5, *plan.FAR_ABOVE_ETAS)}
    return limit_points(converged), limit_points(at_rest)


def failed(checks):
    return {check.quantity for check in checks if not check.passed}


def test_a_wrong_susceptibility_fails(paper_size, fresh):
    response, name = (
        response_columns(paper_size.truncate(28)),
        "<sigma> at eta 0, from the spontaneous magnetization",
    )
    pull = "the table's susceptibility against the lightcone, in error bars"
    wrong = response | {"g": response["g"] * (1 + 1e-4)}
    assert pull in failed(whole_line.compare(*fresh, wrong)) - failed(whole_line.compare(*fresh, response))
    assert name in failed(magnetization.compare(wrong, fresh[1]))


@pytest.mark.parametrize(("level", "quantity"), [(0, 0), (1, 1), (2, 2), (4, 3)])
def test_a_table_that_differs_from_fresh_values_fails(fresh, monkeypatch, level, quantity):
    name = f"the table's {QUANTITIES[quantity]} against lightcone, in error bars"
    assert name not in failed(whole_line.against_levels("lightcone", fresh[0], E8))
    levels = deepcopy(table.levels())
    levels[level].curve.coefficients[:, quantity] *= 1 + 10.0 ** (level - 6)
    monkeypatch.setattr(table, "levels", lambda: levels)
    assert name in failed(whole_line.against_levels("lightcone", fresh[0], E8))


def test_no_check_is_tighter_than_the_bars_of_what_it_compares():
    assert within_bars("anything", 1 + 9e-6, 1, E8, 3e-6, 4e-6).passed
    assert not within_bars("anything", 1 + 2e-5, 1, E8, 3e-6, 4e-6).passed
    assert all_within_bars(
        "anything", [1e-5, 1e-2], E8, [3e-6, 3e-3], [4e-6, 4e-3]
    ).computed == pytest.approx(2)


def test_the_table_passes_beside_a_rough_equal_time(paper_size, fresh):
    """Its ⟨σ⟩ at η = 2 is far rougher than the table's, and knows it."""
    checks = list(whole_line.compare(*fresh, response_columns(paper_size.truncate(28))))
    assert not {name for name in failed(checks) if "equal time" in name}
    assert {check.source.reference for check in checks} == {"same_method", "exact"}
