"""The levels of a minimal model at one truncation."""

from typing import NamedTuple

import numpy as np

from isinglct.arrays import Floats
from isinglct.errors import ConvergenceError


class RealLevels(NamedTuple):
    masses: Floats
    c: Floats


def real_levels(matrix: Floats, norms: Floats, central_charge: float) -> RealLevels:
    """In ascending order, and ending below the first complex pair of a non-unitary model."""
    if np.all(norms > 0):
        values, vectors = np.linalg.eigh(matrix)
    else:
        values, vectors = np.linalg.eig(matrix)
    order = np.argsort(abs(values))
    order = order[: np.cumprod((values[order].imag == 0) & (values[order].real > 0)).sum()]
    if not len(order):
        raise ConvergenceError(
            "the lowest M² of this model is not real and positive: it has no massive phase here"
        )
    vectors = vectors[:, order].real
    return RealLevels(
        np.sqrt(values[order].real), central_charge * norms[0] * vectors[0] ** 2 / (norms @ vectors**2)
    )
