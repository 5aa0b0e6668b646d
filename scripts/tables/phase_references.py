"""Write the table of the exact phase shift and that of equal time, beside the lightcone's."""

from pathlib import Path

from isinglct.pipeline.job import Job, run
from isinglct.pipeline.store import read_points
from isinglct.pipeline.tables import write_table
from isinglct.studies.scattering import REFERENCE_COLUMNS, reference_rows, stored_scatterings


def main(job: Job, windows: list[Path], equal_time: list[Path]) -> None:
    """Write phase_references.csv."""
    # One η may have several circles, so the blocks are read one by one.
    circles = [point for block in equal_time for point in read_points([block]).items()]
    rows = reference_rows(stored_scatterings(windows), circles)
    write_table(job.outputs[0], REFERENCE_COLUMNS, rows)


if __name__ == "__main__":
    run(main)
