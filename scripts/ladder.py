"""Solve on a ladder of truncations for a block of η."""

from pathlib import Path

from isinglct.lightcone.ladder import climb
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.loading import load_matrices
from isinglct.vev import sigma_vev


def main(job: Job, matrices: list[Path], delta_max: int) -> None:
    operator = load_matrices(matrices, delta_max)
    job.save_points(lambda eta: vars(climb(operator, eta, sigma_vev(eta))))


if __name__ == "__main__":
    run(main)
