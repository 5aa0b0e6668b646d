import re
from dataclasses import replace

import numpy as np
import pytest

from isinglct.checks import algorithms, magnetization, paper
from isinglct.checks.check import E8, Check, bar_size
from isinglct.vacuum.response_table import CRITICAL_OFFSET, RESPONSE
from project import ROOT


def test_nan_fails():
    assert not Check("anything", np.nan, 1, 1, E8).passed


@pytest.mark.parametrize(
    ("group", "name"),
    [(paper, "sigma"), (paper, "mass_log"), (algorithms, "sigma"), (algorithms, "mass_finite")],
)
def test_a_slightly_wrong_matrix_fails(paper_size, group, name):
    wrong = replace(paper_size, **{name: getattr(paper_size, name) * (1 + 1e-4)})
    assert not all(check.passed for check in group.compare(wrong))


def test_a_stored_table_that_differs_from_its_recomputation_fails():
    g, errors = np.transpose([*RESPONSE, (1 / 15, 1e-12)])
    rest_frame = {-1.5: {"sigma_vev": [1.462386], "sigma_vev_error": [2e-6]}}

    def failed(g):
        response = {"g": g, "g_error": errors, "offset": [CRITICAL_OFFSET], "offset_error": [1e-7]}
        return [check.quantity for check in magnetization.compare(response, rest_frame) if not check.passed]

    assert failed(g) == []
    (name,) = failed(g + errors * (np.arange(len(g)) == 5))
    assert "recomputing" in name
    assert "<sigma> at eta 0, from the spontaneous magnetization" in failed(g * (1 + 1e-6))


def test_a_bar_fails_from_either_side():
    assert [bar_size("anything", bar, "1e-6").passed for bar in (3e-7, 1e-6, 3e-6)] == [False, True, False]


def test_every_claim_of_a_check_is_a_figure_of_the_manual():
    """A check allows twice its claim, so no tolerance can drift away from what the manual says."""
    manual = " ".join(path.read_text(encoding="utf-8") for path in ROOT.glob("docs/*.md"))
    quoted = set(re.findall(r"\d(?:\.\d)?e-\d+", manual))
    for path in (ROOT / "src/isinglct/checks").glob("*.py"):
        assert set(re.findall(r'"(\d(?:\.\d)?e-\d+)"', path.read_text(encoding="utf-8"))) <= quoted, path.name
