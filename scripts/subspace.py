"""Train the subspace that holds the low states at every η."""

from pathlib import Path

from isinglct.lightcone.low_states import low_states
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.loading import load_matrices


def main(job: Job, matrices: list[Path], delta_max: int) -> None:
    vectors = low_states(load_matrices(matrices, delta_max)).levels.vectors
    job.save([("delta_max", delta_max), ("vectors", vectors)])


if __name__ == "__main__":
    run(main)
