"""A matrix that conserves the number of fermions, held as its blocks. They are 40% of the whole."""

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
    """A matrix that is not in memory."""

    def strips(self, size: int) -> Iterator[tuple[int, Floats]]:
        """Its leading block of this size, as runs of rows, each with the index of its first."""


def strips_of(matrix: Floats | Streamed, size: int) -> Iterator[tuple[int, Floats]]:
    if not isinstance(matrix, np.ndarray):
        return matrix.strips(size)
    step = 16 * ROWS_IN_A_STRIP
    return ((first, matrix[first : min(first + step, size), :size]) for first in range(0, size, step))


@cache
def fermion_groups(delta_max: int) -> dict[int, Ints]:
    """For each number of fermions, where its states stand in the basis."""
    fermions = state_labels(delta_max)[1]
    return {number: np.flatnonzero(fermions == number) for number in np.unique(fermions).tolist()}


@dataclass(frozen=True, eq=False)
class FermionBlocks:
    """Within each block the states ascend in level, so a lower Δmax is the leading part of each."""

    delta_max: int
    blocks: Mapping[int, Floats]

    @classmethod
    def zeros(cls, delta_max: int) -> Self:
        return cls(
            delta_max, {n: np.zeros((len(group),) * 2) for n, group in fermion_groups(delta_max).items()}
        )

    @classmethod
    def cut_from(cls, matrix: Floats | Streamed, delta_max: int) -> Self:
        cut = cls.zeros(delta_max)
        for first, strip in strips_of(matrix, state_count(delta_max)):
            for group, block in cut._parts():
                for row in range(*np.searchsorted(group, [first, first + len(strip)])):
                    block[row] = strip[group[row] - first][group]
        return cut

    def truncate(self, delta_max: int) -> Self:
        """Not a copy."""
        sizes = {number: len(group) for number, group in fermion_groups(delta_max).items()}
        return type(self)(delta_max, {number: self.blocks[number][:n, :n] for number, n in sizes.items()})

    def applied_to(self, rows: Floats) -> Floats:
        images = np.empty_like(rows)
        for group, block in self._parts():
            images[..., group] = rows[..., group] @ block
        return images

    def add_to(self, matrix: Floats, weight: float) -> Floats:
        for group, block in self._parts():
            for first in range(0, len(group), ROWS_IN_A_STRIP):
                rows = slice(first, first + ROWS_IN_A_STRIP)
                matrix[np.ix_(group[rows], group)] += weight * block[rows]
        return matrix

    def dense(self) -> Floats:
        return self.add_to(np.zeros((state_count(self.delta_max),) * 2), 1.0)

    def _parts(self) -> Iterator[tuple[Ints, Floats]]:
        return ((group, self.blocks[number]) for number, group in fermion_groups(self.delta_max).items())
