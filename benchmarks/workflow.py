"""Time whole runs of the workflow from clean, and print the tables of docs/performance.md.

    python benchmarks/workflow.py [CASE ...]

Without a case, all run: about half an hour on two cores. Nothing else should be running.
"""

import csv
import re
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

SPECTRUM, TIMING = "results/tables/spectrum.csv", "results/benchmarks/timing.csv"
# For each case: the cores, the config, and the targets.
CASES = {
    "default": (2, "", ["all"]),
    "100-points": (2, "", [SPECTRUM, "results/tables/regulator.csv"]),
    "1000-points": (2, "eta: {step: 0.005}", [SPECTRUM, "results/tables/regulator.csv"]),
    "stages": (2, "figures: {timing_delta_max: [20, 28, 36, 44, 48, 52, 56, 60]}", [TIMING]),
    "one-core": (1, "figures: {timing_delta_max: 60}", [TIMING]),
    "delta-max-64": (2, "delta_max: 64\neta: [0, -2]", [SPECTRUM, "results/tables/checks.csv"]),
}
_JOB_LOG = re.compile(r"done in ([\d.]+) s, with (\d+) MB")
_LONG_JOB_SECONDS = 10


def measure(folder: Path, cores: int, targets: list[str]) -> tuple[float, float]:
    """The wall time, and the peak of the memory of all processes together, in MB."""
    command = [sys.executable, "-m", "isinglct", "run", *targets, "--cores", str(cores)]
    if TIMING in targets:
        command += ["--set-threads", f"timing={cores}"]
    started, peak = time.perf_counter(), 0
    with (folder / "run.log").open("w") as log, psutil.Popen(command, cwd=folder, stderr=log) as run:
        while run.poll() is None:
            with suppress(psutil.NoSuchProcess):
                peak = max(peak, sum(job.memory_info().rss for job in [run, *run.children(recursive=True)]))
            with suppress(psutil.TimeoutExpired):
                run.wait(0.2)
    if run.returncode:
        raise subprocess.SubprocessError((folder / "run.log").read_text()[-3000:])
    return time.perf_counter() - started, peak / 1e6


def print_details(folder: Path) -> None:
    if (folder / TIMING).exists():
        with (folder / TIMING).open() as file:
            for row in csv.reader(file):
                print("   ", *(f"{cell:>14}" for cell in row))
    for log in sorted(folder.glob("results/logs/**/*.log")):
        if (found := _JOB_LOG.search(log.read_text())) and float(found[1]) > _LONG_JOB_SECONDS:
            print(f"    {log.relative_to(folder / 'results/logs')}: {found[1]} s, {found[2]} MB")


def main(names: list[str]) -> None:
    if unknown := set(names) - set(CASES):
        sys.exit(f"unknown case {unknown.pop()}: choose from {', '.join(CASES)}")
    for name in names or CASES:
        cores, config, targets = CASES[name]
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)
            (folder / "config.yaml").write_text(config)
            seconds, megabytes = measure(folder, cores, targets)
            again = measure(folder, cores, targets)[0]
            print(f"{name}: {seconds:.1f} s, {megabytes:.0f} MB; a second call takes {again:.1f} s")
            print_details(folder)


if __name__ == "__main__":
    main(sys.argv[1:])
