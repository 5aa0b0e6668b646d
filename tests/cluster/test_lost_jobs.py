"""A job that SLURM ends is submitted again, whichever command reports on it."""

import os
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.cluster

STATES = ("CANCELLED", "PREEMPTED", "TIMEOUT", "OUT_OF_MEMORY", "NODE_FAIL")
COMMANDS = ("sbatch", "sacct", "squeue", "scontrol", "sinfo", "srun", "scancel", "sacctmgr", "sshare")
OPTIONS = "--slurm-no-account --slurm-init-seconds-before-status-checks 1 --seconds-between-status-checks 1"


@pytest.fixture
def with_mocks(project, tmp_path):
    """The environment in which SLURM's commands are the mocks."""
    source = Path(__file__).with_name("mock_slurm.py").read_text(encoding="utf-8")
    (folder := tmp_path / "bin").mkdir()
    for name in COMMANDS:
        (folder / name).write_text(f"#!/usr/bin/env {Path(sys.executable).name}\n{source}")
        (folder / name).chmod(0o755)
    for state in STATES:
        project.edit(
            "Snakefile", new=f'\nrule {state}:\n    output: "{state}.txt"\n    shell: "touch {{output}}"\n'
        )
    path = os.pathsep.join([str(folder), str(Path(sys.executable).parent), os.environ["PATH"]])
    return os.environ | {"PATH": path}


@pytest.mark.parametrize("command", ["sacct", "squeue"])
def test_each_lost_job_is_submitted_once_more(project, with_mocks, command):
    targets = [f"{state}.txt" for state in STATES]
    flags = ["--profile", "workflow/profiles/slurm", "--slurm-status-command", command, *OPTIONS.split()]
    project.run(*targets, *flags, env=with_mocks, timeout=300)
    tries = sorted((project.folder / "jobs.txt").read_text().splitlines())
    assert tries == sorted(f"{rule} {state}" for rule in STATES for state in (rule, "COMPLETED"))
    assert [path.name for path in project.folder.glob("asked-*")] == [f"asked-{command}"]


def test_the_executor_runs_without_our_profile(project, with_mocks):
    flags = ["--executor", "slurm", "--jobs", "2", "--retries", "1", *OPTIONS.split()]
    project.run("CANCELLED.txt", *flags, env=with_mocks, timeout=300)
    assert (project.folder / "CANCELLED.txt").exists()
