"""This module diagonalizes M²: in full for the whole spectrum, and in a small subspace for the low levels."""

from collections.abc import Mapping
from dataclasses import dataclass, fields

import numpy as np
from scipy.linalg import eigh

from isinglct.arrays import Floats
from isinglct.errors import CollapseError
from isinglct.lightcone.low_states import low_states
from isinglct.lightcone.matrices import Coefficients, Matrices
from isinglct.lightcone.wanted_levels import Levels, is_iterative


@dataclass(frozen=True, eq=False)
class Eigenstates:
    """These are the lowest levels of one truncation at one η, in ascending order.

    Attributes:
        masses: The mass of each level, in units h = 1.
        overlaps: Four rows with an entry for each level. The first is u_T, the eigenvector's component on the
            first basis state, which is made positive. The others are that component after `sigma`,
            `mass_finite` and `mass_log` have acted on the eigenvector.
        stable_vectors: The whole eigenvectors of the stable levels, as [basis state, level].
    """

    masses: Floats
    overlaps: Floats
    stable_vectors: Floats

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Floats]) -> "Eigenstates":
        """Build the eigenstates from stored arrays, which are named as the attributes are."""
        return cls(**{field.name: arrays[field.name] for field in fields(cls)})

    @property
    def stress_overlaps(self) -> Floats:
        """Return u_T for each level: its component on the state that the stress tensor creates."""
        return self.overlaps[0]


def diagonalize(
    matrices: Matrices,
    eta: float,
    vev: float,
    xi: float,
    levels: Levels,
    vectors_of: int = 0,
    in_full: bool = False,
) -> Eigenstates:
    """Return the eigenstates of M² at this η, ⟨σ⟩ and ξ, and raise a CollapseError unless M² is positive.

    `levels` is "all", "stable", or how many of the lowest levels are wanted. The lowest `vectors_of` levels
    keep their vectors even if they are not stable. `in_full` rules out the iterative solver.
    """
    if is_iterative(matrices.delta_max, levels) and not in_full:
        squared_masses, vectors = _low_eigenpairs(matrices, eta, vev, xi, levels)
    else:
        squared_masses, vectors = _all_eigenpairs(matrices, eta, vev, xi)
    if squared_masses[0] <= 0:
        raise CollapseError

    stable_count = int(np.sum(squared_masses < 4 * squared_masses[0]))
    vector_count = max(stable_count, vectors_of)
    if levels == "all":
        count = len(squared_masses)
    elif levels == "stable":
        count = vector_count
    else:
        count = levels
    vector_count = min(vector_count, count)

    signs = np.copysign(1.0, vectors[0, :count])
    return Eigenstates(
        masses=np.sqrt(squared_masses[:count]),
        overlaps=matrices.first_rows() @ vectors[:, :count] * signs,
        stable_vectors=vectors[:, :vector_count] * signs[:vector_count],
    )


def _low_eigenpairs(
    matrices: Matrices, eta: float, vev: float, xi: float, levels: Levels
) -> tuple[Floats, Floats]:
    """Return the wanted eigenvalues of M² and their eigenvectors as columns, from the iterative solver."""
    wanted = levels if isinstance(levels, int) else None
    coefficients = Coefficients.at(matrices.delta_max, eta**2 / vev, xi)
    ritz = low_states(matrices).solve(coefficients, wanted)
    count = wanted or ritz.stable_count
    rows = ritz.mixtures[:count] @ ritz.space.vectors
    return vev * ritz.values[:count], rows.T


def _all_eigenpairs(matrices: Matrices, eta: float, vev: float, xi: float) -> tuple[Floats, Floats]:
    """Return all eigenvalues of M² and their eigenvectors as columns."""
    mass_squared = matrices.mass_squared(eta, vev, xi)
    # The transpose is the same matrix in Fortran's order, which LAPACK overwrites without a copy.
    return eigh(mass_squared.T, overwrite_a=True, check_finite=False, driver=driver(len(mass_squared)))


def driver(states: int) -> str:
    """Return the name of the LAPACK eigensolver for a matrix with this many rows.

    It is the fastest one, unless the size of its workspace would overflow SciPy's 32-bit integers.
    """
    workspace = 1 + 6 * states + 2 * states**2
    return "evd" if workspace < 2**31 else "evr"
