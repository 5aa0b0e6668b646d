"""This module computes the vertex V(r,k) of σ between a Ramond state r and a Fock state k.

A Ramond state is a set of distinct positive integers, and its level is their sum. With
b(k) = Γ(k + ½)/(sqrt(2π) k!),

    V(r,k) = Π b(k_i) Π b(r_j) · Π_{i<j} (k_i−k_j)/(k_i+k_j+1) · Π_{i<j} (r_i−r_j)/(r_i+r_j)
             · Π_{i,j} (k_i+½+r_j)/(k_i+½−r_j)

All Ramond states stand in one sequence of rows, ordered by level.
"""

from functools import cache, lru_cache
from itertools import combinations

import numpy as np

from isinglct.arrays import Floats, Ints
from isinglct.lightcone.counting import ramond_below
from isinglct.lightcone.fock import descending_lists, sector
from isinglct.limits import LARGEST_DELTA_MAX

_MODES = np.arange(1, LARGEST_DELTA_MAX + 1)
# _B[k] is b(k).
_B = np.concatenate([[1.0], np.cumprod((_MODES - 0.5) / _MODES)]) / np.sqrt(2)
_MOST_MODES = int((2 * LARGEST_DELTA_MAX) ** 0.5)
# The product over r splits into the modes up to this one and the rest. Each half takes few distinct values.
_LAST_LOW_MODE = 8
# V is never stored: each tile of it is made and used while it is in the L2 cache.
_TILE_ROWS = 340
_TILE_COLUMNS = 300


def _own_factor(modes: Ints, offset: int) -> Floats:
    """Return, for each row of modes, the product of the factors of V that hold that state's modes alone.

    `offset` is added to the sum of two modes. It is 1 for Fock states, and 0 for Ramond states.
    """
    factor = _B[modes].prod(axis=1)
    for first, second in combinations(modes.T, 2):
        factor *= (first - second) / (first + second + offset)
    return factor


@lru_cache(maxsize=4)
def _level_states(level: int) -> tuple[Ints, Floats]:
    """Return the modes of one level's Ramond states, descending and padded with zeros, and their factors."""
    by_length = [descending_lists(level - length, length) + 1 for length in range(_MOST_MODES + 1)]
    padded = [np.pad(group, [(0, 0), (0, _MOST_MODES - group.shape[1])]) for group in by_length]
    modes = np.concatenate(padded)
    factors = np.concatenate([_own_factor(group, offset=0) for group in by_length if len(group) > 0])
    order = np.lexsort(modes.T[::-1])
    return modes[order], factors[order]


@cache
def _fock_factor(level: int, fermions: int) -> Floats:
    """Return the own factor of each Fock state of a sector."""
    return _own_factor(sector(level, fermions).modes, offset=1)


def _states_in(rows: range) -> tuple[Ints, Floats, Ints]:
    """Return the modes, the own factors and the levels of the Ramond states in these rows."""
    modes = []
    factors = []
    levels = []
    level = 0
    while ramond_below(level) < rows.stop:
        if ramond_below(level + 1) > rows.start:
            first_row = ramond_below(level)
            wanted = slice(max(rows.start - first_row, 0), rows.stop - first_row)
            level_modes, level_factors = _level_states(level)
            modes.append(level_modes[wanted])
            factors.append(level_factors[wanted])
            levels.append(np.full(len(modes[-1]), level))
        level += 1
    return np.concatenate(modes), np.concatenate(factors), np.concatenate(levels)


class RamondRows:
    """This is a run of consecutive Ramond states.

    `levels` has the level of each state r, and `vacuum_overlaps` its V(r; vacuum).
    """

    def __init__(self, rows: range) -> None:
        modes, self.vacuum_overlaps, self.levels = _states_in(rows)
        is_high = modes > _LAST_LOW_MODE
        # A state's row in the table of low modes has bit m − 1 set for each mode m. The padding sets none.
        low_modes = np.where(is_high, 0, modes)
        self._low_rows = ((1 << low_modes) >> 1).sum(axis=1)
        # The table of high modes has a row for each distinct set of them.
        high_sets, self._high_rows = np.unique(np.where(is_high, modes, 0), axis=0, return_inverse=True)
        most_high_modes = int(is_high.sum(axis=1).max())
        self._high_sets = high_sets[:, : max(1, most_high_modes)]

    def count_below(self, level: int) -> int:
        """Return how many of these states have a lower level than this."""
        return int(np.searchsorted(self.levels, level))

    def overlaps(self, level: int, fermions: int, vectors: Floats, rows: int) -> Floats:
        """Return Σ_k V(r,k) vectors[k,l] as [l,r], for the first `rows` states r.

        The columns of `vectors` are Fock vectors of this level and fermion number.
        """
        fock_modes = sector(level, fermions).modes
        fock_factor = _fock_factor(level, fermions)
        total = np.zeros((rows, vectors.shape[1]))
        for start in range(0, len(fock_modes), _TILE_COLUMNS):
            tile = slice(start, start + _TILE_COLUMNS)
            # The basis is triangular: the later states have no amplitude on the early tiles.
            last_used = np.flatnonzero(vectors[tile].any(axis=0)).max(initial=0)
            used = slice(last_used + 1)
            low_table, high_table = self._factor_tables(fock_modes[tile], fock_factor[tile])
            for first in range(0, rows, _TILE_ROWS):
                strip = slice(first, min(first + _TILE_ROWS, rows))
                vertex = low_table[self._low_rows[strip]]
                vertex *= high_table[self._high_rows[strip]]
                total[strip, used] += vertex @ vectors[tile, used]
        total *= self.vacuum_overlaps[:rows, None]
        return total.T

    def _factor_tables(self, fock_modes: Ints, fock_factor: Floats) -> tuple[Floats, Floats]:
        """Return the tables of the low and of the high Ramond modes, with a column for each Fock state.

        A row of the one times a row of the other is V, but for the Ramond state's own factor.
        """
        r = np.arange(max(self.levels[-1], _LAST_LOW_MODE) + 1)[:, None]
        k = np.arange(fock_modes.max() + 1) + 0.5
        of_two_modes = (k + r) / (k - r)  # Row 0 is all ones, so the padding drops out.
        # This is the product over a Fock state's modes, for each single Ramond mode.
        of_one_mode = of_two_modes.take(fock_modes[:, 0], axis=1)
        for column in fock_modes.T[1:]:
            of_one_mode *= of_two_modes.take(column, axis=1)

        low_table = np.empty((2**_LAST_LOW_MODE, len(fock_modes)))
        low_table[0] = fock_factor
        for bit in range(_LAST_LOW_MODE):
            without_mode = low_table[: 2**bit]
            with_mode = low_table[2**bit : 2 ** (bit + 1)]
            np.multiply(without_mode, of_one_mode[bit + 1], out=with_mode)

        high_table = of_one_mode[self._high_sets[:, 0]]
        for column in self._high_sets.T[1:]:
            high_table *= of_one_mode[column]
        return low_table, high_table
