"""Solve at every fourth Δmax and extrapolate, for a block of η."""

from pathlib import Path

from isinglct.extrapolation.extrapolate import converge
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.loading import load_matrices
from isinglct.pipeline.stored_subspaces import with_subspaces
from isinglct.vacuum.magnetization import magnetization


def main(job: Job, matrices: list[Path], subspaces: list[Path], delta_max: int) -> None:
    operator = with_subspaces(load_matrices(matrices, delta_max), subspaces)
    job.save_points(lambda eta: converge(operator, eta, magnetization(eta)).columns())


if __name__ == "__main__":
    run(main)
