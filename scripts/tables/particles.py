"""Write the form factors at Δmax = ∞, the lightest particle's size and couplings, and equal time's points."""

from pathlib import Path

from isinglct.particles.ranges import LOWEST_S
from isinglct.particles.rows import FORM_FACTOR_COLUMNS, PARTICLE_COLUMNS, warn_if_unverified
from isinglct.particles.stored import circle_rows, lightcone_rows
from isinglct.pipeline.job import Job, logger, run
from isinglct.pipeline.store import read_points
from isinglct.pipeline.tables import write_table


def main(job: Job, lightcone: list[Path], circles: list[Path], compared: list[Path], s: list[float]) -> None:
    """Write converged_form_factors.csv, lightest_particle.csv and circle_form_factors.csv."""
    form_factors_file, particle_file, points_file = job.outputs
    points = [circle_rows(eta, arrays, s) for eta, arrays in read_points(circles).items()]
    points += map(lightcone_rows, read_points(lightcone).values())
    write_table(form_factors_file, FORM_FACTOR_COLUMNS, [point.form_factors for point in points])
    write_table(particle_file, PARTICLE_COLUMNS, [point.particle for point in points])

    on_circles = [{"eta": eta, **arrays} for eta, arrays in read_points([*circles, *compared]).items()]
    write_table(points_file, "eta s form_factor form_factor_error", on_circles)

    warn_if_unverified(point.form_factors for point in points)
    lowest = LOWEST_S["equal_time"]
    if circles and min(s) < lowest:
        logger.warning(
            "isinglct: left out particles.s below %g where the form factor is from equal time", lowest
        )


if __name__ == "__main__":
    run(main)
