"""This module builds the orthonormal basis of quasi-primary states.

The states are ordered by level, and within a level by fermion number. A *sector* is one level and one fermion
number.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.linalg import cholesky, solve_triangular

from isinglct.arrays import Floats, Ints
from isinglct.lightcone.counting import fermion_numbers, primary_count, state_count
from isinglct.lightcone.fock import lowering, sector
from isinglct.lightcone.parallel import assembly_threads
from isinglct.threads import cached_property

# Orthonormalizing through the Gram matrix loses the square of this factor in accuracy.
_LARGEST_GROWTH = 8.0


@dataclass(frozen=True)
class Basis:
    """This holds the quasi-primary states up to the level Δmax, in terms of Fock states.

    `vectors[level, fermions]` has one column of Fock amplitudes for each basis state of that sector.
    """

    delta_max: int
    vectors: Mapping[tuple[int, int], Floats]

    @classmethod
    def build(cls, delta_max: int) -> "Basis":
        """Compute the basis states of all sectors up to Δmax."""
        sectors = occupied_sectors(delta_max)
        with assembly_threads() as pool:
            vectors = pool.map(lambda labels: quasi_primaries(*labels), sectors)
            return cls(delta_max, dict(zip(sectors, vectors, strict=True)))

    @cached_property
    def levels(self) -> Ints:
        """Return the conformal level of each basis state."""
        levels, _ = state_labels(self.delta_max)
        return levels

    def __len__(self) -> int:
        """Return the number of basis states."""
        return state_count(self.delta_max)


def occupied_sectors(delta_max: int) -> list[tuple[int, int]]:
    """Return the pairs (level, fermion number) that hold a basis state, in the order of the basis."""
    return [
        (level, fermions)
        for level in range(2, delta_max + 1)
        for fermions in fermion_numbers(level)
        if primary_count(level, fermions) > 0
    ]


def state_labels(delta_max: int) -> tuple[Ints, Ints]:
    """Return two arrays: the level and the fermion number of every basis state."""
    sectors = occupied_sectors(delta_max)
    sizes = [primary_count(level, fermions) for level, fermions in sectors]
    labels = np.repeat(sectors, sizes, axis=0)
    return labels[:, 0].copy(), labels[:, 1].copy()


def sector_indices(level: int, fermions: int) -> Ints:
    """Return the positions in the basis of the states with this level and fermion number."""
    with_fewer_fermions = sum(primary_count(level, fewer) for fewer in range(2, fermions, 2))
    start = state_count(level - 1) + with_fewer_fermions
    return np.arange(start, start + primary_count(level, fermions))


def quasi_primaries(level: int, fermions: int) -> Floats:
    """Return an orthonormal basis of the kernel of L_1 in one sector, as columns of Fock amplitudes.

    L_1 is triangular in the top mode k1. The amplitudes of the states with k1 = k2 + 1 are free, and
    L_1|l⟩ = 0 gives those with top mode k1 + 1 from those with k1. That recursion grows exponentially, so
    the columns are orthonormalized along the way. The result is the Gram-Schmidt basis of the free
    amplitudes, which is the same, up to rounding, with every LAPACK.
    """
    modes = sector(level, fermions).modes
    top_modes = modes[:, 0]
    is_free = top_modes == modes[:, 1] + 1
    free = np.flatnonzero(is_free)
    determined = np.flatnonzero(~is_free)
    kernel = np.zeros((len(modes), len(free)))
    kernel[free, np.arange(len(free))] = 1.0

    # There is one equation for each Fock state of the level below.
    l1 = lowering(level, fermions)
    top_modes_below = sector(level - 1, fermions).modes[:, 0]
    for top in np.unique(top_modes_below):
        # Raising the top mode keeps the lexicographic order, so equation i determines state determined[i].
        first, stop = np.searchsorted(top_modes_below, [top, top + 1])
        kernel[determined[first:stop]] = -(l1[first:stop] @ kernel) / (top + 1)

        filled_rows = np.searchsorted(top_modes, top + 2)
        filled_columns = np.searchsorted(top_modes[free], top + 2)
        filled = kernel[:filled_rows, :filled_columns]
        squared_lengths = np.einsum("ij,ij->j", filled, filled)
        if squared_lengths.max() > _LARGEST_GROWTH**2:
            filled[:] = _orthonormalized(filled)
    # The second pass removes the rounding of the first.
    return np.ascontiguousarray(_orthonormalized(_orthonormalized(kernel)))


def _orthonormalized(columns: Floats) -> Floats:
    """Apply Gram-Schmidt from the last column to the first, to keep the leading zeros of later columns."""
    gram = columns.T @ columns
    factor = cholesky(gram[::-1, ::-1], check_finite=False)
    inverse = solve_triangular(factor, np.eye(len(factor)), check_finite=False)
    return columns @ np.ascontiguousarray(inverse[::-1, ::-1])
