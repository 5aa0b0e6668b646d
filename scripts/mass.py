"""Assemble the two matrices of the mass term."""

from pathlib import Path

from isinglct.lightcone.bilinears import mass_matrices
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.stored_basis import load_basis
from isinglct.pipeline.stored_mass import BLOCK_FORMAT, mass_arrays


def main(job: Job, basis: list[Path], delta_max: int) -> None:
    finite, log = mass_matrices(load_basis(basis, delta_max))
    job.save(mass_arrays(finite, log), BLOCK_FORMAT)


if __name__ == "__main__":
    run(main)
