"""Assemble the matrix of the stress tensor."""

from pathlib import Path

from isinglct.lightcone.bilinears import stress_matrix
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.stored_basis import load_basis


def main(job: Job, basis: list[Path], delta_max: int) -> None:
    job.save({"stress": stress_matrix(load_basis(basis, delta_max))})


if __name__ == "__main__":
    run(main)
