"""Extrapolate the form factors in Δmax, and continue F_11 to its poles, for a block of η."""

from pathlib import Path

from isinglct.particles.lightcone_limit import LightconeFormFactors
from isinglct.particles.rows import known_levels
from isinglct.particles.stored import lightcone_arrays
from isinglct.pipeline.job import Job, PointArrays, run
from isinglct.pipeline.loading import load_matrices, open_stress
from isinglct.pipeline.stored_subspaces import with_subspaces


def main(
    job: Job,
    matrices: list[Path],
    stress: list[Path],
    subspaces: list[Path],
    delta_max: int,
    pairs: int,
    s: list[float],
) -> None:
    """Store the form factors among the lowest `pairs` levels, and the lightest particle's row, at each η."""
    operator = with_subspaces(load_matrices(matrices, delta_max), subspaces)
    stress_matrix = open_stress(stress).leading(len(operator))

    def compute(eta: float) -> PointArrays:
        count = min(pairs, known_levels(eta))
        return lightcone_arrays(LightconeFormFactors(operator, stress_matrix, eta, count), eta, count, s)

    job.save_points(compute)


if __name__ == "__main__":
    run(main)
