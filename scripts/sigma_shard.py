"""Sum one run of Ramond states for the σ matrix."""

from pathlib import Path

from isinglct.lightcone.sigma import sigma_shard
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.stored_basis import load_basis


def main(job: Job, basis: list[Path], delta_max: int, start: int, stop: int) -> None:
    strips = sigma_shard(load_basis(basis, delta_max), range(start, stop))
    job.save({str(level): strip for level, strip in strips.items()})


if __name__ == "__main__":
    run(main)
