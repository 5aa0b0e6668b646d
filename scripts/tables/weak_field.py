"""Write the binding energies M_n − 2m at m = 1 and small h, beside McCoy and Wu's."""

from pathlib import Path

from isinglct.pipeline.job import Job, run
from isinglct.pipeline.store import read_points
from isinglct.pipeline.tables import write_table
from isinglct.studies.sweeps import weak_field


def main(job: Job, observables: list[Path], delta_max: int) -> None:
    rows = ({"delta_max": delta_max, **weak_field(*point)} for point in read_points(observables).items())
    write_table(job.outputs[0], "delta_max h eta level binding mccoy_wu caveat", rows)


if __name__ == "__main__":
    run(main)
