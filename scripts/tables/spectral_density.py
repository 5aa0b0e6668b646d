"""Write the discrete spectral density of Θ, and the c-function just above each level."""

from pathlib import Path

from isinglct.pipeline.job import Job, run
from isinglct.pipeline.store import read_points
from isinglct.pipeline.tables import level_rows, write_table
from isinglct.studies.sweeps import c_function


def main(job: Job, observables: list[Path], delta_max: int, regulator: str) -> None:
    rows = map(c_function, level_rows(read_points(observables), delta_max=delta_max, regulator=regulator))
    write_table(job.outputs[0], "delta_max eta regulator level mass stable weight c_function caveat", rows)


if __name__ == "__main__":
    run(main)
