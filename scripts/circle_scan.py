"""Fit the equal-time levels above the threshold on several circles, for a block of η."""

from isinglct.continuum.circle_scan import scan_circles
from isinglct.pipeline.job import Job, run


def main(job: Job) -> None:
    job.save_points(lambda eta: scan_circles(eta).to_arrays())


if __name__ == "__main__":
    run(main)
