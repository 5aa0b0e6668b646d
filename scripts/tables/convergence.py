"""Write m1 and m2 against Δmax for both regulators and for the extrapolation, beside the best value known."""

from pathlib import Path

from isinglct.pipeline.job import Job, run
from isinglct.pipeline.loading import load_matrices
from isinglct.pipeline.stored_subspaces import with_subspaces
from isinglct.pipeline.tables import write_table
from isinglct.studies.convergence import convergence


def main(job: Job, matrices: list[Path], subspaces: list[Path], etas: list[float], delta_max: int) -> None:
    operator = with_subspaces(load_matrices(matrices, delta_max), subspaces)
    rows = (group for eta in etas for group in convergence(operator, eta))
    write_table(job.outputs[0], "eta delta_max method level mass mass_error reference reference_error", rows)


if __name__ == "__main__":
    run(main)
