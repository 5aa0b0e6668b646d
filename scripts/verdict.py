"""Fail the run if a check has failed. This job comes last, so that the failure costs no result."""

from pathlib import Path

from isinglct.errors import IsingError
from isinglct.pipeline.atomic import write_text
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.verdict import failures, read_checks


def main(job: Job, checks: list[Path]) -> None:
    rows = read_checks(checks[0])
    failed = failures(rows)
    if failed:
        raise IsingError(f"{len(failed)} of the checks failed: see {checks[0]}, and the end of this run")
    write_text(job.outputs[0], f"All {len(rows)} checks passed.\n")


if __name__ == "__main__":
    run(main)
