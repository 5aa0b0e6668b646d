"""Diagonalization of M²: in full for the whole spectrum, and in a small subspace for the low levels."""

from collections.abc import Mapping
from dataclasses import dataclass, fields

import numpy as np
from scipy.linalg import eigh

from isinglct.arrays import Floats
from isinglct.errors import CollapseError
from isinglct.lightcone.low_states import low_states, weights_of
from isinglct.lightcone.matrices import Matrices
from isinglct.lightcone.wanted_levels import Levels, is_iterative


@dataclass(frozen=True, eq=False)
class Eigenstates:
    """The lowest levels, ascending. Only the stable ones keep their whole vector u, a column each.

    `overlaps` has four rows: u_T, the component along the first basis state, which is made positive; and
    the same component after each of the three matrices has acted on u.
    """

    masses: Floats
    overlaps: Floats
    stable_vectors: Floats

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Floats]) -> "Eigenstates":
        return cls(**{field.name: arrays[field.name] for field in fields(cls)})

    @property
    def stress_overlaps(self) -> Floats:
        return self.overlaps[0]


def diagonalize(
    matrices: Matrices, eta: float, vev: float, xi: float, levels: Levels, vectors_of: int = 0
) -> Eigenstates:
    """`levels` is "all", "stable", or how many of the lowest levels are wanted.

    The lowest `vectors_of` levels keep their vectors even if they are not stable.
    """
    if is_iterative(matrices.delta_max, levels):
        wanted = levels if isinstance(levels, int) else None
        ritz = low_states(matrices).solve(weights_of(matrices.delta_max, eta**2 / vev, xi), wanted)
        count = wanted or ritz.stable_count
        values, vectors = vev * ritz.values[:count], (ritz.mixtures[:count] @ ritz.space.vectors).T
    else:
        operator = matrices.mass_squared(eta, vev, xi)
        values, vectors = eigh(operator.T, overwrite_a=True, check_finite=False, driver=driver(len(operator)))
    if values[0] <= 0:
        raise CollapseError
    stable = max(int(np.sum(values < 4 * values[0])), vectors_of)
    count = levels if isinstance(levels, int) else {"all": len(values), "stable": stable}[levels]
    signs = np.copysign(1.0, vectors[0, :count])
    overlaps = matrices.first_rows() @ vectors[:, :count] * signs
    return Eigenstates(np.sqrt(values[:count]), overlaps, vectors[:, : min(stable, count)] * signs[:stable])


def driver(states: int) -> str:
    """LAPACK's fastest, unless the size of its workspace would overflow SciPy's 32-bit integers."""
    return "evd" if 1 + 6 * states + 2 * states**2 < 2**31 else "evr"
