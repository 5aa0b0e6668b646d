import subprocess
import sys
import time
from pathlib import Path

import pytest

from project import Project

pytestmark = pytest.mark.cluster

CONFIG = """
delta_max: 20
eta: {start: 0, stop: -2, step: 0.25}
equal_time: {eta: -1, setups: [{momentum: 3, cutoff: 11}], volumes: 4, rest_frame: {eta: []}}
figures: {scan_eta: []}
jobs: {sigma_shards: 2}
"""
TABLES = ("spectrum", "regulator", "equal_time")
TARGETS = [*(f"results/tables/{name}.csv" for name in TABLES), "results/figures/fig04_spectrum.pdf"]
# This SLURM has no accounting database, and its jobs are short.
TEST_OPTIONS = (
    "--slurm-status-command squeue --slurm-no-account --slurm-keep-successful-logs "
    "--slurm-init-seconds-before-status-checks 2 --seconds-between-status-checks 2"
)
# The first attempt of one job dies, as it would on running out of memory.
DIE_ONCE = """    if not (marker := Path("died")).exists():
        marker.touch()
        raise SystemExit(137)
    finite, log ="""
# Each of these takes one of two seats on the login node, and fails if both are taken.
LOGIN_JOBS = """
rule login:
    output: "login{number}"
    localrule: True
    retries: 0
    shell: "for s in a b; do mkdir $s && sleep 2 && rmdir $s && touch {output} && break; done"
"""


def test_a_cluster_run_gives_the_tables_of_a_local_run(tmp_path):
    local, cluster = Project(tmp_path / "local"), Project(tmp_path / "cluster")
    for project in (local, cluster):
        project.configure(CONFIG)
    local.run(*TARGETS)

    cluster.edit("scripts/mass.py", "    finite, log =", DIE_ONCE)
    snakemake = [
        sys.executable,
        "-m",
        "snakemake",
        *TARGETS,
        *(f"login{n}" for n in range(5)),
        "--profile",
        "workflow/profiles/slurm",
    ]
    (cluster.folder / "extra.yaml").write_text("delta_max: 20")
    cluster.edit("Snakefile", new=LOGIN_JOBS)
    snakemake += ["--configfile", "extra.yaml"]
    command = [
        "bash",
        Path(__file__).with_name("one_node_slurm.sh"),
        "timeout",
        "900",
        *snakemake,
        *TEST_OPTIONS.split(),
    ]
    log = tmp_path / "snakemake.log"
    with (
        log.open("w") as file,
        subprocess.Popen(command, cwd=cluster.folder, stdout=file, stderr=file) as run,
    ):
        while run.poll() is None and not cluster.stored("basis/*/*.npz"):
            time.sleep(0.2)
        # Queued jobs must keep to the config that the run began with.
        cluster.configure("delta_max: 10")
        (cluster.folder / "extra.yaml").write_text("delta_max: [")
    assert run.returncode == 0, log.read_text()
    assert "mkdir: cannot create directory 'b'" not in log.read_text().replace("‘", "'").replace("’", "'")

    for name in TABLES:
        assert cluster.lines(name) == local.lines(name)
    submitted = {path.name for path in (cluster.folder / ".snakemake/slurm_logs").glob("rule_*")}
    assert submitted == {
        f"rule_{name}"
        for name in ("basis", "sigma_shard", "sigma", "mass", "xi", "eigenstates", "equal_time")
    }
    jobs = [
        dict(field.split("=", 1) for field in line.split() if "=" in field)
        for line in (cluster.folder / "completed_jobs.txt").read_text().splitlines()
    ]
    (died,) = (job for job in jobs if job["JobState"] == "FAILED")
    assert max(int(job["TimeLimit"]) for job in jobs) > int(died["TimeLimit"])
