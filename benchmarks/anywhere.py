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


def lowest_versions(folder: Path) -> Path:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    pins = [name.replace(">=", "==") for name in project["dependencies"]]
    subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    subprocess.run([folder / "bin/python", "-m", "pip", "install", "--quiet", *pins, ROOT], check=True)
    return folder / "bin/python"


def conda_with_mkl(folder: Path) -> Path:
    if not (conda := next(filter(None, map(shutil.which, ("micromamba", "mamba", "conda"))), None)):
        sys.exit("the run with MKL needs micromamba, mamba or conda: install one")
    text = (ROOT / "environment.yml").read_text(encoding="utf-8")
    text = text.replace("  - pip\n", "  - libblas=*=*mkl\n  - pip\n").replace("--editable .", ROOT.as_uri())
    (file := folder.with_suffix(".yml")).write_text(text, encoding="utf-8")
    subprocess.run(
        [conda, "env", "create", "--yes", "--quiet", "--prefix", folder, "--file", file], check=True
    )
    return folder / "bin/python"


def run(python: Path, folder: Path, target: str, **variables: str) -> None:
    folder.mkdir(exist_ok=True)
    command = [str(python), "-m", "isinglct", "run", target, "--cores", "all"]
    done = subprocess.run(command, cwd=folder, env=os.environ | variables, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{done.stderr[-3000:]}\nthe run '{folder.name}' failed")
    receipt = json.loads((folder / "results/receipts/tables/checks.csv.json").read_text(encoding="utf-8"))
    print(
        f"{folder.name} passed:",
        *(f"{key} {receipt[key]};" for key in ("numpy", "scipy", "blas")),
        flush=True,
    )


def largest_move(first: Path, other: Path) -> float:
    """Of any check, in units of its tolerance."""
    ours, theirs = (pd.read_csv(folder / CHECKS, index_col="quantity") for folder in (first, other))
    moves = (
        abs((theirs.computed - theirs.expected) - (ours.computed - ours.expected)) / ours.tolerance
    ).fillna(0)
    print(f"  the check that moves most, by {moves.max():.2g} of its tolerance: {moves.idxmax()}", flush=True)
    return moves.max()


def print_moves_of_results(first: Path, other: Path) -> None:
    for path in sorted((first / "results/tables").glob("*.csv")):
        ours, theirs = pd.read_csv(path), pd.read_csv(other / path.relative_to(first))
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
    ours, locked, moves = Path(sys.executable), scratch / "locked", []
    run(ours, locked, "all")
    for name, install in (("lowest", lowest_versions), ("mkl", conda_with_mkl)):
        if name in cases:
            run(install(scratch / f"{name}-libraries"), scratch / name, "all")
            moves.append(largest_move(locked, scratch / name))
            print_moves_of_results(locked, scratch / name)
    for seed in SEEDS if "rounding" in cases else ():
        disturbance = {"PYTHONPATH": str(ROOT / "benchmarks/rounding"), "ROUNDING_SEED": str(seed)}
        run(ours, folder := scratch / f"rounding-{seed}", CHECKS, **disturbance)
        moves.append(largest_move(locked, folder))
    if not 0 < max(moves) <= LARGEST_MOVE:
        sys.exit(f"a check moves by {max(moves):.2g} of its tolerance: it should by less than {LARGEST_MOVE}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", nargs="+", default=(every := ["lowest", "mkl", "rounding"]), choices=every)
    parser.add_argument("--keep", type=Path, help="a folder in which to keep the runs")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        main((options.keep or Path(temporary)).resolve(), options.cases)
