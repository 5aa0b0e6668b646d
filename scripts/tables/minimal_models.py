"""Write the particles of each minimal model at Δmax = ∞, and how its levels get there."""

from pathlib import Path

from isinglct.pipeline.job import Job, run
from isinglct.pipeline.store import read_points
from isinglct.pipeline.tables import numbered, write_table
from isinglct.studies.models import beside_its_limits


def main(job: Job, models: list[Path]) -> None:
    ladders = [list(read_points([path]).values()) for path in models]
    limits = ({**top, "level": numbered(top["mass"])} for top, *_ in ladders)
    write_table(job.outputs[0], "p q r s delta_max level mass mass_error c c_error flag", limits)
    scan = (beside_its_limits(point) for ladder in ladders for point in ladder[::-1])
    write_table(job.outputs[1], "p q r s delta_max level mass limit limit_error exact_mass", scan)


if __name__ == "__main__":
    run(main)
