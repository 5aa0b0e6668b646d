"""The stable levels at Δmax = ∞, with error bars."""

from collections.abc import Iterator
from pathlib import Path

from isinglct.lightcone.ladder import Ladder
from isinglct.observables.extrapolation import extrapolate
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.store import read_points
from isinglct.pipeline.tables import Rows, numbered, write_table


def main(job: Job, ladders: list[Path]) -> None:
    def rows() -> Iterator[Rows]:
        for eta, point in read_points(ladders).items():
            limit = extrapolate(Ladder(**point), eta)
            masses = {"mass": limit.masses, "mass_error": limit.mass_errors}
            c = {"c": limit.c, "c_error": limit.c_errors}
            labels = {"eta": eta, "level": numbered(limit.masses), "delta_max": point["delta_max"][-1]}
            yield {**labels, **masses, **c, "flag": limit.flags}

    write_table(job.outputs[0], "eta level mass mass_error c c_error flag delta_max", rows())


if __name__ == "__main__":
    run(main)
