"""Write the Bethe-Salpeter tower at each η."""

from pathlib import Path

from isinglct.pipeline.job import Job, run
from isinglct.pipeline.store import read_points
from isinglct.pipeline.tables import level_rows, write_table


def main(job: Job, mesons: list[Path]) -> None:
    write_table(job.outputs[0], "eta level mass", level_rows(read_points(mesons)))


if __name__ == "__main__":
    run(main)
