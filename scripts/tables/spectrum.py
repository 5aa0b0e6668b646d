"""The levels at each η."""

from pathlib import Path

from isinglct.accuracy import level_caveats
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.store import read_points
from isinglct.pipeline.tables import level_rows, write_table


def main(job: Job, observables: list[Path], delta_max: int, regulator: str) -> None:
    levels = level_rows(read_points(observables), delta_max=delta_max, regulator=regulator)
    rows = (
        {**group, "caveat": level_caveats(group["resolved"], group["eta"], group["xi_source"].item())}
        for group in levels
    )
    write_table(job.outputs[0], "delta_max eta regulator level mass c stable caveat", rows)


if __name__ == "__main__":
    run(main)
