import shutil

from numpy.testing import assert_allclose

from project import SPECTRUM, Project, rules_run

MATRIX_RULES = {"basis", "sigma", "mass", "stress"}


def test_changing_the_grid_solves_only_the_new_points(swept, tmp_path):
    for etas, new in [
        ("[0, -1, -2, -0.3]", [-0.3]),
        ("[0, -2, -0.3]", []),
        ("{start: 0, stop: -2, step: 0.5}", [-1.5, -0.5]),
    ]:
        before, lines = swept.stored(), swept.lines()
        assert not rules_run(swept.sweep(etas)) & MATRIX_RULES
        assert swept.solved_since(before, "xi") == swept.solved_since(before) == new
        assert (-1 in swept.table("spectrum").eta.to_numpy()) == bool(new)
        shared = {line.split(b",")[1] for line in lines} & {line.split(b",")[1] for line in swept.lines()}
        assert {line for line in lines if line.split(b",")[1] in shared} <= set(swept.lines())

    fresh = Project(tmp_path / "fresh")
    (fresh.folder / "config.yaml").write_text(
        "delta_max: '12'\r\njobs: {batch_seconds: 0.4}\r\n", encoding="utf-16"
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


def test_forcing_really_recomputes(swept):
    lines, before = swept.lines(), swept.stored()
    swept.sweep("[0, -1, -2]", "--forcerun", "eigenstates")
    assert (swept.solved_since(before, "xi"), swept.solved_since(before)) == ([], [-2, -1, 0])
    before = swept.stored()
    swept.sweep("[0, -1, -2]", "--forceall")
    assert all(stamp != before[path] for path, stamp in swept.stored().items())
    assert swept.lines() == lines


def test_sharded_sigma_restarts_where_it_stopped(project, paper_size):
    settings = "delta_max: 20\njobs: {sigma_shards: 3}"
    project.sweep(-1, "--until", "sigma_shard", "--notemp", settings=settings)
    shards = list(project.stored("sigma_shard/*.npz"))
    assert len(shards) == 3
    shards[1].unlink()
    assert project.sweep(-1, settings=settings).count("rule sigma_shard:") == 1
    assert_allclose(project.table("spectrum").mass, paper_size.truncate(20).solve(-1).masses, rtol=1e-9)
    assert not project.stored("sigma_shard/*.npz")
    assert "Nothing to be done" in project.sweep(-1, settings="delta_max: 20")
