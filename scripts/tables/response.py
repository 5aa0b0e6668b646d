"""Write χ/⟨σ⟩ at the nodes from which ⟨σ⟩(η) is integrated, and at s = 0."""

from pathlib import Path

from isinglct.extrapolation.ladder import response_columns
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.loading import load_matrices
from isinglct.pipeline.stored_subspaces import with_subspaces
from isinglct.pipeline.tables import write_table


def main(job: Job, matrices: list[Path], subspaces: list[Path], delta_max: int) -> None:
    operator = with_subspaces(load_matrices(matrices, delta_max), subspaces)
    rows = {"delta_max": delta_max, **response_columns(operator)}
    write_table(job.outputs[0], "delta_max s g g_error offset offset_error", [rows])


if __name__ == "__main__":
    run(main)
