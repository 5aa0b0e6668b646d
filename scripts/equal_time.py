"""Solve one equal-time set-up at one volume for a block of η. Only particles are kept."""

from isinglct.equal_time.solver import solve
from isinglct.pipeline.job import Job, PointArrays, run


def main(job: Job, momentum: int, cutoff: int, volume: float) -> None:
    def compute(eta: float) -> PointArrays:
        levels = solve(momentum, cutoff, volume, eta)
        setup = {"momentum": momentum, "cutoff": cutoff, "states": levels.states, "volume": volume}
        particles = slice(levels.particles)
        return {
            **setup,
            "mass": levels.masses[particles],
            "c": levels.c[particles],
            "sigma_vev": levels.sigma_vev,
        }

    job.save_points(compute)


if __name__ == "__main__":
    run(main)
