"""Extrapolate the levels at a block of the table's nodes. Nothing here reads the table itself."""

import warnings
from pathlib import Path

from isinglct.errors import AccuracyWarning
from isinglct.extrapolation.extrapolate import converge
from isinglct.pipeline import store
from isinglct.pipeline.job import Job, PointArrays, run
from isinglct.pipeline.loading import load_matrices
from isinglct.pipeline.stored_subspaces import with_subspaces
from isinglct.vacuum.curve import MagnetizationCurve


def main(job: Job, matrices: list[Path], subspaces: list[Path], response: list[Path], delta_max: int) -> None:
    # The table holds only the lowest levels anyway.
    warnings.simplefilter("ignore", AccuracyWarning)
    operator = with_subspaces(load_matrices(matrices, delta_max), subspaces)
    nodes = store.read(response[0])
    curve = MagnetizationCurve(nodes["g"], nodes["g_error"])

    def compute(eta: float) -> PointArrays:
        vacuum = curve.anchored(eta)
        return converge(operator, eta, vacuum).columns() | vacuum._asdict()

    job.save_points(compute)


if __name__ == "__main__":
    run(main)
