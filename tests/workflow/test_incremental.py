import shutil

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import isinglct
from isinglct.cli import main
from isinglct.pipeline import store
from isinglct.references.vev_series import series_vev
from project import MATRIX_RULES, ROOT, SPECTRUM, Project, job_counts, rules_run

RENEW = """A matrix's code has changed. If tests/pipeline/test_releases.py passes, its numbers have not: put
the name of its new folder in results/store into SAME_AS_RELEASED, and leave RELEASED as it is."""


def test_changing_the_grid_solves_only_the_new_points(swept, tmp_path):
    for etas, new in [
        ("[0, -1, -2, -0.3]", [-0.3]),
        ("[0, -2, -0.3]", []),
        ("{start: 0, stop: -2, step: 0.5}", [-1.5, -0.5]),
    ]:
        before, lines = swept.stored(), swept.lines()
        assert not rules_run(output := swept.sweep(etas)) & MATRIX_RULES
        assert f"eigenstates: {len(new)} of " in output
        assert swept.solved_since(before, "xi") == swept.solved_since(before) == new
        assert (-1 in swept.table("spectrum").eta.to_numpy()) == bool(new)
        shared = {line.split(b",")[1] for line in lines} & {line.split(b",")[1] for line in swept.lines()}
        assert {line for line in lines if line.split(b",")[1] in shared} <= set(swept.lines())

    fresh = Project(tmp_path / "fresh")
    (fresh.folder / "config.yaml").write_text(
        "delta_max: '12'\r\njobs: {batch_seconds: 0.1}\r\n", encoding="utf-16"
    )
    output = fresh.run(SPECTRUM, "--config", "eta=[-2, \u22121.5, -0.5, -1e0, 0, -2.0]")
    assert rules_run(output) == {
        "basis",
        "sigma",
        "mass",
        "xi",
        "eigenstates",
        "observables",
        "spectrum_table",
    }
    assert fresh.lines() == swept.lines()


def test_going_back_reuses_and_a_lower_truncation_is_a_slice(swept):
    first = swept.lines()
    assert (
        not rules_run(swept.sweep(-1, settings="delta_max: 10\nregulator: matched\nlevels: 2")) & MATRIX_RULES
    )
    assert swept.table("spectrum")[["delta_max", "level"]].to_numpy().tolist() == [[10, 1], [10, 2]]
    # Without Snakemake's records, the older inputs alone would not show that the table is out of date.
    shutil.rmtree(swept.folder / ".snakemake")
    assert rules_run(swept.sweep("[0, -1, -2]")) == {"spectrum_table"}
    assert swept.lines() == first


@pytest.mark.slow
def test_forcing_really_recomputes(swept):
    lines, before = swept.lines(), swept.stored()
    swept.sweep("[0, -1, -2]", "--forcerun", "eigenstates")
    assert (swept.solved_since(before, "xi"), swept.solved_since(before)) == ([], [-2, -1, 0])
    for arguments in (["--forceall"], ["--forcerun", "basis"]):
        before = swept.stored()
        swept.sweep("[0, -1, -2]", *arguments)
        assert all(stamp != before[path] for path, stamp in swept.stored().items())
        assert swept.lines() == lines


@pytest.mark.slow
def test_sharded_sigma_restarts_where_it_stopped(project, paper_size):
    settings = "delta_max: 20\njobs: {sigma_shards: 3}"
    project.sweep(-1, "--until", "sigma_shard", "--notemp", settings=settings)
    shards = list(project.stored("sigma_shard/**/*.npz"))
    assert len(shards) == 3
    shards[1].unlink()
    assert job_counts(project.sweep(-1, settings=settings))["sigma_shard"] == 1
    assert_allclose(project.table("spectrum").mass, paper_size.truncate(20).solve(-1).masses, rtol=1e-9)
    assert not project.stored("sigma_shard/**/*.npz")
    assert "Nothing to be done" in project.sweep(-1, settings="delta_max: 20")


@pytest.mark.slow
def test_comments_and_dates_solve_nothing(swept):
    swept.edit("scripts/sigma.py", new="# a comment\n")
    swept.edit("src/isinglct/lightcone/sigma.py", "the σ matrix, as", "our σ matrix, as")
    assert "Nothing to be done" in swept.sweep("[0, -1, -2]")
    for path in sorted(swept.folder.rglob("*"), reverse=True):
        path.touch()
    before = swept.stored()
    assert not rules_run(swept.sweep("[0, -1, -2]")) & MATRIX_RULES
    assert swept.solved_since(before, "*") == []


def test_a_matrix_can_be_asked_for_by_name(swept, paper_size):
    swept.configure("delta_max: 72")
    name = "results/matrices/dmax10/sigma.npz"
    assert rules_run(swept.run(name)) == {"export_matrix"}
    assert_allclose(np.load(swept.folder / name)["sigma"], paper_size.truncate(10).sigma, atol=1e-11)
    swept.run(name := "results/matrices/dmax10/mass.npz")
    assert_allclose(np.load(swept.folder / name)["mass_log"], paper_size.truncate(10).mass_log, atol=1e-11)
    assert store.read_header(swept.folder / name)["format"] == 1


