"""This module reads stored subspaces. Only vectors are stored, so each residual is that of the matrices."""

from pathlib import Path

from isinglct.lightcone.low_states import low_states
from isinglct.lightcone.matrices import Matrices
from isinglct.lightcone.subspace import Subspace
from isinglct.pipeline import store


def with_subspaces(matrices: Matrices, paths: list[Path]) -> Matrices:
    """Give the matrices' solvers these stored subspaces, in place of training, and return the matrices."""
    for stored in map(store.read, paths):
        solver = low_states(matrices.truncate(stored["delta_max"].item()))
        solver.levels = Subspace.of_rows(solver.operator, stored["vectors"])
    return matrices
