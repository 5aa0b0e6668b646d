"""Assemble the matrix that removes a fermion of zero momentum."""

from pathlib import Path

from isinglct.continuum.soft_fermion import SoftFermion
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.stored_basis import load_basis


def main(job: Job, basis: list[Path], delta_max: int) -> None:
    """Store the matrix B of the stored basis, up to this Δmax."""
    soft = SoftFermion.build(load_basis(basis, delta_max))
    job.save(soft.to_arrays())


if __name__ == "__main__":
    run(main)
