"""Measure the masses, c_i and spectral weights for a block of η."""

from pathlib import Path

from isinglct.accuracy import resolved_levels
from isinglct.observables.spectral import c_contributions, is_stable, theta_weights
from isinglct.pipeline.job import Job, Point, run
from isinglct.pipeline.store import read_points


def main(job: Job, eigenstates: list[Path], delta_max: int) -> None:
    states = read_points(eigenstates)

    def compute(eta: float) -> Point:
        masses, c, vev = (
            states[eta]["masses"],
            c_contributions(states[eta]["overlaps"][0]),
            states[eta]["sigma_vev"],
        )
        kinds = {"stable": is_stable(masses), "resolved": resolved_levels(masses, eta, vev.item(), delta_max)}
        inputs = {"sigma_vev": vev, "xi_source": states[eta]["xi_source"]}
        return {"mass": masses, "c": c, **kinds, "weight": theta_weights(masses, c), **inputs}

    job.save_points(compute)


if __name__ == "__main__":
    run(main)
