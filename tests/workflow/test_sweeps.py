"""Sweeps over Δmax and the regulator."""

import re
from itertools import product

import pandas as pd
import pytest
from numpy.testing import assert_allclose

import isinglct
from project import SPECTRUM, Project, rules_run

TABLES = (SPECTRUM, "results/tables/regulator.csv")
SIZES = (8, 10, 12)
REGULATORS = ("matched", "goldilocks")
CONFIG = "delta_max: 8:12:2\nregulator: [matched, goldilocks]\neta: [0, -1]\n"

pytestmark = pytest.mark.xdist_group("sweeps")


@pytest.fixture(scope="module")
def grid(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("grid") / "project")
    project.configure(CONFIG)
    project.output = project.run(*TABLES)
    return project


def solved_by(project, config):
    """The Δmax, regulator and η of each point that a run of this config solves or measures."""
    before = project.points("*")
    project.configure(config)
    project.run(*TABLES)
    changed = [str(path) for path, stamp in project.points("*").items() if before.get(path) != stamp]
    labels = [re.search(r"dmax(\d+)/(\w+)/.*eta(.*)\.npz", path).groups() for path in changed]
    return {(int(size), regulator, float(eta)) for size, regulator, eta in labels}


def test_every_combination_has_the_librarys_rows(grid, paper_size):
    spectrum, regulators = grid.table("spectrum"), grid.table("regulator")
    combinations = list(product(SIZES, REGULATORS, (0, -1)))
    assert list(regulators[["delta_max", "regulator", "eta"]].itertuples(index=False)) == combinations
    states = [paper_size.truncate(size).solve(eta, name) for size, name, eta in combinations]
    assert_allclose(spectrum.mass, [mass for state in states for mass in state.masses], rtol=1e-9)
    assert_allclose(regulators.xi, [state.xi for state in states], rtol=1e-8)


def test_only_the_largest_matrices_are_built(grid):
    assert [path.name for path in grid.stored("sigma/*/*.npz")] == ["dmax12.npz"]


def test_every_stored_state_knows_its_truncation_and_regulator(grid):
    states = isinglct.stored_states([*grid.stored("eigenstates/**/eta*to*.npz")] * 2)
    labels = [(state.delta_max, state.regulator, state.eta) for state in states]
    assert labels == list(product(SIZES, sorted(REGULATORS), (0, -1)))


@pytest.mark.slow
@pytest.mark.parametrize(("size", "regulator"), [(8, "matched"), (10, "goldilocks")])
def test_the_rows_are_those_of_a_run_with_that_one_setting(grid, project, size, regulator):
    project.configure(f"delta_max: {size}\nregulator: {regulator}\neta: [0, -1]")
    project.run(*TABLES)
    for name in ("spectrum", "regulator"):
        rows = grid.table(name).query("delta_max == @size and regulator == @regulator")
        pd.testing.assert_frame_equal(rows.reset_index(drop=True), project.table(name), rtol=1e-9)


@pytest.mark.slow
def test_a_further_value_computes_only_its_points_and_removing_one_computes_nothing(grid, tmp_path):
    project = grid.copy(tmp_path / "copy")
    config = CONFIG.replace("8:12:2", "8:14:2")
    assert solved_by(project, config) == set(product([14], REGULATORS, (0, -1)))
    config = config.replace("[0, -1]", "[0, -1, -2]")
    assert solved_by(project, config) == set(product((*SIZES, 14), REGULATORS, [-2]))
    project.configure(config.replace("8:14:2", "[8, 12]").replace("matched, ", ""))
    assert rules_run(project.run(*TABLES)) == {"spectrum_table", "regulator_table"}
    assert project.table("regulator").delta_max.tolist() == [8, 8, 8, 12, 12, 12]


def test_other_tables_take_the_largest_truncation_and_the_first_regulator(grid):
    output = grid.run("results/tables/spectral_density.csv", "--dry-run", "--forceall")
    assert re.findall(r"The (\w+) ξ at Δmax = (\d+)", output) == [("matched", "12")]
