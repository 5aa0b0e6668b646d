"""Solve every circle of the config and extrapolate its levels, for a block of η."""

from isinglct.pipeline.job import Job, run
from isinglct.volume.circle_limit import columns_of_circles


def main(job: Job, length: list[float], momentum: list[int], levels: int) -> None:
    job.save_points(lambda eta: columns_of_circles(eta, length, momentum, levels))


if __name__ == "__main__":
    run(main)
