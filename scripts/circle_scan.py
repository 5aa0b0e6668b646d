"""Fit the equal-time levels above the threshold on several circles, for a block of η."""

from isinglct.continuum.circles.method import solve_circles
from isinglct.pipeline.job import Job, run


def main(job: Job) -> None:
    """Store the results of the elastic window at each η of the job."""
    job.save_points(lambda eta: solve_circles(eta).to_arrays())


if __name__ == "__main__":
    run(main)
