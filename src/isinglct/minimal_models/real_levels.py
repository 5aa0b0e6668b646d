"""This module finds the levels of a minimal model at one truncation."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from isinglct.arrays import Floats
from isinglct.errors import ConvergenceError

# From Δmax = 12 on, a true lowest M² moves by at most half of this over four levels.
_LARGEST_DRIFT = 0.15


class RealLevels(NamedTuple):
    """This holds the masses of the real levels at one truncation, and their parts of the central charge.

    `lowest` is the eigenvalue nearest to zero, whatever its sign, and even if it is complex.
    """

    masses: Floats
    c: Floats
    lowest: complex


def real_levels(matrix: Floats, norms: Floats, central_charge: float) -> RealLevels:
    """Return the levels of a model's matrix, lowest first, for as long as M² is real and positive."""
    is_symmetric = np.all(norms > 0)
    values, vectors = np.linalg.eigh(matrix) if is_symmetric else np.linalg.eig(matrix)
    order = np.argsort(abs(values))
    lowest = values[order[0]]
    # M² is −λ⟨O⟩ times the matrix, and only a non-unitary model can have λ⟨O⟩ > 0.
    values = values * np.sign(lowest.real)
    is_physical = (values[order].imag == 0) & (values[order].real > 0)
    order = order[np.logical_and.accumulate(is_physical)]
    vectors = vectors[:, order].real
    c = central_charge * norms[0] * vectors[0] ** 2 / (norms @ vectors**2)
    return RealLevels(np.sqrt(values[order].real), c, lowest)


def check_settled(name: str, ladder: Mapping[int, RealLevels]) -> None:
    """Raise ConvergenceError if the lowest M² still moves between these truncations, or is not real.

    With negative norms, no variational bound keeps spurious levels from passing below the true ones.
    """
    size = max(ladder)
    lowest = np.array([levels.lowest for levels in ladder.values()])
    drifts = abs(lowest / ladder[size].lowest - 1)
    if len(ladder[size].masses) == 0 or np.any(drifts > _LARGEST_DRIFT):
        seen = ", ".join(f"{np.real_if_close(value):.3g}" for value in lowest)
        raise ConvergenceError(
            f"the lowest M² of {name} has not settled at delta_max = {size} ({seen} over the last "
            "truncations). A spurious level may be passing, so try another delta_max; if none helps, the "
            "method fails for this model"
        )
