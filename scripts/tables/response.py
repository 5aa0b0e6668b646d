"""χ/⟨σ⟩ at the nodes from which ⟨σ⟩(η) is integrated, and at s = 0."""

from collections.abc import Iterator
from pathlib import Path

from isinglct.extrapolation.ladder import climb
from isinglct.extrapolation.magnetization import NODES
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.loading import load_matrices
from isinglct.pipeline.stored_subspaces import with_subspaces
from isinglct.pipeline.tables import Rows, write_table
from isinglct.progress import progress


def main(job: Job, matrices: list[Path], subspaces: list[Path], delta_max: int) -> None:
    operator = with_subspaces(load_matrices(matrices, delta_max), subspaces)

    def rows() -> Iterator[Rows]:
        for s in progress([*NODES.tolist(), 0.0], "susceptibility"):
            fit = climb(operator, s, with_levels=False).fitted_response(s)
            g = {"g": 1 / fit.limit.value, "g_error": fit.limit.error / fit.limit.value**2}
            yield {
                "delta_max": delta_max,
                "s": s,
                **g,
                "offset": fit.offset.value,
                "offset_error": fit.offset.error,
            }

    write_table(job.outputs[0], "delta_max s g g_error offset offset_error", rows())


if __name__ == "__main__":
    run(main)
