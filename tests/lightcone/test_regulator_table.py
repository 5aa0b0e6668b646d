"""These tests cover the table of regulators: unknown names, fallbacks, and the cost of importing it."""

import os
import subprocess
import sys

import pytest

import isinglct
from isinglct.lightcone.regulator import REGULATORS, Regulator, Xi, check_regulator_fits, find_xi


def add_regulator(monkeypatch, xi, fallback):
    """Add the regulator "trial", which always gives this result and needs Δmax ≥ 8."""
    monkeypatch.setitem(REGULATORS, "trial", Regulator(lambda *_: xi, fallback, 8, "a trial"))


@pytest.mark.parametrize("eta", [0, -1])
def test_an_unknown_name_is_an_error(paper_size, eta):
    with pytest.raises(isinglct.IsingError, match="unknown regulator 'golden'"):
        find_xi(paper_size, eta, 1.5, "golden")


def test_an_entry_in_the_table_is_all_that_a_regulator_needs(paper_size, monkeypatch):
    add_regulator(monkeypatch, Xi(7.0, "trial"), fallback=None)
    assert find_xi(paper_size, -1, 1.5, "trial") == (7.0, "trial")


def test_a_regulator_that_finds_nothing_hands_over_to_its_fallback(paper_size, monkeypatch):
    add_regulator(monkeypatch, None, fallback="matched")
    assert find_xi(paper_size, -1, 1.5, "trial") == find_xi(paper_size, -1, 1.5, "matched")


def test_finding_nothing_without_a_fallback_is_an_error(paper_size, monkeypatch):
    add_regulator(monkeypatch, None, fallback=None)
    with pytest.raises(isinglct.IsingError, match="the trial regulator finds no xi"):
        find_xi(paper_size, -1, 1.5, "trial")


def test_too_small_a_basis_is_refused_with_the_fix(monkeypatch):
    add_regulator(monkeypatch, None, fallback="matched")
    check_regulator_fits("trial", 8)
    with pytest.raises(isinglct.IsingError, match="use at least 8, or the matched regulator"):
        check_regulator_fits("trial", 7)


def test_the_table_can_be_read_without_scipy():
    program = "import sys, isinglct.lightcone.regulator; sys.exit('scipy' in sys.modules)"
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
    subprocess.run([sys.executable, "-c", program], env=environment, check=True)
