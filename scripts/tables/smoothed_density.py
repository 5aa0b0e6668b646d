"""The spectral density of Θ, smoothed: of the levels above the threshold, and of all."""

from collections.abc import Iterator
from pathlib import Path

from isinglct.accuracy import largest_resolved_mass
from isinglct.observables.spectral import smoothed_density, smoothing_grid
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.store import read_points
from isinglct.pipeline.tables import Rows, write_table


def main(
    job: Job, observables: list[Path], delta_max: int, regulator: str, window: float, largest_mu: float
) -> None:
    mu = smoothing_grid(window, largest_mu)

    def rows() -> Iterator[Rows]:
        for eta, point in read_points(observables).items():
            above, below = (
                smoothed_density(mu, point["mass"][part], point["weight"][part], window)
                for part in (~point["stable"], point["stable"])
            )
            labels = {"delta_max": delta_max, "eta": eta, "regulator": regulator, "window": window, "mu": mu}
            vev, lightest = point["sigma_vev"].item(), point["mass"][0]
            artefact = mu > largest_resolved_mass(eta, vev, delta_max, lightest, window)
            yield {**labels, "rho": above, "rho_all": above + below, "artefact": artefact}

    write_table(job.outputs[0], "delta_max eta regulator window mu rho rho_all artefact", rows())


if __name__ == "__main__":
    run(main)
