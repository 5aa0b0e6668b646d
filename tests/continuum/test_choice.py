"""These tests hold the manual and the methods to the one function that says which method serves an η."""

import re
import subprocess
import sys

import pytest

from isinglct.continuum.choice import methods_at
from isinglct.continuum.methods import Methods
from isinglct.errors import InputError
from project import ROOT

_STEP = 1e-9


def rows_of_the_manual():
    """Yield the lowest and the highest η of each row of the manual's table, and the methods that it names."""
    opening, *_ = (ROOT / "docs/resonances.md").read_text(encoding="utf-8").split("\n## ")
    for line in opening.splitlines():
        if not line.startswith(("| below ", "| from ", "| above ")):
            continue
        span, *methods = [cell.strip() for cell in line.strip("|").split("|")]
        ends = [float(number) for number in re.findall(r"-?[\d.]+", span.replace("−", "-"))]
        lowest = -1e6 if span.startswith("below") else ends[0]
        highest = 1e6 if span.startswith("above") else ends[-1]
        # A border belongs to the side that is nearer to η = 0.
        lowest = lowest + _STEP if lowest > 0 else lowest
        highest = highest - _STEP if highest < 0 else highest
        yield lowest, highest, methods


def test_the_manual_names_the_method_that_serves_each_eta():
    rows = list(rows_of_the_manual())
    assert len(rows) == 5
    for lowest, highest, named in rows:
        for eta in (lowest, highest):
            assert [method or "none" for method in methods_at(eta)] == named, eta


def test_the_choice_needs_no_scipy():
    code = "import sys, isinglct.continuum.choice; sys.exit('scipy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_a_window_that_no_method_serves_is_refused():
    methods = Methods(box=pytest.fail, absorber=pytest.fail, circles=pytest.fail)
    with pytest.raises(InputError, match="use -3 or more"):
        methods.window(-3.5)
