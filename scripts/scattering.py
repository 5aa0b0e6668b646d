"""Fit the levels above the threshold, for a block of η."""

from pathlib import Path

from isinglct.continuum.absorber import Absorbed
from isinglct.continuum.analysis import scattering_at
from isinglct.continuum.soft_fermion import SoftFermion
from isinglct.pipeline import store
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.loading import load_matrices


def main(
    job: Job, matrices: list[Path], soft_fermion: list[Path], absorber: list[Path], delta_max: int
) -> None:
    operator, soft = load_matrices(matrices, delta_max), SoftFermion.from_arrays(store.read(soft_fermion[0]))
    solved = {eta: Absorbed.from_arrays(point).spectra for eta, point in store.read_points(absorber).items()}
    job.save_points(lambda eta: scattering_at(operator, soft, eta, solved[eta]).to_arrays())


if __name__ == "__main__":
    run(main)
