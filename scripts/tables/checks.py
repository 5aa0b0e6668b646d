"""Write checks.csv, which has our values beside the published and the exact ones."""

import warnings

from isinglct.checks import registry
from isinglct.checks.check import COLUMNS
from isinglct.errors import AccuracyWarning
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.paths import withdraw_verdicts
from isinglct.pipeline.tables import write_table


def main(job: Job) -> None:
    """Run every group of checks on the rule's inputs, and write their rows."""
    withdraw_verdicts()
    # Some of the paper's truncations are too small to resolve all their levels.
    warnings.simplefilter("ignore", AccuracyWarning)
    write_table(job.outputs[0], COLUMNS, registry.rows(job.inputs | job.params))


if __name__ == "__main__":
    run(main)
