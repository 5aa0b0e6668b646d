"""A copy of the project in a scratch folder, driven through the real Snakemake."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd

ROOT = Path(__file__).parents[1]
SPECTRUM = "results/tables/spectrum.csv"
EDIT = "\nEDITED = True\n"
MATRIX_RULES = {"basis", "sigma_shard", "sigma", "mass", "stress"}
QSUB = """#!/bin/sh
echo "$@" >> submitted.txt
for script; do :; done
sh "$script" >> jobs.log 2>&1 &
echo $!
"""
# Every rule runs, in under two minutes. The odd Δmax and the short grids make the figures degrade.
SMALL_CONFIG = """
delta_max: 13
eta: [0, -0.5, -2]
form_factors: {eta: [], s: {start: 0, stop: -100, step: 1}}
equal_time:
  eta: [-0.5, -2]
  setups: [{momentum: 3, cutoff: 11}]
  volumes: [4]
  rest_frame: {eta: [-2, 1], cutoff: 12, volume: 5}
  limit: {eta: 1}
converged: {eta: [0.5, -2], delta_max: 32}
magnetization: {eta: [1, 0, -2]}
spectra: {eta: [0, -2], delta_max: 13, r: {points: 5}}
particles: {eta: [20, 0], levels: 1, s: [0, -1, -6], equal_time_eta: -0.5, x: 0.5}
continuum: {eta: [0, -0.5], equal_time: {eta: -0.5}}
structure_factor: {eta: [0.25, 0, -5], omega: {step: 0.5}, dispersion: {q: {step: 4}}}
thermodynamics: {eta: [1, 0, -2]}
finite_volume: {eta: -1, length: [1.5, 4], momentum: [0, 1], levels: 3}
minimal_models: {delta_max: 16, models: [{p: 2, q: 5, r: 1, s: 2}, {p: 4, q: 5, r: 2, s: 1}]}
figures:
  vev_ratio: {points: 4}
  weak_field: {points: 3}
  convergence_eta: -2
  timing_delta_max: 10
"""


class Project:
    def __init__(self, folder, is_clone=True):
        self.folder = folder
        if not is_clone:
            return
        for name in ("src", "scripts", "workflow"):
            shutil.copytree(ROOT / name, folder / name)
        shutil.copy(ROOT / "Snakefile", folder)
        (folder / "profiles").symlink_to((ROOT / "profiles").readlink())

    def copy(self, folder):
        """A copy with the same results, which a test may change."""
        shutil.copytree(self.folder, folder, symlinks=True)
        return Project(folder, is_clone=False)

    def configure(self, text):
        (self.folder / "config.yaml").write_text(text, encoding="utf-8")

    def command(self, *arguments):
        return [sys.executable, "-m", "snakemake", "--cores", "2", *arguments]

    def run(self, *arguments, succeeds=True, **options):
        """What Snakemake printed. With `succeeds=None` it may fail or not."""
        done = subprocess.run(
            self.command(*arguments), cwd=self.folder, capture_output=True, text=True, **options
        )
        output = done.stdout + done.stderr
        assert succeeds in (done.returncode == 0, None), output
        assert "Traceback" not in output, output
        return output

    def sweep(self, etas, *arguments, settings="delta_max: 12", **options):
        self.configure(f"eta: {etas}\n{settings}\n")
        return self.run(SPECTRUM, *arguments, **options)

    def lines(self, table="spectrum"):
        return (self.folder / f"results/tables/{table}.csv").read_bytes().splitlines()

    def table(self, name):
        return pd.read_csv(self.folder / f"results/tables/{name}.csv")

    def stored(self, pattern="**/*.npz"):
        """Each stored file, with what changes when it is written again."""
        paths = sorted((self.folder / "results/store").glob(pattern))
        return {path: (path.stat().st_ino, path.stat().st_mtime_ns) for path in paths}

    def points(self, stage):
        return self.stored(f"{stage}/**/points/*.npz")

    def solved_since(self, before, stage="eigenstates"):
        now = self.points(stage)
        return sorted(float(path.stem[3:]) for path in now if before.get(path) != now[path])

    def files(self):
        """Every result, with its date and its content."""
        paths = (path for path in (self.folder / "results").rglob("*") if path.is_file())
        return {path: (path.stat().st_mtime_ns, path.read_bytes()) for path in paths}

    def edit(self, name, old="", new=EDIT):
        path = self.folder / name
        text = path.read_text(encoding="utf-8")
        assert old in text
        path.write_text(text.replace(old, new) if old else text + new, encoding="utf-8")


def on_a_mock_cluster(folder):
    """The flags of `cluster-generic`, with a `qsub` that notes each job's request and starts it."""
    submit = folder / "qsub"
    submit.write_text(QSUB)
    submit.chmod(0o755)
    command = f"{shlex.quote(str(submit))} {{rule}} {{threads}} {{resources.mem_mb}} {{resources.runtime}}"
    flags = ["--executor", "cluster-generic", "--jobs", "2", "--seconds-between-status-checks", "1"]
    return [*flags, "--cluster-generic-submit-cmd", command]


def job_counts(output):
    """From the table that Snakemake prints before it starts."""
    counts = dict(re.findall(r"^(\w+) +(\d+)$", output, re.MULTILINE))
    return {rule: int(count) for rule, count in counts.items() if rule not in ("all", "total")}


def rules_run(output):
    return set(job_counts(output))


def named_outdated(output):
    found = re.search(r"do not match the present config and code: (.*)", output)
    return set(found[1].split(", ")) if found else set()


def code_blocks(page, language="python"):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)


def call(*command, cwd, succeeds=True):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    output = done.stdout + done.stderr
    assert (done.returncode == 0, "Traceback" in output) == (succeeds, False), output
    return output
