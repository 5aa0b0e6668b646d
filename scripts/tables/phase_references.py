"""Write the table of the exact phase shift and that of equal time, beside the lightcone's."""

from pathlib import Path

from isinglct.equal_time.circle_phase import LARGEST_ERROR
from isinglct.pipeline.job import Job, logger, run
from isinglct.pipeline.store import read_points, settings_of
from isinglct.pipeline.tables import write_table
from isinglct.studies.scattering import REFERENCE_COLUMNS, reference_rows, stored_scatterings

_NO_LEVEL = (
    "isinglct: eta = %g has no row at volume %g, since no level of that circle gives the phase to within %g: "
    "use a larger volume"
)


def main(job: Job, windows: list[Path], equal_time: list[Path]) -> None:
    """Write phase_references.csv."""
    # One η may have several circles, so the blocks are read one by one.
    circles = []
    for block in equal_time:
        for eta, point in read_points([block]).items():
            circles.append((eta, point))
            if len(point["delta"]) == 0:
                logger.warning(_NO_LEVEL, eta, settings_of(block)["volume"], LARGEST_ERROR)
    rows = reference_rows(stored_scatterings(windows), circles)
    write_table(job.outputs[0], REFERENCE_COLUMNS, rows)


if __name__ == "__main__":
    run(main)
