import os
import re
import resource
import shutil
import signal
import subprocess
import sys
import time
from itertools import product
from pathlib import Path

import pytest

from isinglct.lightcone.memory import machine_megabytes
from project import ROOT, SPECTRUM, call, job_counts, named_outdated, rules_run


@pytest.mark.slow
def test_a_failed_job_leaves_no_table_that_passes_for_current(swept):
    (series,) = (swept.folder / "results/store").glob("eigenstates/**/points")
    (obstacle := series / "eta-3.0.npz").mkdir()
    output = swept.sweep("[-1, -3]", succeeds=False)
    assert "do not match the present config and code: spectrum.csv" in output
    obstacle.rmdir()
    swept.run(SPECTRUM)
    assert swept.table("spectrum").eta.unique().tolist() == [-1, -3]


def test_an_outdated_table_is_named_even_when_there_is_nothing_to_do(swept):
    (sigma,) = swept.stored("sigma/*/*.npz")
    swept.configure("delta_max: 12\neta: -4")
    output = swept.run(str(sigma.relative_to(swept.folder)))
    assert "Nothing to be done" in output
    assert "do not match the present config and code: spectrum.csv" in output


@pytest.mark.slow
def test_a_figure_is_current_only_if_what_it_read_is(swept):
    figure, table = "results/figures/fig08_weak_field.png", "results/tables/weak_field.csv"
    swept.configure("delta_max: 8\nfigures: {weak_field: {points: 2}}")
    swept.run(figure, env={**os.environ, "MPLBACKEND": "module://matplotlib_inline.backend_inline"})
    first = (swept.folder / figure).read_bytes()
    swept.edit("config.yaml", "delta_max: 8", "delta_max: 6")
    output = swept.run(figure, "--force", "--allowed-rules", "fig08_weak_field")
    assert named_outdated(output) == {"weak_field.csv", "fig08_weak_field.pdf", "spectrum.csv"}
    swept.run(table)
    shutil.rmtree(swept.folder / ".snakemake")
    (swept.folder / figure).touch()
    (swept.folder / figure).with_suffix(".pdf").touch()
    assert rules_run(swept.run(figure)) == {"fig08_weak_field"}
    assert (swept.folder / figure).read_bytes() != first


@pytest.mark.slow
def test_a_dry_run_changes_nothing_and_touch_removes_nothing(swept):
    (swept.folder / SPECTRUM).write_text("my own notes")
    (sigma,) = swept.stored("sigma/*/*.npz")
    os.utime(sigma, (time.time() + 600,) * 2)
    before = swept.files()
    swept.sweep("[-1, -3]", "--dry-run")
    assert swept.files() == before
    sigma.touch()
    assert "spectrum.csv" in named_outdated(swept.sweep("[0, -1, -2]", "--touch", "--forceall"))
    assert all(swept.files()[path][1] == content for path, (_, content) in before.items())
    assert "To start clean" in swept.run(SPECTRUM, "--delete-all-output", "--dry-run")
    swept.sweep("[-1, -3]")
    assert swept.table("spectrum").eta.unique().tolist() == [-1, -3]


def test_the_memory_budget_holds(project):
    project.edit(
        "Snakefile",
        new=f"""
rule large:
    output: "large{{number}}"
    resources: mem_mb={int(0.6 * machine_megabytes())}
    shell: "mkdir only_one && sleep 0.5 && rmdir only_one && touch {{output}}"
""",
    )
    assert job_counts(project.run("large1", "large2")) == {"large": 2}


@pytest.mark.slow
def test_a_killed_run_resumes(project):
    project.configure("delta_max: 24\neta: {start: -1, stop: -2, step: 0.02}")
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(
        project.command(SPECTRUM), cwd=project.folder, start_new_session=True, **quiet
    ) as run:
        while len(project.points("xi")) < 3:
            assert run.poll() is None
            time.sleep(0.02)
        os.killpg(run.pid, signal.SIGKILL)
    before = project.stored()
    assert not (project.folder / SPECTRUM).exists()
    project.run("--unlock")
    project.run(SPECTRUM)
    assert project.table("spectrum").eta.nunique() == 51
    assert len(project.solved_since(before, "xi")) == 51 - sum("points" in path.parts for path in before)


