"""This module reads what checks.csv says about the other results."""

import csv
import json
from pathlib import Path

from isinglct.pipeline.paths import FIGURES, TABLES, receipt_file

# In the column `bears_on`, in place of the names of tables.
EVERYTHING = "all"


def read_checks(path: Path) -> list[dict[str, str]]:
    """Return the rows of checks.csv, as text."""
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def failures(checks: list[dict[str, str]]) -> list[dict[str, str]]:
    """Return the rows of the checks that did not pass."""
    return [row for row in checks if row["passed"] != "True"]


def report(failed: list[dict[str, str]]) -> str:
    """Return the message that lists the failed checks, and the results that they bear on."""
    lines = [f"{len(failed)} of the checks FAILED:"]
    for row in failed:
        numbers = (float(row[name] or "nan") for name in ("computed", "expected", "tolerance"))
        lines.append("  {}: {:.10g}, and not {:.10g} ± {:.2g}".format(row["quantity"], *numbers))
    names = sorted({name for row in failed for name in row["bears_on"].split()})
    if EVERYTHING in names:
        return "\n".join([*lines, "They bear on all results, which are made but should not be quoted."])
    tables = [TABLES / f"{name}.csv" for name in names]
    touched = ", ".join(path.name for path in [*tables, *_drawn_from(tables)])
    return "\n".join([*lines, f"They bear on {touched}. These are made, but should not be quoted."])


def _drawn_from(tables: list[Path]) -> list[Path]:
    """Return the figures whose receipts name one of these tables."""
    figures = []
    for figure in sorted(FIGURES.glob("*.pdf")):
        receipt = receipt_file(figure)
        read = json.loads(receipt.read_text(encoding="utf-8"))["read"] if receipt.is_file() else {}
        if any(str(table) in read for table in tables):
            figures.append(figure)
    return figures
