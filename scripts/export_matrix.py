"""Copy the leading block of a stored matrix to a file with a plain name."""

from pathlib import Path

from isinglct.pipeline.job import Job, run
from isinglct.pipeline.loading import dense_arrays


def main(job: Job, stored: list[Path], matrix: str, delta_max: int) -> None:
    job.save(dense_arrays(stored[0], matrix, delta_max))


if __name__ == "__main__":
    run(main)
