"""The orthonormal basis of quasi-primary states, ordered by level and then by fermion number."""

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
    """`vectors[level, fermions]` has one column of Fock amplitudes for each basis state of that sector."""

    delta_max: int
    vectors: Mapping[tuple[int, int], Floats]

    @classmethod
    def build(cls, delta_max: int) -> "Basis":
        sectors = occupied_sectors(delta_max)
        with assembly_threads() as pool:
            vectors = pool.map(lambda labels: quasi_primaries(*labels), sectors)
            return cls(delta_max, dict(zip(sectors, vectors, strict=True)))

    @cached_property
    def levels(self) -> Ints:
        return state_labels(self.delta_max)[0]

    def __len__(self) -> int:
        return state_count(self.delta_max)


def occupied_sectors(delta_max: int) -> list[tuple[int, int]]:
    """The (level, fermion number) pairs that hold a basis state, in basis order."""
    return [
        (level, fermions)
        for level in range(2, delta_max + 1)
        for fermions in fermion_numbers(level)
        if primary_count(level, fermions)
    ]


def state_labels(delta_max: int) -> tuple[Ints, Ints]:
    """The level and the fermion number of every basis state."""
    sectors = occupied_sectors(delta_max)
    levels, fermions = np.repeat(sectors, [primary_count(*labels) for labels in sectors], axis=0).T.copy()
    return levels, fermions


def sector_indices(level: int, fermions: int) -> Ints:
    """Where one sector's states stand in the basis."""
    start = state_count(level - 1) + sum(primary_count(level, fewer) for fewer in range(2, fermions, 2))
    return np.arange(start, start + primary_count(level, fermions))


def quasi_primaries(level: int, fermions: int) -> Floats:
    """An orthonormal basis of the kernel of L_1 in one sector.

    L_1 is triangular in the top mode k1. The amplitudes of the states with k1 = k2 + 1 are free, and
    L_1|l⟩ = 0 gives those with top mode k1 + 1 from those with k1. That recursion grows exponentially, so
    the columns are orthonormalized along the way. The result is the Gram-Schmidt basis of the free
    amplitudes, which is the same, up to rounding, with every LAPACK.
    """
    modes, lower_tops = sector(level, fermions).modes, sector(level - 1, fermions).modes[:, 0]
    is_free = modes[:, 0] == modes[:, 1] + 1
    free, determined = np.flatnonzero(is_free), np.flatnonzero(~is_free)
    kernel = np.zeros((len(modes), len(free)))
    kernel[free, np.arange(len(free))] = 1.0
    lower = lowering(level, fermions)
    for top in np.unique(lower_tops):
        # Raising the top mode keeps the lexicographic order, so equation i determines state determined[i].
        equations = slice(*np.searchsorted(lower_tops, [top, top + 1]))
        kernel[determined[equations]] = -(lower[equations] @ kernel) / (top + 1)
        filled = kernel[: np.searchsorted(modes[:, 0], top + 2), : np.searchsorted(modes[free, 0], top + 2)]
        if np.einsum("ij,ij->j", filled, filled).max() > _LARGEST_GROWTH**2:
            filled[:] = _orthonormalized(filled)
    return np.ascontiguousarray(_orthonormalized(_orthonormalized(kernel)))


def _orthonormalized(columns: Floats) -> Floats:
    """Gram-Schmidt from the last column to the first, which keeps the zeros that later columns begin with."""
    factor = cholesky((columns.T @ columns)[::-1, ::-1], check_finite=False)
    inverse = solve_triangular(factor, np.eye(len(factor)), check_finite=False)
    return columns @ np.ascontiguousarray(inverse[::-1, ::-1])
