"""This module holds a matrix that conserves fermion number as its blocks, which are 40% of the whole."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Protocol, Self

import numpy as np

from isinglct.arrays import Floats, Ints
from isinglct.lightcone.basis import state_labels
from isinglct.lightcone.counting import state_count

# Large arrays are copied and added so many rows at a time, to keep NumPy's temporaries small.
ROWS_IN_A_STRIP = 64


class Streamed(Protocol):
    """This is a matrix that is not in memory, and is read a few rows at a time."""

    def strips(self, size: int) -> Iterator[tuple[int, Floats]]:
        """Yield the leading block of this size in strips, each as its first row's index and its rows."""


def strips_of(matrix: Floats | Streamed, size: int) -> Iterator[tuple[int, Floats]]:
    """Yield a matrix's leading block of this size in strips, each as its first row's index and its rows."""
    if not isinstance(matrix, np.ndarray):
        yield from matrix.strips(size)
        return
    step = 16 * ROWS_IN_A_STRIP
    for first in range(0, size, step):
        stop = min(first + step, size)
        yield first, matrix[first:stop, :size]


@cache
def fermion_groups(delta_max: int) -> dict[int, Ints]:
    """Return, for each number of fermions, the positions of its states in the basis."""
    _, fermions = state_labels(delta_max)
    return {number: np.flatnonzero(fermions == number) for number in np.unique(fermions).tolist()}


@dataclass(frozen=True, eq=False)
class FermionBlocks:
    """This is a symmetric matrix that conserves fermion number, held as one block for each number.

    Within each block the states ascend in level, so a lower Δmax is the leading part of each.
    """

    delta_max: int
    blocks: Mapping[int, Floats]

    @classmethod
    def zeros(cls, delta_max: int) -> Self:
        """Return the zero matrix of this truncation."""
        groups = fermion_groups(delta_max)
        blocks = {fermions: np.zeros((len(group), len(group))) for fermions, group in groups.items()}
        return cls(delta_max, blocks)

    @classmethod
    def cut_from(cls, matrix: Floats | Streamed, delta_max: int) -> Self:
        """Copy the blocks up to Δmax out of a whole matrix, which may be that of a larger truncation."""
        result = cls.zeros(delta_max)
        for first, strip in strips_of(matrix, state_count(delta_max)):
            for group, block in result._groups_and_blocks():
                start, stop = np.searchsorted(group, [first, first + len(strip)])
                for row in range(start, stop):
                    block[row] = strip[group[row] - first][group]
        return result

    def truncate(self, delta_max: int) -> Self:
        """Return the matrix at a lower Δmax. Its blocks are views of these, not copies."""
        leading = {
            fermions: self.blocks[fermions][: len(group), : len(group)]
            for fermions, group in fermion_groups(delta_max).items()
        }
        return type(self)(delta_max, leading)

    def applied_to(self, rows: Floats) -> Floats:
        """Return `rows` times this matrix, for one vector or for rows of them."""
        images = np.empty_like(rows)
        for group, block in self._groups_and_blocks():
            images[..., group] = rows[..., group] @ block
        return images

    def add_to(self, matrix: Floats, weight: float) -> Floats:
        """Add `weight` times this matrix to a dense one in place, and return that."""
        for group, block in self._groups_and_blocks():
            for first in range(0, len(group), ROWS_IN_A_STRIP):
                rows = slice(first, first + ROWS_IN_A_STRIP)
                matrix[np.ix_(group[rows], group)] += weight * block[rows]
        return matrix

    def dense(self) -> Floats:
        """Return the whole matrix as a new array, in the order of the basis."""
        size = state_count(self.delta_max)
        return self.add_to(np.zeros((size, size)), 1.0)

    def _groups_and_blocks(self) -> Iterator[tuple[Ints, Floats]]:
        """Yield, for each fermion number, the positions of its states in the basis, and its block."""
        for fermions, group in fermion_groups(self.delta_max).items():
            yield group, self.blocks[fermions]
