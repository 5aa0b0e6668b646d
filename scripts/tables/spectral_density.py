"""The discrete spectral density of Θ, and the c-function just above each level."""

from pathlib import Path

import numpy as np

from isinglct.pipeline.job import Job, run
from isinglct.pipeline.store import read_points
from isinglct.pipeline.tables import level_rows, write_table


def main(job: Job, observables: list[Path], delta_max: int, regulator: str) -> None:
    levels = level_rows(read_points(observables), delta_max=delta_max, regulator=regulator)
    rows = ({**group, "c_function": np.cumsum(group["c"])} for group in levels)
    write_table(job.outputs[0], "delta_max eta regulator level mass stable weight c_function caveat", rows)


if __name__ == "__main__":
    run(main)
