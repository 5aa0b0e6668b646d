"""Assemble the σ matrix: from its shards if it was split, or else from the basis."""

from pathlib import Path

from isinglct.lightcone.sigma import sigma_matrix, sum_of_shards
from isinglct.pipeline import store
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.stored_basis import load_basis


def main(job: Job, basis: list[Path], shards: list[Path], delta_max: int) -> None:
    parts = ({int(level): strip for level, strip in store.read(shard).items()} for shard in shards)
    job.save(
        {"sigma": sum_of_shards(delta_max, parts) if shards else sigma_matrix(load_basis(basis, delta_max))}
    )


if __name__ == "__main__":
    run(main)
