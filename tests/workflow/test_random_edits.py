"""Whatever a user does, a table is that of a clean run, or the run says that it is not.

For a longer search: ISINGLCT_SEEDS=20 pytest -m slow tests/workflow/test_random_edits.py
"""

import os
import random
import shutil

import numpy as np
import pytest
from numpy.testing import assert_allclose

from project import ROOT, SPECTRUM, Project, named_outdated

TARGETS = (SPECTRUM, "results/tables/regulator.csv")
SETTINGS = {
    "delta_max": [[8], [12], [8, 10], [8, 10, 12]],
    "eta": [[0, -1, -2], [-1], [-1, -3]],
    "regulator": [["goldilocks"], ["matched"], ["matched", "goldilocks"]],
}
# Each edit multiplies one column by 3, through a module or through a script.
EDITS = {
    "c": ("src/isinglct/observables/spectral.py", "stress_overlaps**2 / 2", "stress_overlaps**2 * 3 / 2"),
    "mass": ("scripts/observables.py", "{**columns, ", '{**columns, "mass": 3 * columns["mass"], '),
}
RUNS = [
    [],
    ["--dry-run"],
    ["--until", "xi"],
    ["--allowed-rules", "regulator_table", "spectrum_table", "xi"],
    ["--touch"],
]


def is_right(project, name, hamiltonian, settings, edited):
    states = [
        hamiltonian.truncate(delta_max).solve(eta, regulator)
        for delta_max in settings["delta_max"]
        for regulator in settings["regulator"]
        for eta in settings["eta"]
    ]
    table = project.table(name)
    expected = {"xi": [state.xi for state in states]}
    if name == "spectrum":
        columns = {"mass": [state.masses for state in states], "c": [state.c for state in states]}
        expected = {
            column: np.concatenate(values) * 3 ** (column in edited) for column, values in columns.items()
        }
    return all(
        len(table) == len(values) and np.allclose(table[column], values, rtol=1e-7, equal_nan=True)
        for column, values in expected.items()
    )


@pytest.mark.parametrize("column", EDITS)
def test_each_edit_names_text_that_exists(column):
    name, old, _ = EDITS[column]
    assert (ROOT / name).read_text(encoding="utf-8").count(old) == 1


@pytest.mark.parametrize("seed", range(int(os.environ.get("ISINGLCT_SEEDS", 1))))
@pytest.mark.slow
def test_random_edits_and_partial_runs(swept, tmp_path, paper_size, seed):
    dice = random.Random(seed)
    settings = {"delta_max": [12], "eta": [0, -1, -2], "regulator": ["goldilocks"]}
    edited = set()
    swept.configure(str(settings))
    swept.run(*TARGETS)
    for options in dice.sample(RUNS, len(RUNS)) + dice.choices(RUNS, k=2):
        key, column = dice.choice(list(SETTINGS)), dice.choice(list(EDITS))
        settings[key] = dice.choice(SETTINGS[key])
        swept.configure(str(settings))
        if dice.random() < 0.4:
            name, *versions = EDITS[column]
            swept.edit(name, *(versions[::-1] if column in edited else versions))
            edited ^= {column}
        if dice.random() < 0.4:
            shutil.rmtree(swept.folder / ".snakemake", ignore_errors=True)
        output = swept.run(*TARGETS, *options, succeeds=None if options else True)
        if "--dry-run" in options or "MissingInputException" in output:
            continue
        for name in ("spectrum", "regulator"):
            if not is_right(swept, name, paper_size, settings, edited):
                assert options, output
                assert f"{name}.csv" in named_outdated(output), output

    clean = Project(tmp_path / "clean")
    clean.configure(str(settings))
    for column in edited:
        clean.edit(*EDITS[column])
    for project in (swept, clean):
        assert not named_outdated(project.run(*TARGETS))
    for name in ("spectrum", "regulator"):
        assert_allclose(
            *(project.table(name).select_dtypes("number") for project in (swept, clean)), rtol=1e-9
        )
