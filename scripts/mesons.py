"""Solve the Bethe-Salpeter equation for a block of η."""

from isinglct.pipeline.job import Job, run
from isinglct.references.bethe_salpeter import meson_masses
from isinglct.vacuum.magnetization import chosen_vev


def main(job: Job, levels: int, vev: str) -> None:
    job.save_points(lambda eta: {"mass": meson_masses(eta, chosen_vev(eta, vev), levels)})


if __name__ == "__main__":
    run(main)