@pytest.mark.slow
def test_an_upgrade_keeps_every_file_and_uses_the_matrices(project, paper_size):
    shutil.copytree(ROOT / "tests/data/release-0.1", project.folder / "results")
    before, released = project.files(), project.table("spectrum")
    output = project.sweep(-2, "results/matrices/dmax10/stress.npz", settings="delta_max: 10")
    assert not rules_run(output) & MATRIX_RULES, RENEW
    # That release had the published series for ⟨σ⟩.
    assert_allclose(
        paper_size.truncate(10).solve(-2, sigma_vev=series_vev(-2)).masses, released.mass, rtol=1e-9
    )
    assert_allclose(project.table("spectrum").mass, paper_size.truncate(10).solve(-2).masses, rtol=1e-9)
    after = project.files()
    (table,) = (path for path in before if after[path] != before[path])
    assert before[table] in [found for path, found in after.items() if "set_aside" in path.parts]
    assert {"basis", "sigma", "mass"} <= rules_run(project.run(SPECTRUM, "--forceall", "--dry-run"))
    project.edit("src/isinglct/lightcone/ramond.py")
    assert rules_run(project.run(SPECTRUM, "--dry-run")) & MATRIX_RULES == {"sigma"}


@pytest.mark.parametrize(
    "release",
    [*(pytest.param(name, marks=pytest.mark.slow) for name in ("0.1-dmax20", "0.2", "0.3")), "0.4"],
)
def test_no_basis_or_matrix_of_a_release_is_rebuilt(project, paper_size, release):
    shutil.copytree(ROOT / f"tests/data/release-{release}", project.folder / "results")
    before = project.stored()
    output = project.sweep(-1, "results/matrices/dmax20/stress.npz", settings="delta_max: 20")
    assert not rules_run(output) & MATRIX_RULES, RENEW
    assert before.items() <= project.stored().items()
    assert_allclose(project.table("spectrum").mass, paper_size.truncate(20).solve(-1).masses, rtol=1e-9)
    assert {"basis", "sigma", "mass"} <= rules_run(project.run(SPECTRUM, "--forcerun", "basis", "--dry-run"))


def test_a_block_that_has_left_the_config_is_refused_in_a_line(swept):
    swept.configure("delta_max: 12\neta: -1.77")
    swept.run("results/tables/regulator.csv")
    (block,) = swept.stored("xi/*/*/*/*/eta-1.77*.npz")
    swept.configure("delta_max: 12\neta: -4")
    assert "not on any grid" in swept.run(str(block.relative_to(swept.folder)), succeeds=False)


def test_the_table_the_command_and_the_library_agree(swept, paper_size, tmp_path):
    main(
        [
            "spectrum",
            "--eta",
            "0",
            "-1",
            "-2",
            "--delta-max",
            "12",
            "--levels",
            "all",
            "--csv",
            f"{tmp_path}/a",
        ]
    )
    table, states = swept.table("spectrum"), [paper_size.truncate(12).solve(eta) for eta in (0, -1, -2)]
    pd.testing.assert_frame_equal(table, pd.read_csv(tmp_path / "a"), rtol=1e-9)
    assert table.caveat.tolist() == [caveat for state in states for caveat in state.caveats]
    assert "unresolved" in table.caveat.tolist()
    assert_allclose(table.mass, np.concatenate([state.masses for state in states]), rtol=1e-9)


def test_a_given_magnetization_chooses_the_same_xi_in_a_rule_and_in_the_library(swept, paper_size):
    swept.edit(
        "Snakefile", new="rule mine:\n    input: sweep(EIGENSTATES, [-2], vev=1000, regulator='goldilocks')"
    )
    swept.configure("delta_max: 12")
    swept.run("mine")
    (ours,) = isinglct.stored_states(swept.stored("eigenstates/**/vev_1000/*/*.npz"))
    theirs = paper_size.truncate(12).solve(-2, sigma_vev=1000, levels="stable")
    assert (ours.xi_source, ours.caveats) == (theirs.xi_source, theirs.caveats)
    assert_allclose([ours.xi, *ours.masses], [theirs.xi, *theirs.masses], rtol=1e-8)


def test_a_further_eta_on_the_circles_is_the_only_one_solved_and_is_the_librarys(project):
    target = "results/tables/finite_volume.csv"
    project.configure("finite_volume: {eta: -1, length: [2, 1], levels: 2}")
    project.run(target)
    before = project.stored()
    project.configure("finite_volume: {eta: [-1, 3], length: [1, 2], levels: 2}")
    project.run(target)
    assert project.solved_since(before, "*") == [3]
    expected = isinglct.finite_volume([3, -1], [1, 2], levels=2)
    pd.testing.assert_frame_equal(project.table("finite_volume"), expected, rtol=1e-6, atol=1e-7)


@pytest.mark.slow
def test_an_eta_with_no_particle_is_named_even_if_its_point_is_cached(project):
    target = "results/tables/equal_time.csv"
    for etas in ("-1", "[-1, -4]"):
        project.configure(f"equal_time: {{eta: [], rest_frame: {{eta: {etas}, cutoff: 12, volume: 1.5}}}}")
        assert "eta = -1 has no row at volume 1.5" in project.run(target)
    assert -1 not in project.table("equal_time").eta.tolist()
