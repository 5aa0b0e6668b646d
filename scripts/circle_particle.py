"""Find the lightest particle's form factor from equal time, for a block of η."""

from isinglct.particles.rows import EqualTimeFormFactor
from isinglct.particles.stored import circle_arrays
from isinglct.pipeline.job import Job, run


def main(job: Job) -> None:
    """Store F_11 at the momenta of a circle, at each η of the job."""
    job.save_points(lambda eta: circle_arrays(EqualTimeFormFactor.solve(eta)))


if __name__ == "__main__":
    run(main)
