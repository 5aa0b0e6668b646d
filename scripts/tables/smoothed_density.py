"""The spectral density of Θ above the threshold, smoothed. The stable levels are left out of it."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from isinglct.observables.spectral import smoothed_density
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.store import read_points
from isinglct.pipeline.tables import Rows, write_table

_POINTS_PER_WINDOW, _MOST_POINTS = 4, 2000


def main(
    job: Job, observables: list[Path], delta_max: int, regulator: str, window: float, largest_mu: float
) -> None:
    count = min(int(_POINTS_PER_WINDOW * largest_mu / window) + 2, _MOST_POINTS)
    mu = np.linspace(0, largest_mu, count + 1)[1:]

    def rows() -> Iterator[Rows]:
        for eta, point in read_points(observables).items():
            continuum = ~point["stable"]
            rho = smoothed_density(mu, point["mass"][continuum], point["weight"][continuum], window)
            yield {
                "delta_max": delta_max,
                "eta": eta,
                "regulator": regulator,
                "window": window,
                "mu": mu,
                "rho": rho,
            }

    write_table(job.outputs[0], "delta_max eta regulator window mu rho", rows())


if __name__ == "__main__":
    run(main)
