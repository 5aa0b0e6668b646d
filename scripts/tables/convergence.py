"""m1 and m2 against Δmax for both regulators and for the extrapolation, beside the best value known."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from isinglct.extrapolation.limit import converge
from isinglct.extrapolation.rungs import rungs
from isinglct.lightcone.eigenstates import diagonalize
from isinglct.lightcone.regulator import find_xi
from isinglct.limits import REGULATORS, SMALLEST_CONVERGED_DELTA_MAX
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.loading import load_matrices
from isinglct.pipeline.stored_subspaces import with_subspaces
from isinglct.pipeline.tables import Rows, write_table
from isinglct.references import e8
from isinglct.vev import sigma_vev


def main(job: Job, matrices: list[Path], subspaces: list[Path], etas: list[float], delta_max: int) -> None:
    operator = with_subspaces(load_matrices(matrices, delta_max), subspaces)

    def rows(eta: float) -> Iterator[Rows]:
        best, vev = converge(operator, eta), sigma_vev(eta)
        reference: Rows = {"reference": best.masses[:2], "reference_error": best.mass_errors[:2]}
        if eta == 0:
            reference = {"reference": e8.lightest_mass() * e8.mass_ratios()[:2], "reference_error": 0.0}
        for size in rungs(delta_max):
            labels = {"eta": eta, "delta_max": size, "level": [1, 2], "mass_error": np.nan, **reference}
            truncated = operator.truncate(size)
            for regulator in REGULATORS:
                xi = find_xi(truncated, eta, vev, regulator)
                # Where there is no root, the paper's regulator has no point to show.
                if regulator in ("matched", xi.source):
                    yield {
                        **labels,
                        "method": regulator,
                        "mass": diagonalize(truncated, eta, vev, xi.value, 2).masses,
                    }
            if size >= SMALLEST_CONVERGED_DELTA_MAX:
                limit = best if size == rungs(delta_max)[-1] else converge(truncated, eta)
                yield {
                    **labels,
                    "method": "extrapolated",
                    "mass": limit.masses[:2],
                    "mass_error": limit.mass_errors[:2],
                }

    groups = (group for eta in etas for group in rows(eta))
    write_table(
        job.outputs[0], "eta delta_max method level mass mass_error reference reference_error", groups
    )


if __name__ == "__main__":
    run(main)
