"""These tests show what follows from the data that each group of checks declares."""

import subprocess
import sys

import pytest

from isinglct.checks import registry
from isinglct.checks.check import E8, Check
from isinglct.checks.data import DATA, Datum
from isinglct.pipeline import verdict
from isinglct.pipeline.fingerprint import PACKAGE, imported_files
from project import ROOT


def test_a_failure_bears_on_the_tables_of_all_that_its_group_reads():
    assert registry.bears_on(lambda response, rest_frame: []) == "magnetization response equal_time_limit"


def test_a_failure_of_a_group_that_reads_the_matrices_bears_on_everything():
    assert registry.bears_on(lambda response, hamiltonian: []) == verdict.EVERYTHING


def test_the_rule_needs_only_the_inputs_that_some_group_reads(monkeypatch):
    monkeypatch.setattr(registry, "GROUPS", [lambda basis, hamiltonian: [], lambda sigma, shipped_levels: []])
    assert registry.rule_inputs() == ["basis", "matrices", "stress"]


def test_a_datum_is_loaded_once_for_all_groups(monkeypatch):
    loads = []

    def load(files):
        loads.append(files)
        return 1.0

    def group(number):
        yield Check("one", number, 1.0, 0.0, E8)

    monkeypatch.setitem(DATA, "number", Datum(load, ["numbers"]))
    monkeypatch.setattr(registry, "GROUPS", [group, group])
    rows = list(registry.rows({"files": ["a file"], "delta_max": 36}))
    assert [(row["passed"], row["bears_on"]) for row in rows] == [(True, "numbers")] * 2
    assert loads == [["a file"]]


def test_a_group_that_names_an_unknown_datum_is_refused():
    with pytest.raises(KeyError, match="reads misspelt: add that to DATA"):
        registry._group(lambda misspelt: [])


def test_the_declarations_load_without_scipy_or_pandas():
    program = (
        "import sys; from isinglct.checks import registry; registry.rule_inputs();"
        "sys.exit('scipy' in sys.modules or 'pandas' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program], cwd=ROOT / "src").returncode == 0


def test_the_fingerprint_of_the_script_covers_every_module_of_checks():
    """A module that no group imports fails this too."""
    assert set(PACKAGE.glob("checks/*.py")) <= imported_files(ROOT / "scripts/tables/checks.py")
