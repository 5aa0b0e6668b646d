"""Extrapolate χ/⟨σ⟩ for the table of the whole line."""

from pathlib import Path

from isinglct.extrapolation.ladder import response_columns
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.loading import load_matrices
from isinglct.pipeline.stored_subspaces import with_subspaces


def main(job: Job, matrices: list[Path], subspaces: list[Path], delta_max: int) -> None:
    job.save(response_columns(with_subspaces(load_matrices(matrices, delta_max), subspaces)))


if __name__ == "__main__":
    run(main)
