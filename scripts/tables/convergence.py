"""m1 and m2 against Δmax for both regulators and for the extrapolation, beside the best value known."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from isinglct.lightcone.eigenstates import diagonalize
from isinglct.lightcone.ladder import Ladder
from isinglct.lightcone.regulator import find_xi
from isinglct.limits import SMALLEST_CONVERGED_DELTA_MAX
from isinglct.observables.extrapolation import extrapolate
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.loading import load_matrices
from isinglct.pipeline.store import read_points
from isinglct.pipeline.tables import Rows, write_table
from isinglct.references import e8
from isinglct.vev import sigma_vev


def main(job: Job, ladders: list[Path], matrices: list[Path], delta_max: int) -> None:
    operator = load_matrices(matrices, delta_max)

    def rows(eta: float, ladder: Ladder) -> Iterator[Rows]:
        best = extrapolate(ladder, eta)
        reference: Rows = {"reference": best.masses[:2], "reference_error": best.mass_errors[:2]}
        if eta == 0:
            reference = {"reference": e8.lightest_mass() * e8.mass_ratios()[:2], "reference_error": 0.0}
        for rung, size in enumerate(ladder.delta_max):
            labels = {"eta": eta, "delta_max": size, "level": [1, 2], "mass_error": np.nan, **reference}
            truncated, vev = operator.truncate(size), sigma_vev(eta)
            xi = find_xi(truncated, eta, vev, "goldilocks")
            # Where there is no root, the paper's regulator has no point to show.
            if xi.source == "goldilocks":
                yield {
                    **labels,
                    "method": "goldilocks",
                    "mass": diagonalize(truncated, eta, vev, xi.value, 2).masses,
                }
            yield {**labels, "method": "matched", "mass": ladder.values[rung, 0, :2]}
            if size >= SMALLEST_CONVERGED_DELTA_MAX:
                limit = extrapolate(ladder.lowest(rung + 1, levels=2), eta)
                yield {
                    **labels,
                    "method": "extrapolated",
                    "mass": limit.masses,
                    "mass_error": limit.mass_errors,
                }

    groups = (group for eta, point in read_points(ladders).items() for group in rows(eta, Ladder(**point)))
    write_table(
        job.outputs[0], "eta delta_max method level mass mass_error reference reference_error", groups
    )


if __name__ == "__main__":
    run(main)
