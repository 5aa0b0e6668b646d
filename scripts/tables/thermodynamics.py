"""Write the free energy and its derivatives, from the shipped table of ⟨σ⟩."""

from isinglct.limits import checked_etas
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.tables import write_table
from isinglct.volume.thermodynamics import COLUMNS, thermodynamic_columns


def main(job: Job, etas: list[float]) -> None:
    descending = checked_etas(sorted(etas, reverse=True))
    groups = [thermodynamic_columns(descending)] if etas else []
    write_table(job.outputs[0], COLUMNS, groups)


if __name__ == "__main__":
    run(main)
