"""The vertex V(r,k) of σ between a Ramond state r and a Fock state k.

A Ramond state is a set of distinct positive integers, and its level is their sum. With
b(k) = Γ(k + ½)/(sqrt(2π) k!),

    V(r,k) = Π b(k_i) Π b(r_j) · Π_{i<j} (k_i−k_j)/(k_i+k_j+1) · Π_{i<j} (r_i−r_j)/(r_i+r_j)
             · Π_{i,j} (k_i+½+r_j)/(k_i+½−r_j)

All Ramond states stand in one sequence of rows, ordered by level.
"""

from functools import cache, lru_cache
from itertools import combinations, count

import numpy as np

from isinglct.arrays import Floats, Ints
from isinglct.lightcone.counting import ramond_below
from isinglct.lightcone.fock import descending_lists, sector
from isinglct.limits import LARGEST_DELTA_MAX

_MODES = np.arange(1, LARGEST_DELTA_MAX + 1)
_B = np.concatenate([[1.0], np.cumprod((_MODES - 0.5) / _MODES)]) / np.sqrt(2)
_MOST_MODES = int((2 * LARGEST_DELTA_MAX) ** 0.5)
# The product over r splits into the modes up to this one and the rest; each half takes few distinct values.
_LAST_LOW_MODE = 8
# V is never stored: each tile of it is made and used while it is in the L2 cache.
_TILE_ROWS, _TILE_COLUMNS = 340, 300


def _own_factor(modes: Ints, offset: int) -> Floats:
    """The factors of V that hold the modes of one state alone."""
    factor = _B[modes].prod(axis=1)
    for first, second in combinations(modes.T, 2):
        factor *= (first - second) / (first + second + offset)
    return factor


@lru_cache(maxsize=4)
def _level_states(level: int) -> tuple[Ints, Floats]:
    """One level's states, descending and padded with zeros, and their own factors."""
    groups = [descending_lists(level - size, size) + 1 for size in range(_MOST_MODES + 1)]
    modes = np.concatenate([np.pad(group, [(0, 0), (0, _MOST_MODES - group.shape[1])]) for group in groups])
    factors = np.concatenate([_own_factor(group, 0) for group in groups if len(group)])
    order = np.lexsort(modes.T[::-1])
    return modes[order], factors[order]


@cache
def _fock_factor(level: int, fermions: int) -> Floats:
    return _own_factor(sector(level, fermions).modes, 1)


class RamondRows:
    """A run of consecutive Ramond states."""

    def __init__(self, rows: range) -> None:
        pieces = []
        for level in count():
            first = ramond_below(level)
            if first >= rows.stop:
                break
            if ramond_below(level + 1) > rows.start:
                wanted = slice(max(rows.start - first, 0), rows.stop - first)
                modes, factors = (column[wanted] for column in _level_states(level))
                pieces.append((modes, factors, np.full(len(modes), level)))
        modes, self.vacuum_overlaps, self.levels = (
            np.concatenate(column) for column in zip(*pieces, strict=True)
        )
        is_high = modes > _LAST_LOW_MODE
        self._low = ((1 << np.where(is_high, 0, modes)) >> 1).sum(axis=1)
        high, self._high = np.unique(np.where(is_high, modes, 0), axis=0, return_inverse=True)
        self._high_modes = high[:, : max(1, int(is_high.sum(axis=1).max()))]

    def count_below(self, level: int) -> int:
        return int(np.searchsorted(self.levels, level))

    def overlaps(self, level: int, fermions: int, vectors: Floats, rows: int) -> Floats:
        """Σ_k V(r,k) vectors[k,l] at [l,r], for the first `rows` states r."""
        modes, own = sector(level, fermions).modes, _fock_factor(level, fermions)
        total = np.zeros((rows, vectors.shape[1]))
        for start in range(0, len(modes), _TILE_COLUMNS):
            tile = slice(start, start + _TILE_COLUMNS)
            # The basis is triangular: the later states have no amplitude on the early tiles.
            used = slice(np.flatnonzero(vectors[tile].any(axis=0)).max(initial=0) + 1)
            low, high = self._halves(modes[tile], own[tile])
            for first in range(0, rows, _TILE_ROWS):
                strip = slice(first, min(first + _TILE_ROWS, rows))
                vertex = low[self._low[strip]]
                vertex *= high[self._high[strip]]
                total[strip, used] += vertex @ vectors[tile, used]
        total *= self.vacuum_overlaps[:rows, None]
        return total.T

    def _halves(self, fock_modes: Ints, fock_factor: Floats) -> tuple[Floats, Floats]:
        """Two tables whose rows multiply to V, but for the Ramond state's own factor."""
        r = np.arange(max(self.levels[-1], _LAST_LOW_MODE) + 1)[:, None]
        k = np.arange(fock_modes.max() + 1) + 0.5
        pair = (k + r) / (k - r)  # Row 0 is all ones, so the padding drops out.
        single = pair.take(fock_modes[:, 0], axis=1)
        for column in fock_modes.T[1:]:
            single *= pair.take(column, axis=1)

        low = np.empty((2**_LAST_LOW_MODE, len(fock_modes)))
        low[0] = fock_factor
        for bit in range(_LAST_LOW_MODE):
            np.multiply(low[: 2**bit], single[bit + 1], out=low[2**bit : 2 ** (bit + 1)])
        high = single[self._high_modes[:, 0]]
        for column in self._high_modes.T[1:]:
            high *= single[column]
        return low, high
