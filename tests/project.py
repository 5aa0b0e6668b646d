"""A copy of the project in a scratch folder, driven through the real Snakemake."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd

ROOT = Path(__file__).parents[1]
SPECTRUM = "results/tables/spectrum.csv"
# Every rule runs, in about a minute. The odd Δmax and the short grids make the figures degrade.
SMALL_CONFIG = """
delta_max: 13
eta: [0, -0.5, -2]
form_factors: {eta: [], s: {start: 0, stop: -100, step: 1}}
equal_time:
  eta: [-0.5, -2]
  setups: [{momentum: 3, cutoff: 11}]
  volumes: [4]
  rest_frame: {eta: [-2, 1], cutoff: 12, volume: 5}
converged: {eta: -2, delta_max: 32}
figures:
  vev_ratio: {points: 4}
  weak_field: {points: 3}
  convergence_eta: -2
  timing_delta_max: 10
"""


class Project:
    def __init__(self, folder):
        self.folder = folder
        for name in ("src", "scripts", "workflow"):
            shutil.copytree(ROOT / name, folder / name)
        shutil.copy(ROOT / "Snakefile", folder)
        (folder / "profiles").symlink_to((ROOT / "profiles").readlink())

    def configure(self, text):
        (self.folder / "config.yaml").write_text(text, encoding="utf-8")

    def command(self, *arguments):
        return [sys.executable, "-m", "snakemake", "--cores", "2", *arguments]

    def run(self, *arguments, succeeds=True, **options):
        """What Snakemake printed."""
        done = subprocess.run(
            self.command(*arguments), cwd=self.folder, capture_output=True, text=True, **options
        )
        output = done.stdout + done.stderr
        assert (done.returncode == 0) == succeeds, output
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

    def solved_since(self, before, stage="eigenstates"):
        now = self.stored(f"points/{stage}-*/*.npz")
        return sorted(float(path.stem[3:]) for path in now if before.get(path) != now[path])

    def edit(self, name, old="", new="\n# edited\n"):
        path = self.folder / name
        text = path.read_text(encoding="utf-8")
        assert old in text
        path.write_text(text.replace(old, new) if old else text + new, encoding="utf-8")


def rules_run(output):
    return set(re.findall(r"^(?:local)?rule (\w+):", output, re.MULTILINE)) - {"all"}
