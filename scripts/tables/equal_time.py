"""Write the particles of every equal-time set-up, volume and η."""

from pathlib import Path

from isinglct.pipeline.job import Job, run
from isinglct.pipeline.store import read_points
from isinglct.pipeline.tables import level_rows, write_table


def main(job: Job, units: list[Path]) -> None:
    rows = [group for block in units for group in level_rows(read_points([block]))]
    rows.sort(key=lambda group: (group["momentum"], group["cutoff"], group["volume"], -group["eta"]))
    write_table(job.outputs[0], "momentum cutoff states volume eta level mass c sigma_vev", rows)


if __name__ == "__main__":
    run(main)
