"""Fit the levels above the threshold, for a block of η."""

from pathlib import Path

from isinglct.continuum.analysis import scattering_at
from isinglct.continuum.soft_fermion import SoftFermion
from isinglct.pipeline import store
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.loading import load_matrices


def main(job: Job, matrices: list[Path], soft_fermion: list[Path], delta_max: int) -> None:
    operator = load_matrices(matrices, delta_max)
    soft = SoftFermion.from_arrays(store.read(soft_fermion[0]))
    job.save_points(lambda eta: scattering_at(operator, soft, eta).to_arrays())


if __name__ == "__main__":
    run(main)
