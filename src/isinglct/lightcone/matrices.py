"""This module holds the three matrices, and is the only one that knows how they add up to M².

    M² = ⟨σ⟩ sigma + η² (mass_finite + (2 log Δmax + ξ) mass_log)

`Coefficients` has the three factors of that sum. The two mass matrices are dense arrays in the library, and
`FermionBlocks` in the workflow, which must save memory. Other modules need not know which: they call
`mass_blocks`.
"""

import math
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Self

import numpy as np

from isinglct.arrays import Floats
from isinglct.lightcone.caches import SharedCaches
from isinglct.lightcone.counting import state_count
from isinglct.lightcone.fermion_blocks import FermionBlocks, fermion_groups
from isinglct.limits import checked_truncation

DenseOrBlocks = Floats | FermionBlocks


def log_cutoff(delta_max: int, xi: float) -> float:
    """Return 2 log Δmax + ξ, which is minus the logarithm of the smallest momentum fraction of a fermion."""
    return 2 * math.log(delta_max) + xi


def mass_term(finite: Floats, log: Floats, delta_max: int, xi: float, strength: float) -> Floats:
    """Return strength · (finite + (2 log Δmax + ξ) log), for the same part of each of the two mass matrices.

    The strength is η² in M², and α in M²/⟨σ⟩.
    """
    return strength * (finite + log_cutoff(delta_max, xi) * log)


class Coefficients(NamedTuple):
    """These are the factors by which the three matrices are multiplied before they are added."""

    sigma: float
    mass_finite: float
    mass_log: float

    @classmethod
    def at(cls, delta_max: int, alpha: float, xi: float) -> "Coefficients":
        """Return the coefficients of M²/⟨σ⟩ at α = η²/⟨σ⟩. At α = 0, ξ is ignored and may be NaN."""
        if alpha == 0:
            return cls(1.0, 0.0, 0.0)
        return cls(1.0, alpha, alpha * log_cutoff(delta_max, xi))

    @classmethod
    def with_mass_log(cls, delta_max: int, mass_log: float, xi: float) -> "Coefficients":
        """Return the coefficients of M²/⟨σ⟩ at the α for which that of `mass_log` has the given value."""
        return cls(1.0, mass_log / log_cutoff(delta_max, xi), mass_log)

    def sum_of(self, sigma: Floats, finite: Floats, log: Floats) -> Floats:
        """Return the weighted sum of the same part of each of the three matrices."""
        return self.sigma * sigma + self.mass_finite * finite + self.mass_log * log

    def sum_of_stack(self, stack: Floats) -> Floats:
        """Return the weighted sum of three arrays that are stacked along the first axis."""
        return np.tensordot(np.array(self), stack, axes=1)


