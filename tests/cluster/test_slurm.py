"""One run through a real SLURM with two compute nodes, in which several things go wrong."""

import re
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path

import pytest

from project import ROOT, Project, job_counts

pytestmark = pytest.mark.cluster

CONFIG = """
delta_max: 20
eta: {start: 0, stop: -2, step: 0.25}
form_factors: {eta: [], levels: 2, s: -1}
equal_time:
  eta: -1
  setups: [{momentum: 3, cutoff: 11}]
  volumes: 4
  rest_frame: {eta: []}
  limit: {eta: 3, cutoff: 28}
converged: {eta: -1, delta_max: 44}
continuum: {eta: [3, -0.5], delta_max: 44, equal_time: {eta: -0.5, cutoff: 32}}
particles: {eta: [3, -1], levels: 1, s: -1, equal_time_eta: []}
finite_volume: {eta: -1, length: 2, levels: 2}
minimal_models: {delta_max: 16, models: [{p: 2, q: 5, r: 1, s: 2}]}
figures: {form_factors: [{eta: -1, levels: 1}]}
jobs: {sigma_shards: 2}
"""
TABLES = (
    "spectrum form_factors equal_time equal_time_limit converged resonances phase_references minimal_models "
    "converged_form_factors lightest_particle finite_volume"
)
TARGETS = [
    *(f"results/tables/{name}.csv" for name in TABLES.split()),
    "results/figures/fig09_form_factors.pdf",
    "results/matrices/dmax20/mass.npz",
    "mine-0.7.txt",
]
# This SLURM has no accounting database, and its jobs are short.
TEST_OPTIONS = (
    "--slurm-status-command squeue --slurm-no-account --slurm-keep-successful-logs "
    "--slurm-init-seconds-before-status-checks 2 --seconds-between-status-checks 2"
)
# It names no resources, and a block that only its own input function knows.
USERS_RULE = """
rule mine:
    input:
        "results/tables/spectrum.csv",
        lambda wildcards: sweep(EIGENSTATES, [float(wildcards.eta)]),
        blocks(LINE_NODE, [-1.0], Cost(1), delta_max=28),
    output: "mine{eta}.txt"
    shell: "HOLD touch {output}"
"""
HOLD_MINE = "[ -e held-mine ] || (echo $SLURM_JOB_ID $(hostname) > held-mine; sleep 600);"
# Each point is noted once it is stored, and the first long job of a stage then holds still.
NOTE_AND_HOLD = """            import os, socket
            with open("points.txt", "a") as file:
                print(paths[eta], socket.gethostname(), os.stat(os.environ["TMPDIR"]).st_dev, file=file)
            held = Path(f"held-{self.script.stem}")
            if len(new) > 3 and not held.exists() and "SLURM_JOB_ID" in os.environ:
                held.write_text(f"{os.environ['SLURM_JOB_ID']} {socket.gethostname()}")
                time.sleep(600)
            logger.debug("computed eta"""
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


@pytest.fixture(scope="module")
def local(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("local") / "project")
    project.configure(CONFIG)
    project.run(*(target for target in TARGETS if target.endswith(".csv")))
    return project


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    project, here = Project(tmp_path_factory.mktemp("cluster") / "project"), Path(__file__).parent
    project.configure(CONFIG)
    (project.folder / "extra.yaml").write_text("delta_max: 20")
    project.edit("Snakefile", new=LOGIN_JOBS + USERS_RULE.replace("HOLD", HOLD_MINE))
    project.edit("scripts/mass.py", "    finite, log =", DIE_ONCE)
    project.edit("src/isinglct/pipeline/job.py", '            logger.debug("computed eta', NOTE_AND_HOLD)
    # As at a large Δmax, this table is too costly for the login node.
    project.edit("workflow/rules/paper/tables.smk", "is_cheap(FORM_FACTOR_COST)", "False")

    snakemake = [sys.executable, "-m", "snakemake", *TARGETS, *(f"login{n}" for n in range(5))]
    snakemake += ["--profile", "workflow/profiles/slurm", "--configfile", "extra.yaml", *TEST_OPTIONS.split()]
    command = ["bash", here / "two_node_slurm.sh", "timeout", "1200", sys.executable, here / "mishaps.py"]
    log = project.folder / "snakemake.log"
    with (
        log.open("w") as file,
        subprocess.Popen([*command, *snakemake], cwd=project.folder, stdout=file, stderr=file) as run,
    ):
        while run.poll() is None and not project.stored("basis/*/*.npz"):
            time.sleep(0.2)
        # Queued jobs must keep to the config that the run began with.
        project.configure("delta_max: 10")
        (project.folder / "extra.yaml").write_text("delta_max: [")
    project.output = log.read_text()
    assert run.returncode == 0, project.output
    lines = (project.folder / "completed_jobs.txt").read_text().splitlines()
    jobs = (dict(field.split("=", 1) for field in line.split() if "=" in field) for line in lines)
    project.jobs = {job["JobId"]: job for job in jobs if job["Partition"] == "usual"}
    for path in project.folder.glob(".snakemake/slurm_logs/rule_*/**/*.log"):
        project.jobs[path.stem]["rule"] = re.search(r"slurm_logs/rule_(\w+)", str(path))[1]
    return project


def test_the_tables_are_those_of_a_local_run(cluster, local):
    for name in TABLES.split():
        assert cluster.lines(name) == local.lines(name), name


def test_every_kind_of_rule_was_submitted_and_both_nodes_worked(cluster):
    rules = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("workflow/rules/**/*.smk"))
    never_local = {
        name
        for name, body in re.findall(r"^rule (\w+):\n((?:(?: .*)?\n)+)", rules, re.M)
        if "localrule" not in body
    }
    assert {job["rule"] for job in cluster.jobs.values()} == never_local | {"form_factors_table", "mine"}
    places = {tuple(line.split()[1:]) for line in (cluster.folder / "points.txt").read_text().splitlines()}
    assert {host for host, _ in places} == {"controller", "node1", "node2"}
    assert len({folder for _, folder in places}) >= 3


def test_what_was_lost_is_made_again_and_nothing_else(cluster):
    held = {
        path.name[5:]: cluster.jobs[path.read_text().split()[0]] for path in cluster.folder.glob("held-*")
    }
    states = {rule: job["JobState"] for rule, job in held.items()}
    assert states == {"xi": "CANCELLED", "eigenstates": "NODE_FAIL", "mine": "PREEMPTED"}
    completed = Counter(job["rule"] for job in cluster.jobs.values() if job["JobState"] == "COMPLETED")
    assert completed.items() <= job_counts(cluster.output).items()
    points = Counter(line.split()[0] for line in (cluster.folder / "points.txt").read_text().splitlines())
    assert set(points.values()) == {1}


def test_a_retry_asks_for_more_and_a_users_rule_gets_resources(cluster):
    for rule, first in (("mass", 6), ("mine", 60)):
        minutes = {int(job["TimeLimit"]) for job in cluster.jobs.values() if job["rule"] == rule}
        assert min(minutes) == first < max(minutes)


def test_the_login_node_runs_no_more_jobs_than_it_may(cluster):
    assert "mkdir: cannot create directory 'b'" not in cluster.output.replace("‘", "'").replace("’", "'")
