"""Diagonalize M² for a batch of η."""

from pathlib import Path

from isinglct.lightcone.eigenstates import diagonalize
from isinglct.lightcone.levels import Levels
from isinglct.pipeline.job import Job, Point, read_points, run
from isinglct.pipeline.loading import load_matrices


def main(job: Job, matrices: list[Path], xi: list[Path], delta_max: int, levels: Levels) -> None:
    operator, regulators = load_matrices(matrices, delta_max), read_points(xi)

    def compute(eta: float) -> Point:
        point = regulators[eta]
        return vars(diagonalize(operator, eta, point["sigma_vev"].item(), point["xi"].item(), levels))

    job.save_points(compute)


if __name__ == "__main__":
    run(main)
