"""Measure the masses, c_i and spectral weights for a block of η."""

from pathlib import Path

from isinglct.lightcone.eigenstates import Eigenstates
from isinglct.observables.level_columns import level_columns
from isinglct.pipeline.job import Job, PointArrays, run
from isinglct.pipeline.store import read_points


def main(job: Job, eigenstates: list[Path], delta_max: int) -> None:
    points = read_points(eigenstates)

    def compute(eta: float) -> PointArrays:
        vev, source = (points[eta][name].item() for name in ("sigma_vev", "xi_source"))
        columns = level_columns(Eigenstates.from_arrays(points[eta]), eta, vev, delta_max, source)
        return {**columns, "sigma_vev": vev}

    job.save_points(compute)


if __name__ == "__main__":
    run(main)
