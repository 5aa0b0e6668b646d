"""Measure the masses, c_i and spectral weights for a block of η."""

from pathlib import Path

from isinglct.observables.spectral import c_contributions, is_stable, theta_weights
from isinglct.pipeline.job import Job, Point, run
from isinglct.pipeline.store import read_points


def main(job: Job, eigenstates: list[Path]) -> None:
    states = read_points(eigenstates)

    def compute(eta: float) -> Point:
        masses, c = states[eta]["masses"], c_contributions(states[eta]["stress_overlaps"])
        return {"mass": masses, "c": c, "stable": is_stable(masses), "weight": theta_weights(masses, c)}

    job.save_points(compute)


if __name__ == "__main__":
    run(main)