@pytest.mark.slow
def test_a_full_disk_is_reported_and_leaves_no_half_file(project):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (300_000, 300_000))

    output = project.sweep(-1, settings="delta_max: 30", succeeds=False, preexec_fn=limit_file_size)
    assert ".npz: File too large" in output
    assert not project.stored("**/.*.partial")
    project.run(SPECTRUM)
    assert project.table("spectrum").c.sum() == pytest.approx(0.5)


def test_damaged_and_foreign_files_are_named_and_rebuilt(swept):
    lines = swept.lines()
    (sigma,), (batch,) = swept.stored("sigma/*/*.npz"), swept.stored("xi/*/*/*/*/*.npz")
    one, two, _ = swept.points("xi")
    sigma.write_bytes(sigma.read_bytes()[:500])
    batch.write_text("something else")
    shutil.copy(one, two)
    (swept.folder / SPECTRUM).write_text("my own notes")

    output = swept.sweep("[0, -1, -2]")
    for complaint in (
        f"{sigma.name} is truncated",
        f"{two.name} is a copy",
        "spectrum.csv is not as the workflow wrote it",
    ):
        assert complaint in output
    assert swept.lines() == lines
    (kept,) = (swept.folder / "results/set_aside").glob("*/*spectrum.csv")
    assert kept.read_text() == "my own notes"


@pytest.mark.parametrize(
    ("config", "message"),
    [("eta: 1", "high-temperature phase"), ("delta_max: 100", "GB of memory")],
)
def test_impossible_runs_stop_before_any_job(project, config, message):
    project.configure(config)
    output = project.run(SPECTRUM, succeeds=False)
    assert message in output
    assert not rules_run(output)


def test_the_launcher_passes_on_arguments_and_the_exit_code(tmp_path):
    def launch(*arguments):
        command = [sys.executable, "-m", "isinglct", "run", "--cores", "1", "--dry-run", *arguments]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    (tmp_path / "other.yaml").write_text("delta_max: 10\neta: 3", encoding="utf-16")
    refused = launch(SPECTRUM, "--configfile", "other.yaml")
    assert (refused.returncode, "high-temperature" in refused.stderr) == (1, True)
    planned = launch(SPECTRUM, "--configfile", "other.yaml", "--config", "eta=-3", "jobs.sigma_shards=2")
    assert (planned.returncode, "Δmax = 10: Ramond" in planned.stdout + planned.stderr) == (0, True)


@pytest.mark.parametrize(
    "change",
    [
        "async def nothing(self, progress=False): pass\nsnakemake.dag.DAG.init = nothing",
        "workflow.__class__.plan = workflow.__class__._build_dag\ndel workflow.__class__._build_dag",
        "workflow.__class__._build_dag = property(workflow.__class__._build_dag.__get__, lambda *_: None)",
    ],
    ids=["no longer asks what must run", "renames a method", "passes by our method"],
)
def test_another_snakemake_is_refused(project, change):
    (project.folder / "later.smk").write_text(f'import snakemake.dag\n{change}\ninclude: "Snakefile"')
    output = project.sweep(-1, "--snakefile", "later.smk", succeeds=False)
    (advice,) = re.findall(r"pip install (snakemake==[\d.]+)", output)
    assert advice in (ROOT / "requirements.lock").read_text().split()
    assert not project.stored()


