"""The particles of each minimal model at Δmax = ∞, and how its levels get there."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from isinglct.pipeline.job import Job, run
from isinglct.pipeline.store import read_points
from isinglct.pipeline.tables import Rows, numbered, write_table
from isinglct.references.integrable import exact_masses


def main(job: Job, models: list[Path]) -> None:
    ladders = [list(read_points([path]).values()) for path in models]
    limits = ({**ladder[0], "level": numbered(ladder[0]["mass"])} for ladder in ladders)
    write_table(job.outputs[0], "p q r s delta_max level mass mass_error c c_error flag", limits)

    def scan() -> Iterator[Rows]:
        for point in (point for ladder in ladders for point in ladder[::-1]):
            exact = exact_masses(*(point[label].item() for label in "pqrs"))
            columns = {
                "limit": point.get("mass", []),
                "limit_error": point.get("mass_error", []),
                "exact_mass": exact,
            }
            padded = {
                name: [*values, *np.nan * point["raw"]][: len(point["raw"])]
                for name, values in columns.items()
            }
            yield {**point, **padded, "level": numbered(point["raw"]), "mass": point["raw"]}

    write_table(job.outputs[1], "p q r s delta_max level mass limit limit_error exact_mass", scan())


if __name__ == "__main__":
    run(main)
