"""Fail the run if a check has failed. This is a job of its own so that checks.csv outlives the failure."""

import csv
from pathlib import Path

from isinglct.errors import IsingError
from isinglct.pipeline.atomic import write_text
from isinglct.pipeline.job import Job, run


def main(job: Job, checks: list[Path]) -> None:
    with checks[0].open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    if failed := [row["quantity"] for row in rows if row["passed"] != "True"]:
        raise IsingError(
            f"{len(failed)} checks FAILED, first '{failed[0]}'. Do not use these results; see {checks[0]}"
        )
    write_text(job.outputs[0], f"All {len(rows)} checks passed.\n")


if __name__ == "__main__":
    run(main)
