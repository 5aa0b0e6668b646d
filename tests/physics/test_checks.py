from dataclasses import replace

import numpy as np
import pytest

from isinglct.checks import algorithms, paper
from isinglct.checks.check import Check


def test_nan_fails():
    assert not Check("anything", np.nan, 1, 1, "").passed


@pytest.mark.parametrize(
    ("group", "name"),
    [(paper, "sigma"), (paper, "mass_log"), (algorithms, "sigma"), (algorithms, "mass_finite")],
)
def test_a_slightly_wrong_matrix_fails(paper_size, group, name):
    wrong = replace(paper_size, **{name: getattr(paper_size, name) * (1 + 1e-4)})
    assert not all(check.passed for check in group.compare(wrong))
