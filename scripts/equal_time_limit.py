"""Extrapolate the equal-time rest frame in its cutoff and volume, for a block of η."""

from isinglct.equal_time.infinite_volume import rest_frame_limit
from isinglct.pipeline.job import Job, run


def main(job: Job, cutoff: int) -> None:
    job.save_points(lambda eta: rest_frame_limit(eta, cutoff))


if __name__ == "__main__":
    run(main)