def test_any_locale_will_do(project):
    plain = {**os.environ, "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert "The basis at" in project.sweep(-1, "--dry-run", settings="delta_max: 6  # Δ", env=plain)
    assert "Logging error" not in project.run(SPECTRUM, env=plain)
    assert len(project.table("spectrum")) == 3


def test_files_that_are_named_like_modules_are_not_run(project, tmp_path):
    (tmp_path / "config.yaml").write_text("delta_max: 6\neta: -1\nfigures: {timing_delta_max: 6}")
    project.edit("Snakefile", new='rule mine:\n    output: "mine"\n    run: Path(output[0]).touch()\n')
    for folder, name in product((tmp_path, project.folder), ("signal", "tabulate")):
        (folder / f"{name}.py").write_text("raise SystemExit('the file was run')")
    programs = Path(sys.executable).parent
    call(programs / "isinglct", "run", "results/benchmarks/timing.csv", "--cores", "1", cwd=tmp_path)
    call(programs / "snakemake", "mine", "--cores", "1", cwd=project.folder)
    assert (project.folder / "mine").exists()


def test_a_worker_knows_a_block_that_only_a_function_of_a_user_names(swept):
    """A job on a cluster is another Snakemake, which is given the record of the run and one target."""
    rule = 'rule mine:\n    input: lambda w: sweep(EIGENSTATES, [float(w.eta)])\n    output: touch("at{eta}")'
    swept.edit("Snakefile", new=rule)
    swept.sweep(-1, "at-0.7")
    (block,) = swept.stored("xi/**/eta-0.7to*.npz")
    block.unlink()
    record = max(swept.folder.glob(".snakemake/isinglct/run-*.json"), key=lambda path: path.stat().st_mtime)
    worker = [str(block.relative_to(swept.folder)), "--mode", "subprocess", "--allowed-rules", "xi"]
    swept.run(*worker, env=os.environ | {"ISINGLCT_RUN": str(record)})
    assert block.exists()


@pytest.mark.parametrize(
    ("change", "lost"),
    [
        ("del snakemake.utils.update_config", "read the config's files as text"),
        ("workflow.register_resource = None", "keep the jobs within"),
    ],
)
def test_a_lost_convenience_is_named_and_the_run_goes_on(project, change, lost):
    (project.folder / "later.smk").write_text(f'import snakemake.utils\n{change}\ninclude: "Snakefile"')
    output = project.sweep(-1, "--snakefile", "later.smk", "--dry-run")
    assert f"we cannot {lost}" in output
    assert "The basis at Δmax = 12" in output


def test_a_local_run_does_not_care_which_slurm_plugin_is_installed(swept):
    old_plugin = 'import sys, types\nsys.modules["snakemake_executor_plugin_slurm"] = types.ModuleType("old")'
    (swept.folder / "later.smk").write_text(f'{old_plugin}\ninclude: "Snakefile"')
    assert "we cannot" not in swept.sweep(-1, "--snakefile", "later.smk")


@pytest.mark.parametrize(
    "change",
    ['default_storage_provider = "fs"', "shared_fs_usage = frozenset()"],
    ids=["storage", "no sharing"],
)
def test_results_that_are_not_in_a_shared_folder_are_refused(project, change):
    (project.folder / "remote.smk").write_text(f'workflow.storage_settings.{change}\ninclude: "Snakefile"')
    output = project.sweep(-1, "--snakefile", "remote.smk", "--dry-run", succeeds=False)
    assert "a folder that all nodes share" in output


def test_a_stage_that_reads_what_is_not_in_its_digest_is_refused(project):
    (rules,) = project.folder.glob("workflow/rules/**/sweep.smk")
    project.edit(rules, 'stage_folder("xi", after=[SIGMA, MASS])', 'stage_folder("xi", after=[SIGMA])')
    assert "the stage xi reads mass" in project.sweep(-1, "--dry-run", succeeds=False)


def test_an_archive_is_refused_with_the_way_to_share_a_run(project):
    assert "To share a run" in project.run("--archive", "run.tar.gz", succeeds=False)
    assert not (project.folder / "run.tar.gz").exists()
