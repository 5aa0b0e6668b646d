"""Write the levels at η = 0 against Δmax. Those that stand for the first four E8 particles are labelled."""

from pathlib import Path

from isinglct.pipeline.job import Job, run
from isinglct.pipeline.loading import load_matrices
from isinglct.pipeline.tables import write_table
from isinglct.studies.integrable_point import levels_against_truncation


def main(job: Job, matrices: list[Path], delta_max: int) -> None:
    rows = levels_against_truncation(load_matrices(matrices, delta_max))
    write_table(job.outputs[0], "delta_max level mass c particle exact_mass exact_c", rows)


if __name__ == "__main__":
    run(main)
