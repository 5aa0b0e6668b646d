"""Read the phase shift off the equal-time levels on one circle, for a block of η."""

from isinglct.equal_time.circle_phase import phase_points
from isinglct.pipeline.job import Job, run


def main(job: Job, volume: float, cutoff: int) -> None:
    job.save_points(lambda eta: phase_points(eta, volume, cutoff))


if __name__ == "__main__":
    run(main)
