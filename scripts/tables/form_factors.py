"""−⟨a|Θ|b⟩/(2π m1²) for each pair of stable levels, raw and Padé-improved."""

from collections.abc import Iterator
from itertools import combinations_with_replacement
from pathlib import Path

import numpy as np

from isinglct.lightcone.eigenstates import Eigenstates
from isinglct.observables.form_factor_errors import FormFactorErrors
from isinglct.observables.form_factors import FormFactor
from isinglct.pipeline.job import Job, logger, run
from isinglct.pipeline.loading import load_matrices, load_stress
from isinglct.pipeline.store import read_points
from isinglct.pipeline.tables import Rows, write_table
from isinglct.progress import progress


def main(
    job: Job,
    eigenstates: list[Path],
    matrices: list[Path],
    stress: list[Path],
    delta_max: int,
    regulator: str,
    levels: list[int],
    s: list[float],
) -> None:
    operator, matrix, grid = load_matrices(matrices, delta_max), load_stress(stress, delta_max), np.array(s)
    left_out: set[float] = set()

    def rows() -> Iterator[Rows]:
        for eta, point in progress(list(read_points(eigenstates).items()), "form factors"):
            states = Eigenstates.from_arrays(point)
            stable = [level for level in levels if level <= states.stable_vectors.shape[1]]
            errors = FormFactorErrors(
                operator, matrix, eta, point["sigma_vev"].item(), states.masses[: max(stable, default=1)]
            )
            for a, b in combinations_with_replacement(stable, 2):
                form_factor = FormFactor(delta_max, matrix, states, a, b)
                reached = (grid >= form_factor.reach[0]) & (grid <= form_factor.reach[1])
                left_out.update(grid[~reached])
                labels = {"delta_max": delta_max, "eta": eta, "regulator": regulator, "a": a, "b": b}
                at = grid[reached]
                values = {"raw": form_factor(at, improved=False), "improved": form_factor(at)}
                yield {**labels, "s": at, **values, "error": errors(form_factor, a, b, at)}

    write_table(job.outputs[0], "delta_max eta regulator a b s raw improved error", rows())
    if left_out:
        logger.warning(
            "isinglct: left out form_factors.s from %g to %g where it is out of reach at delta_max = %d",
            min(left_out),
            max(left_out),
            delta_max,
        )


if __name__ == "__main__":
    run(main)
