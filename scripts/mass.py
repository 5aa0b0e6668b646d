"""Assemble the two matrices of the mass term."""

from pathlib import Path

from isinglct.lightcone.bilinears import mass_matrices
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.stored_basis import load_basis


def main(job: Job, basis: list[Path], delta_max: int) -> None:
    finite, log = mass_matrices(load_basis(basis, delta_max))
    job.save({"mass_finite": finite, "mass_log": log})


if __name__ == "__main__":
    run(main)
