"""Diagonalization of M²: in full for the whole spectrum, iteratively for the low levels."""

from collections.abc import Mapping
from dataclasses import dataclass, fields

import numpy as np
from scipy.linalg import eigh

from isinglct.arrays import Floats
from isinglct.errors import ConvergenceError
from isinglct.lightcone.levels import Levels, is_iterative
from isinglct.lightcone.matrices import Matrices
from isinglct.lightcone.subspace import MOST_ITERATIONS, Subspace, collapse_error

_STARTING_DELTA_MAX = 30
_RESIDUAL = 1e-9
# Enough to show that a level lies above the threshold, unless it is nearer than this.
_ROUGH_RESIDUAL = 1e-4


@dataclass(frozen=True, eq=False)
class Eigenstates:
    """The lowest levels, ascending. Only the stable ones keep their whole vector, a column each.

    `stress_overlaps` holds u_T, the component along the first basis state, which is made positive.
    """

    masses: Floats
    stress_overlaps: Floats
    stable_vectors: Floats

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Floats]) -> "Eigenstates":
        return cls(**{field.name: arrays[field.name] for field in fields(cls)})


def diagonalize(matrices: Matrices, eta: float, vev: float, xi: float, levels: Levels) -> Eigenstates:
    """`levels` is "all", "stable", or how many of the lowest levels are wanted."""
    if is_iterative(matrices.delta_max, levels):
        values, vectors = _lowest_pairs(matrices, eta, vev, xi, levels)
    else:
        operator = matrices.mass_squared(eta, vev, xi)
        values, vectors = eigh(operator.T, overwrite_a=True, check_finite=False, driver=driver(len(operator)))
    if values[0] <= 0:
        raise collapse_error(eta, xi)
    stable = _stable_count(values)
    count = levels if isinstance(levels, int) else {"all": len(values), "stable": stable}[levels]
    kept = vectors[:, : min(stable, count)]
    return Eigenstates(np.sqrt(values[:count]), abs(vectors[0, :count]), kept * np.copysign(1.0, kept[0]))


def driver(states: int) -> str:
    """LAPACK's fastest, unless the size of its workspace would overflow SciPy's 32-bit integers."""
    return "evd" if 1 + 6 * states + 2 * states**2 < 2**31 else "evr"


def _stable_count(values: Floats) -> int:
    return int(np.sum(values < 4 * values[0]))


def _lowest_pairs(
    matrices: Matrices, eta: float, vev: float, xi: float, levels: Levels
) -> tuple[Floats, Floats]:
    def wanted(values: Floats) -> int:
        return levels if isinstance(levels, int) else _stable_count(values)

    space = Subspace(matrices, eta, vev, xi, with_slope=False)
    low = matrices.truncate(_STARTING_DELTA_MAX)
    values, vectors = eigh(low.mass_squared(eta, vev, xi))
    space.extend(np.pad(vectors[:, : wanted(values) + 4].T, [(0, 0), (0, len(matrices) - len(low))]))
    for _ in range(MOST_ITERATIONS):
        values, vectors = eigh(space.vectors @ space.images.T, check_finite=False)
        if values[0] <= 0:
            raise collapse_error(eta, xi)
        # Estimates only fall, so two more levels are followed in case one of them belongs to the wanted.
        count = wanted(values)
        values, mixtures = values[: count + 2], vectors[:, : count + 2].T
        states = mixtures @ space.vectors
        residuals = mixtures @ space.images / values[:, None] - states
        tolerances = np.where(np.arange(len(values)) < count, _RESIDUAL, _ROUGH_RESIDUAL)
        unconverged = np.linalg.norm(residuals, axis=1) > tolerances
        if not unconverged.any():
            return values[:count], states[:count].T
        space.extend(space.corrections(residuals[unconverged]))
    raise ConvergenceError(f"the eigenstates did not converge at eta = {eta:g}: ask for levels = all")
