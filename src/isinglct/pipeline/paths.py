"""This module says where things stand under results/."""

import os
import shutil
import time
from pathlib import Path

RESULTS = Path("results")
STORE = RESULTS / "store"
RECORDS = Path(".snakemake/isinglct")
TABLES = RESULTS / "tables"
FIGURES = RESULTS / "figures"
CHECKS = TABLES / "checks.csv"
# These say that all checks passed: one for a run of everything, and one for a run of the tables.
VERDICTS = (RESULTS / "receipts/checks_passed.txt", RESULTS / "receipts/tables_passed.txt")


def receipt_file(output: Path) -> Path:
    """Return the path of the receipt, which records from what a table or figure was made."""
    return RESULTS / "receipts" / Path(*output.parts[1:-1]) / f"{output.name}.json"


def keep_copy(path: Path) -> Path:
    """Put a copy of a file into results/set_aside/, and return its path. It may be somebody's work."""
    folder = RESULTS / "set_aside" / f"{time.strftime('%Y%m%d-%H%M%S')}-{os.getpid()}"
    folder.mkdir(parents=True, exist_ok=True)
    target = folder / "-".join(path.parts[1:])
    try:
        target.hardlink_to(path)
    except OSError:
        shutil.copy2(path, target)
    return target


def withdraw_verdicts() -> None:
    """Remove the files that say that the checks passed, which must not outlive those checks."""
    for verdict in VERDICTS:
        verdict.unlink(missing_ok=True)
