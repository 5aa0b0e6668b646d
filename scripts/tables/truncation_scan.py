"""Write the spectrum against Δmax at the largest one's ξ, and a fit of each stable level."""

from pathlib import Path

from isinglct.pipeline.job import Job, run
from isinglct.pipeline.loading import load_matrices
from isinglct.pipeline.store import read_points
from isinglct.pipeline.tables import write_table
from isinglct.studies.convergence import limits, scan_at_fixed_xi


def main(job: Job, matrices: list[Path], xi: list[Path], delta_max: int) -> None:
    operator = load_matrices(matrices, delta_max)
    points = read_points(xi)
    scans = [
        scan_at_fixed_xi(operator, eta, point["sigma_vev"].item(), point["xi"].item())
        for eta, point in points.items()
    ]
    levels, fits, references = job.outputs
    write_table(levels, "eta xi delta_max level mass stable", (rows for scan, _ in scans for rows in scan))
    write_table(fits, "eta level a b c fitted_from succeeded", (rows for _, fit in scans for rows in fit))
    write_table(references, "eta level reference reference_error", limits(operator, list(points)))


if __name__ == "__main__":
    run(main)
