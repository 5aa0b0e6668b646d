"""Write F_11 at η = 0 continued to s > 0, and its poles and residues, beside the exact ones."""

from pathlib import Path

from isinglct.lightcone.eigenstates import Eigenstates
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.loading import open_stress
from isinglct.pipeline.store import read_points
from isinglct.pipeline.tables import write_table
from isinglct.studies.integrable_point import continuation


def main(job: Job, eigenstates: list[Path], stress: list[Path], delta_max: int) -> None:
    states = Eigenstates.from_arrays(read_points(eigenstates)[0.0])
    for output, rows in zip(job.outputs, continuation(delta_max, open_stress(stress), states), strict=True):
        write_table(output, " ".join(rows), [rows])


if __name__ == "__main__":
    run(main)
