"""Write the stable levels at Δmax = ∞, with error bars."""

from pathlib import Path

from isinglct.extrapolation.converged import COLUMNS
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.store import read_points
from isinglct.pipeline.tables import write_table


def main(job: Job, ladders: list[Path]) -> None:
    write_table(job.outputs[0], COLUMNS, read_points(ladders).values())


if __name__ == "__main__":
    run(main)
