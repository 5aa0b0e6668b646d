"""Write src/isinglct/vacuum/response_table.py from the workflow's own table: `make response-table`."""

import csv
import sys
from pathlib import Path

HEAD = '''"""χ/⟨σ⟩ and its error at the nodes of `vacuum.curve`, extrapolated from Δmax ≤ 48.

These are our own results, written by `make response-table`. Every full run computes them again, and compares.
"""

RESPONSE = (
'''


def main(table: Path, module: Path) -> None:
    with table.open(encoding="utf-8") as file:
        *nodes, critical = csv.DictReader(file)
    rows = "".join(f"    ({float(row['g']):.12e}, {float(row['g_error']):.2e}),\n" for row in nodes)
    meaning = "# s (ξ* − ξ) for the ξ that leaves no slow term, at s = 0."
    offset = f"CRITICAL_OFFSET = {float(critical['offset']):.6e}"
    module.write_text(f"{HEAD}{rows})\n{meaning}\n{offset}\n", encoding="utf-8")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
