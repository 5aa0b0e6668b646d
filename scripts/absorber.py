"""Find the lines of the continuum with an absorbing boundary, for a block of η."""

from pathlib import Path

from isinglct.continuum.absorber.method import solve_absorber
from isinglct.pipeline.job import Job, run
from isinglct.studies.box_inputs import load_box_matrices


def main(job: Job, matrices: list[Path], soft_fermion: list[Path], delta_max: int) -> None:
    """Store the absorber's continuum and resonances at each η of the job."""
    box_matrices = load_box_matrices(matrices, soft_fermion, delta_max)
    job.save_points(lambda eta: solve_absorber(box_matrices, eta).to_arrays())


if __name__ == "__main__":
    run(main)
