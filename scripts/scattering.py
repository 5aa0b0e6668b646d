"""Fit the levels of the box in the elastic window, for a block of η."""

from pathlib import Path

from isinglct.continuum.absorber.method import Absorbed
from isinglct.continuum.box.method import solve_box
from isinglct.pipeline.job import Job, PointArrays, run
from isinglct.pipeline.store import read_points
from isinglct.studies.box_inputs import load_box_matrices


def main(
    job: Job, matrices: list[Path], soft_fermion: list[Path], absorber: list[Path], delta_max: int
) -> None:
    """Store the box's results at each η of the job. The absorber has solved the largest truncations."""
    box_matrices = load_box_matrices(matrices, soft_fermion, delta_max)
    solved = {eta: Absorbed.from_arrays(arrays).spectra for eta, arrays in read_points(absorber).items()}

    def compute(eta: float) -> PointArrays:
        return solve_box(box_matrices, eta, solved[eta]).to_arrays()

    job.save_points(compute)


if __name__ == "__main__":
    run(main)
