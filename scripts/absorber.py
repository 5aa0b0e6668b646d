"""Find the lines of the continuum with an absorbing edge, for a block of η."""

from pathlib import Path

from isinglct.continuum.absorber import absorb
from isinglct.continuum.soft_fermion import SoftFermion
from isinglct.pipeline import store
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.loading import load_matrices


def main(job: Job, matrices: list[Path], soft_fermion: list[Path], delta_max: int) -> None:
    operator = load_matrices(matrices, delta_max)
    soft = SoftFermion.from_arrays(store.read(soft_fermion[0]))
    job.save_points(lambda eta: absorb(operator, soft, eta).to_arrays())


if __name__ == "__main__":
    run(main)
