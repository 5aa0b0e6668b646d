"""Read the phase shift off the equal-time levels on one circle, for a block of η."""

from isinglct.equal_time.circle_phase import LARGEST_ERROR, phase_points
from isinglct.pipeline.job import Job, PointArrays, logger, run

_NO_LEVEL = (
    "isinglct: eta = %g has no row at volume %g, since no level of that circle gives the phase to within %g: "
    "use a larger volume"
)


def main(job: Job, volume: float, cutoff: int) -> None:
    def compute(eta: float) -> PointArrays:
        points = phase_points(eta, volume, cutoff)
        if not len(points["delta"]):
            logger.warning(_NO_LEVEL, eta, volume, LARGEST_ERROR)
        return points

    job.save_points(compute)


if __name__ == "__main__":
    run(main)
