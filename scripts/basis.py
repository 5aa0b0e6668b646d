"""Build the quasi-primary basis."""

from isinglct.lightcone.basis import Basis
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.stored_basis import basis_arrays


def main(job: Job, delta_max: int) -> None:
    job.save(basis_arrays(Basis.build(delta_max)))


if __name__ == "__main__":
    run(main)
