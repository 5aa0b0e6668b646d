"""Write the form factors among the three lightest levels at η = 0, beside the exact ones."""

from pathlib import Path

from isinglct.lightcone.eigenstates import Eigenstates
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.loading import open_stress
from isinglct.pipeline.store import read_points
from isinglct.pipeline.tables import write_table
from isinglct.studies.integrable_point import form_factors


def main(job: Job, eigenstates: list[Path], stress: list[Path], delta_max: int) -> None:
    states = Eigenstates.from_arrays(read_points(eigenstates)[0.0])
    rows = form_factors(delta_max, open_stress(stress), states)
    write_table(job.outputs[0], "delta_max a b s raw improved exact", rows)


if __name__ == "__main__":
    run(main)
