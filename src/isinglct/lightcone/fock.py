"""This module lists the free fermion's Fock states, and the elements of the bilinears that act on them.

A state a†_{k1}…a†_{kn}|0⟩ with k1 > … > kn ≥ 0 has level Σk + n/2. A sector is all states of one level
and one fermion number n.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import csr_array

from isinglct.arrays import Floats, Ints
from isinglct.limits import LARGEST_DELTA_MAX

# A state is looked up by the sum of its modes' tags, which needs no sorting after a mode has moved.
_TAGS = np.random.default_rng(0).integers(2**63, size=2 * LARGEST_DELTA_MAX, dtype=np.uint64)


@cache
def descending_lists(total: int, length: int) -> Ints:
    """Return all strictly descending lists of non-negative integers with this sum and length.

    They are the rows of the result, in lexicographic order.
    """
    if length == 0:
        # The empty list has the sum 0.
        return np.zeros((1 if total == 0 else 0, 0), dtype=np.int64)
    blocks = [np.zeros((0, length), dtype=np.int64)]
    for first in range(total + 1):
        tails = descending_lists(total - first, length - 1)
        if length > 1:
            below_first = np.searchsorted(tails[:, 0], first)
            tails = tails[:below_first]
        if len(tails) > 0:
            blocks.append(np.column_stack([np.full(len(tails), first), tails]))
    return np.concatenate(blocks)


class Sector:
    """This holds the Fock states of one level and fermion number.

    Attributes:
        modes: The occupied modes of each state, descending, as [state, fermion].
        keys: The sum of each state's tags, by which `index` finds it.
        occupied: Whether a state holds a mode, as [state, mode].
        passed: How many higher modes a state holds, which a†_k must anticommute past, as [state, k].
    """

    def __init__(self, level: int, fermions: int) -> None:
        self.modes = descending_lists(level - fermions // 2, fermions)
        self.keys = _TAGS[self.modes].sum(axis=1)
        self._order = np.argsort(self.keys)
        self._sorted_keys = self.keys[self._order]
        if np.any(self._sorted_keys[1:] == self._sorted_keys[:-1]):
            raise RuntimeError(f"two Fock states of level {level} share a key")
        self.occupied = np.zeros((len(self), LARGEST_DELTA_MAX + 1), dtype=bool)
        np.put_along_axis(self.occupied, self.modes, True, axis=1)
        self.passed = (fermions - np.cumsum(self.occupied, axis=1)).astype(np.int8)

    def __len__(self) -> int:
        """Return the number of states."""
        return len(self.modes)

    def index(self, keys: NDArray[np.uint64]) -> Ints:
        """Return the positions in this sector of the states that have these keys."""
        return self._order[np.searchsorted(self._sorted_keys, keys)]


@cache
def sector(level: int, fermions: int) -> Sector:
    """Return the Fock states of this level and fermion number. They are listed only once."""
    return Sector(level, fermions)


@dataclass(frozen=True)
class Bilinear:
    """These are the non-zero elements ⟨lower|…|upper⟩ of a fermion bilinear between two sectors.

    Each element has a row, a column, a sign, and the two modes j and k of the term that gives it.
    """

    rows: Ints
    columns: Ints
    signs: Floats
    j: Ints
    k: Ints
    shape: tuple[int, int]

    def matrix(self, weights: ArrayLike) -> csr_array:
        """Return the sparse matrix in which each element is its sign times its weight."""
        row_starts = np.searchsorted(self.rows, np.arange(self.shape[0] + 1))
        return csr_array((self.signs * np.asarray(weights), self.columns, row_starts), shape=self.shape)


def hops(lower_level: int, upper_level: int, fermions: int) -> Bilinear:
    """Return the elements of all a†_j a_k that take a state from the upper level to the lower one."""
    lower = sector(lower_level, fermions)
    upper = sector(upper_level, fermions)
    shift = upper_level - lower_level
    # A fermion cannot move to a mode that is occupied, unless that is its own.
    is_target_occupied = np.take_along_axis(lower.occupied, lower.modes + shift, axis=1)
    is_blocked = is_target_occupied & (shift > 0)
    rows, positions = np.nonzero(~is_blocked)
    j = lower.modes[rows, positions]
    k = j + shift
    columns = upper.index(lower.keys[rows] - _TAGS[j] + _TAGS[k])
    signs = _sign_of_swaps(positions - lower.passed[rows, k])
    return Bilinear(rows, columns, signs, j, k, (len(lower), len(upper)))


def pair_annihilations(lower_level: int, upper_level: int, fermions: int) -> Bilinear:
    """Return the elements of all a_k a_j with j > k that take a state from the upper level to the lower one.

    The lower states have `fermions` fermions, and the upper ones two more.
    """
    lower = sector(lower_level, fermions)
    upper = sector(upper_level, fermions + 2)
    shift = upper_level - lower_level
    smaller_modes = np.arange(shift // 2)
    larger_modes = shift - 1 - smaller_modes
    are_both_empty = ~lower.occupied[:, smaller_modes] & ~lower.occupied[:, larger_modes]
    rows, k = np.nonzero(are_both_empty)
    j = shift - 1 - k
    columns = upper.index(lower.keys[rows] + _TAGS[j] + _TAGS[k])
    signs = _sign_of_swaps(lower.passed[rows, j] + lower.passed[rows, k])
    return Bilinear(rows, columns, signs, j, k, (len(lower), len(upper)))


def lowering(level: int, fermions: int) -> csr_array:
    """Return L_1 = Σ (j+1) a†_j a_{j+1} from `level` to the one below. Its transpose is L_{−1}."""
    hop = hops(level - 1, level, fermions)
    return hop.matrix(hop.j + 1.0)


def _sign_of_swaps(swaps: NDArray[np.integer]) -> Floats:
    """Return (−1)^swaps."""
    return 1.0 - 2.0 * (swaps & 1)
