"""Solve the Bethe-Salpeter equation for a block of η."""

from isinglct.pipeline.job import Job, run
from isinglct.references.bethe_salpeter import meson_masses
from isinglct.vev import sigma_vev


def main(job: Job, levels: int) -> None:
    job.save_points(lambda eta: {"mass": meson_masses(eta, sigma_vev(eta), levels)})


if __name__ == "__main__":
    run(main)
