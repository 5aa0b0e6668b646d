from dataclasses import replace

import numpy as np
import pytest

from isinglct.checks import algorithms, magnetization, paper
from isinglct.checks.check import Check
from isinglct.response_table import CRITICAL_OFFSET, RESPONSE


def test_nan_fails():
    assert not Check("anything", np.nan, 1, 1, "").passed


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
