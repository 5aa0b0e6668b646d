"""Write the spectral density of Θ, smoothed: of the levels above the threshold, and of all."""

from pathlib import Path

from isinglct.pipeline.job import Job, run
from isinglct.pipeline.store import read_points
from isinglct.pipeline.tables import write_table
from isinglct.studies.sweeps import theta_density


def main(
    job: Job, observables: list[Path], delta_max: int, regulator: str, window: float, largest_mu: float
) -> None:
    rows = (
        {"regulator": regulator, **theta_density(eta, point, delta_max, window, largest_mu)}
        for eta, point in read_points(observables).items()
    )
    write_table(job.outputs[0], "delta_max eta regulator window mu rho rho_all artefact", rows)


if __name__ == "__main__":
    run(main)
