"""The binding energies M_n − 2m at m = 1 and small h, beside McCoy and Wu's."""

from collections.abc import Iterator
from pathlib import Path

from isinglct.pipeline.job import Job, run
from isinglct.pipeline.store import read_points
from isinglct.pipeline.tables import Rows, numbered, write_table
from isinglct.references.mccoy_wu import binding_energies


def main(job: Job, observables: list[Path], delta_max: int) -> None:
    def rows() -> Iterator[Rows]:
        for eta, point in read_points(observables).items():
            masses, field = point["mass"] / -eta, (-eta) ** (-15 / 8)
            energies = {"binding": masses - 2, "mccoy_wu": binding_energies(field, len(masses))}
            yield {
                "delta_max": delta_max,
                "h": field,
                "eta": eta,
                "level": numbered(masses),
                **energies,
                "caveat": point["caveat"],
            }

    write_table(job.outputs[0], "delta_max h eta level binding mccoy_wu caveat", rows())


if __name__ == "__main__":
    run(main)
