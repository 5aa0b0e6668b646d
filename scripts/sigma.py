"""Assemble the σ matrix: from its shards if it was split, or else from the basis."""

from pathlib import Path

from isinglct.arrays import Floats
from isinglct.lightcone.sigma import sigma_matrix, sum_of_shards
from isinglct.pipeline import store
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.stored_basis import load_basis


def main(job: Job, basis: list[Path], shards: list[Path], delta_max: int) -> None:
    if shards:
        sigma = sum_of_shards(delta_max, map(_read_shard, shards))
    else:
        sigma = sigma_matrix(load_basis(basis, delta_max))
    job.save({"sigma": sigma})


def _read_shard(path: Path) -> dict[int, Floats]:
    return {int(level): strip for level, strip in store.read(path).items()}


if __name__ == "__main__":
    run(main)
