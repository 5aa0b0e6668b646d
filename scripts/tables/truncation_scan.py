"""The spectrum against Δmax with ξ held at its value for the largest, and a fit of each stable level."""

from pathlib import Path

import numpy as np

from isinglct.lightcone.eigenstates import diagonalize
from isinglct.observables.power_law import fit_stable_levels
from isinglct.observables.spectral import is_stable
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.loading import load_matrices
from isinglct.pipeline.store import read_points
from isinglct.pipeline.tables import Rows, numbered, write_table

_SMALLEST_DELTA_MAX = 10


def main(job: Job, matrices: list[Path], xi: list[Path], delta_max: int) -> None:
    operator = load_matrices(matrices, delta_max)
    sizes = np.arange(delta_max, min(_SMALLEST_DELTA_MAX, delta_max // 2) - 1, -2)[::-1]
    scan: list[Rows] = []
    fits: list[Rows] = []
    for eta, point in read_points(xi).items():
        vev, held = point["sigma_vev"].item(), point["xi"].item()
        spectra = [diagonalize(operator.truncate(size), eta, vev, held, "all").masses for size in sizes]
        for size, masses in zip(sizes, spectra, strict=True):
            labels = {"eta": eta, "xi": held, "delta_max": size}
            scan.append({**labels, "level": numbered(masses), "mass": masses, "stable": is_stable(masses)})
        for level, fit in enumerate(fit_stable_levels(sizes, spectra, eta, vev), 1):
            fits.append({"eta": eta, "level": level, **fit._asdict()})
    write_table(job.outputs[0], "eta xi delta_max level mass stable", scan)
    write_table(job.outputs[1], "eta level a b c fitted_from succeeded", fits)


if __name__ == "__main__":
    run(main)
