"""Write how far the masses of this run's two methods lie from the shipped table."""

from pathlib import Path

from isinglct.pipeline.job import Job, run
from isinglct.pipeline.store import read_points
from isinglct.pipeline.tables import write_table
from isinglct.studies.phases import differences


def main(job: Job, ladders: list[Path], limits: list[Path]) -> None:
    groups = [
        *differences("lightcone", read_points(ladders)),
        *differences("equal_time", read_points(limits)),
    ]
    write_table(job.outputs[0], "method eta level mass mass_error reference reference_error", groups)


if __name__ == "__main__":
    run(main)