@dataclass(frozen=True, eq=False)
class Matrices:
    """This holds the matrices of M² = ⟨σ⟩ sigma + η² (mass_finite + (2 log Δmax + ξ) mass_log).

    Units are h = 1. The arrays become read-only.
    """

    delta_max: int
    sigma: Floats = field(repr=False)
    mass_finite: DenseOrBlocks = field(repr=False)
    mass_log: DenseOrBlocks = field(repr=False)
    _caches: SharedCaches = field(default_factory=SharedCaches, init=False, repr=False)

    def __post_init__(self) -> None:
        # An edit in place would leave the caches out of date, and change every truncation.
        for value in vars(self).values():
            if isinstance(value, np.ndarray):
                value.flags.writeable = False

    def __len__(self) -> int:
        """Return the number of basis states."""
        return len(self.sigma)

    def truncate(self, delta_max: int) -> Self:
        """Return the same operator at a lower Δmax. Its matrices are the leading blocks of these, not copies.

        Args:
            delta_max: The highest conformal level that is kept, from 2 to the present one.

        Returns:
            An object of the same class, which shares its prepared solvers with this one.

        Raises:
            IsingError: If `delta_max` is not a whole number in that range.

        >>> len(H.truncate(10))
        7
        """
        delta_max = checked_truncation(delta_max, self.delta_max)
        # A subclass may hold further matrices, and those are truncated too.
        leading_blocks: dict[str, Any] = {
            name: _leading_block(value, delta_max)
            for name, value in vars(self).items()
            if isinstance(value, np.ndarray | FermionBlocks)
        }
        smaller = replace(self, delta_max=delta_max, **leading_blocks)
        object.__setattr__(smaller, "_caches", self._caches)
        return smaller

    def first_rows(self) -> Floats:
        """Return the first basis state T, and what each of the three matrices makes of it.

        Returns:
            Four rows: the unit vector of T, and the first rows of `sigma`, `mass_finite` and `mass_log`.
        """
        stress_state = np.eye(1, len(self))[0]
        rows = [stress_state, self.sigma[0]]
        for matrix in (self.mass_finite, self.mass_log):
            if isinstance(matrix, FermionBlocks):
                rows.append(matrix.applied_to(stress_state))
            else:
                rows.append(matrix[0])
        return np.vstack(rows)

    def mass_squared(self, eta: float, vev: float, xi: float) -> Floats:
        """Assemble M² = ⟨σ⟩ sigma + η² (mass_finite + (2 log Δmax + ξ) mass_log).

        Args:
            eta: m/h^(8/15). Only its square enters.
            vev: ⟨σ⟩, in units h = 1.
            xi: The regulator ξ. It is ignored at η = 0.

        Returns:
            A new dense matrix, whose eigenvalues are the squared masses in units h = 1.
        """
        coefficients = Coefficients.at(self.delta_max, eta**2, xi)._replace(sigma=vev)
        total = coefficients.sigma * self.sigma
        if eta != 0:
            _add_in_place(total, coefficients.mass_finite, self.mass_finite)
            _add_in_place(total, coefficients.mass_log, self.mass_log)
        return total


class MassBlocks(NamedTuple):
    """These are `mass_finite` and `mass_log`, each as its blocks of equal fermion number."""

    finite: FermionBlocks
    log: FermionBlocks


def mass_blocks(matrices: Matrices) -> MassBlocks:
    """Return the two mass matrices as blocks of equal fermion number.

    Dense matrices are cut into blocks only once, and those blocks serve all lower truncations.
    """
    delta_max = matrices.delta_max
    largest = matrices._caches.mass_blocks
    if largest is None or largest.finite.delta_max < delta_max:
        finite = _as_blocks(matrices.mass_finite, delta_max)
        log = _as_blocks(matrices.mass_log, delta_max)
        largest = MassBlocks(finite, log)
        matrices._caches.mass_blocks = largest
    return MassBlocks(largest.finite.truncate(delta_max), largest.log.truncate(delta_max))


def two_fermion_matrices(matrices: Matrices) -> Matrices:
    """Return the three matrices between the states of two fermions alone. Do not truncate the result."""
    states = fermion_groups(matrices.delta_max)[2]

    def block_of(matrix: DenseOrBlocks) -> Floats:
        if isinstance(matrix, FermionBlocks):
            return matrix.blocks[2]
        return matrix[np.ix_(states, states)]

    return Matrices(
        matrices.delta_max,
        block_of(matrices.sigma),
        block_of(matrices.mass_finite),
        block_of(matrices.mass_log),
    )


def _leading_block(matrix: DenseOrBlocks, delta_max: int) -> DenseOrBlocks:
    if isinstance(matrix, FermionBlocks):
        return matrix.truncate(delta_max)
    size = state_count(delta_max)
    return matrix[:size, :size]


def _add_in_place(total: Floats, coefficient: float, matrix: DenseOrBlocks) -> None:
    if isinstance(matrix, FermionBlocks):
        matrix.add_to(total, coefficient)
    else:
        total += coefficient * matrix


def _as_blocks(matrix: DenseOrBlocks, delta_max: int) -> FermionBlocks:
    if isinstance(matrix, FermionBlocks):
        return matrix
    return FermionBlocks.cut_from(matrix, delta_max)
