"""Write the levels on each circle, and the masses of the infinite volume at the same η."""

from pathlib import Path

from isinglct.pipeline.job import Job, run
from isinglct.pipeline.store import read_points
from isinglct.pipeline.tables import level_rows, write_table
from isinglct.volume.circle_limit import COLUMNS
from isinglct.whole_line import table


def main(job: Job, circles: list[Path]) -> None:
    points = read_points(circles)
    write_table(job.outputs[0], COLUMNS, points.values())
    masses = {eta: table.point(eta).mass.named("mass") for eta in points}
    write_table(job.outputs[1], "eta level mass mass_error", level_rows(masses))


if __name__ == "__main__":
    run(main)
