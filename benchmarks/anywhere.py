"""Run the default config with three sets of libraries, and its checks with disturbed rounding.

    make test-anywhere

It fails unless every run passes, and no check moves by more than a quarter of its tolerance. It needs
micromamba, mamba or conda, and takes about a quarter of an hour on two cores.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

import numpy as np
import pandas as pd

ROOT = Path(__file__).resolve().parents[1]
CHECKS = "results/tables/checks.csv"
LARGEST_MOVE = 0.25
SEEDS = range(1, 6)
CASES = ["lowest", "mkl", "rounding"]


def lowest_versions(folder: Path) -> Path:
    """Install the package with its lowest allowed dependencies in a folder, and return its Python."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    pins = [name.replace(">=", "==") for name in project["dependencies"]]
    subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    subprocess.run([folder / "bin/python", "-m", "pip", "install", "--quiet", *pins, ROOT], check=True)
    return folder / "bin/python"


def conda_with_mkl(folder: Path) -> Path:
    """Make a conda environment with Intel's MKL in a folder, and return its Python."""
    conda = shutil.which("micromamba") or shutil.which("mamba") or shutil.which("conda")
    if conda is None:
        sys.exit("the run with MKL needs micromamba, mamba or conda: install one")
    text = (ROOT / "environment.yml").read_text(encoding="utf-8")
    text = text.replace("  - pip\n", "  - libblas=*=*mkl\n  - pip\n").replace("--editable .", ROOT.as_uri())
    file = folder.with_suffix(".yml")
    file.write_text(text, encoding="utf-8")
    subprocess.run(
        [conda, "env", "create", "--yes", "--quiet", "--prefix", folder, "--file", file], check=True
    )
    return folder / "bin/python"


def run(python: Path, folder: Path, target: str, **variables: str) -> None:
    """Make a target of the workflow in a folder, with these environment variables. Exit if that fails."""
    folder.mkdir(exist_ok=True)
    command = [str(python), "-m", "isinglct", "run", target, "--cores", "all"]
    done = subprocess.run(command, cwd=folder, env=os.environ | variables, capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(f"{done.stderr[-3000:]}\nthe run '{folder.name}' failed")
    receipt = json.loads((folder / "results/receipts/tables/checks.csv.json").read_text(encoding="utf-8"))
    libraries = [f"{key} {receipt[key]};" for key in ("numpy", "scipy", "blas")]
    print(f"{folder.name} passed:", *libraries, flush=True)


def largest_move(first: Path, other: Path) -> float:
    """Print and return the largest move of any check between two runs, in units of its tolerance."""
    ours = pd.read_csv(first / CHECKS, index_col="quantity")
    theirs = pd.read_csv(other / CHECKS, index_col="quantity")
    our_differences = ours.computed - ours.expected
    their_differences = theirs.computed - theirs.expected
    moves = (abs(their_differences - our_differences) / ours.tolerance).fillna(0)
    print(f"  the check that moves most, by {moves.max():.2g} of its tolerance: {moves.idxmax()}", flush=True)
    return moves.max()


def print_moves_of_results(first: Path, other: Path) -> None:
    """Print, for each table, the largest move of any value between two runs, in units of its bar."""
    for path in sorted((first / "results/tables").glob("*.csv")):
        ours = pd.read_csv(path)
        theirs = pd.read_csv(other / path.relative_to(first))
        names = [name for name in ours if f"{name}_error" in ours]
        if len(ours) != len(theirs):
            print(f"  {path.name} has {len(theirs)} rows, and not {len(ours)}")
        elif names:
            moves = pd.DataFrame(
                {name: abs(ours[name] - theirs[name]) / ours[f"{name}_error"] for name in names}
            )
            worst = moves.replace(np.inf, np.nan).max()
            print(f"  {path.name} moves by up to {worst.max():.2g} bars, in {worst.idxmax()}")


def main(scratch: Path, cases: list[str]) -> None:
    """Run these cases beside the locked libraries, and exit with an error if a check moves too far."""
    python = Path(sys.executable)
    locked = scratch / "locked"
    run(python, locked, "all")
    moves = []
    for name, install in (("lowest", lowest_versions), ("mkl", conda_with_mkl)):
        if name in cases:
            run(install(scratch / f"{name}-libraries"), scratch / name, "all")
            moves.append(largest_move(locked, scratch / name))
            print_moves_of_results(locked, scratch / name)
    if "rounding" in cases:
        for seed in SEEDS:
            folder = scratch / f"rounding-{seed}"
            run(python, folder, CHECKS, PYTHONPATH=str(ROOT / "benchmarks/rounding"), ROUNDING_SEED=str(seed))
            moves.append(largest_move(locked, folder))
    if not 0 < max(moves) <= LARGEST_MOVE:
        sys.exit(f"a check moves by {max(moves):.2g} of its tolerance: it should by less than {LARGEST_MOVE}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", nargs="+", default=CASES, choices=CASES)
    parser.add_argument("--keep", type=Path, help="a folder in which to keep the runs")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        main((options.keep or Path(temporary)).resolve(), options.cases)
