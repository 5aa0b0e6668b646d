"""Write the levels at each Δmax, regulator and η."""

from pathlib import Path

from isinglct.observables.level_columns import SPECTRUM_COLUMNS
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.store import read_sweeps
from isinglct.pipeline.tables import level_rows, write_table


def main(job: Job, observables: list[Path]) -> None:
    groups = (
        group
        for delta_max, regulator, points in read_sweeps(observables)
        for group in level_rows(points, delta_max=delta_max, regulator=regulator)
    )
    write_table(job.outputs[0], f"delta_max eta regulator level {' '.join(SPECTRUM_COLUMNS)}", groups)


if __name__ == "__main__":
    run(main)
