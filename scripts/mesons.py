"""Solve the Bethe-Salpeter equation for a batch of η."""

from isinglct.pipeline.job import Job, run
from isinglct.references.bethe_salpeter import meson_masses
from isinglct.vev import sigma_vev


def main(job: Job, count: int) -> None:
    job.save_points(lambda eta: {"mass": meson_masses(eta, sigma_vev(eta), count)})


if __name__ == "__main__":
    run(main)
