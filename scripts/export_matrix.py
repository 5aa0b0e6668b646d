"""Copy the leading block of a stored matrix to a file with a plain name."""

from pathlib import Path

from isinglct.lightcone.counting import state_count
from isinglct.pipeline import store
from isinglct.pipeline.job import Job, run


def main(job: Job, stored: list[Path], delta_max: int) -> None:
    job.save(store.read(stored[0], state_count(delta_max)))


if __name__ == "__main__":
    run(main)
