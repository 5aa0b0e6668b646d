"""What checks.csv says about the other results."""

import csv
import json
from pathlib import Path

from isinglct.pipeline.paths import FIGURES, TABLES, receipt_file

# In the column `bears_on`, in place of the names of tables.
EVERYTHING = "all"


def read_checks(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def failures(checks: list[dict[str, str]]) -> list[dict[str, str]]:
    return [row for row in checks if row["passed"] != "True"]


def report(failed: list[dict[str, str]]) -> str:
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
    """The figures whose receipts name one of these tables."""
    return [
        figure
        for figure in sorted(FIGURES.glob("*.pdf"))
        if (receipt := receipt_file(figure)).is_file()
        and set(map(str, tables)) & json.loads(receipt.read_text(encoding="utf-8"))["read"].keys()
    ]
