"""Diagonalize M² for a block of η."""

from pathlib import Path

from isinglct.lightcone.eigenstates import diagonalize
from isinglct.lightcone.wanted_levels import Levels
from isinglct.pipeline.job import Job, PointArrays, run
from isinglct.pipeline.loading import load_matrices
from isinglct.pipeline.store import read_points
from isinglct.pipeline.stored_subspaces import with_subspaces


def main(
    job: Job, matrices: list[Path], subspaces: list[Path], xi: list[Path], delta_max: int, levels: Levels
) -> None:
    operator = with_subspaces(load_matrices(matrices, delta_max), subspaces)
    regulators = read_points(xi)

    def compute(eta: float) -> PointArrays:
        point = regulators[eta]
        states = diagonalize(operator, eta, point["sigma_vev"].item(), point["xi"].item(), levels)
        return {**point, "delta_max": delta_max, **vars(states)}

    job.save_points(compute)


if __name__ == "__main__":
    run(main)
