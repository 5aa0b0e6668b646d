"""Free-fermion Fock states, and the fermion bilinears that act on them.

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
    """All strictly descending lists of non-negative integers with this sum, in lexicographic order."""
    if length == 0:
        return np.zeros((int(total == 0), 0), dtype=np.int64)
    blocks = [np.zeros((0, length), dtype=np.int64)]
    for first in range(total + 1):
        tails = descending_lists(total - first, length - 1)
        if length > 1:
            tails = tails[: np.searchsorted(tails[:, 0], first)]
        if len(tails):
            blocks.append(np.column_stack([np.full(len(tails), first), tails]))
    return np.concatenate(blocks)


class Sector:
    """The Fock states of one level and fermion number, one row of `modes` each."""

    def __init__(self, level: int, fermions: int) -> None:
        self.modes = descending_lists(level - fermions // 2, fermions)
        self.keys = _TAGS[self.modes].sum(axis=1)
        self._order = np.argsort(self.keys)
        self._sorted_keys = self.keys[self._order]
        if np.any(self._sorted_keys[1:] == self._sorted_keys[:-1]):
            raise RuntimeError(f"two Fock states of level {level} share a key")
        self.occupied = np.zeros((len(self), LARGEST_DELTA_MAX + 1), dtype=bool)
        np.put_along_axis(self.occupied, self.modes, True, axis=1)
        # passed[i, k] is the number of modes above k in state i, which a†_k must anticommute past.
        self.passed = (fermions - np.cumsum(self.occupied, axis=1)).astype(np.int8)

    def __len__(self) -> int:
        return len(self.modes)

    def index(self, keys: NDArray[np.uint64]) -> Ints:
        return self._order[np.searchsorted(self._sorted_keys, keys)]


@cache
def sector(level: int, fermions: int) -> Sector:
    return Sector(level, fermions)


@dataclass(frozen=True)
class Bilinear:
    """The non-zero elements ⟨lower|…|upper⟩ of a fermion bilinear, with the two modes j and k of each."""

    rows: Ints
    columns: Ints
    signs: Floats
    j: Ints
    k: Ints
    shape: tuple[int, int]

    def matrix(self, weights: ArrayLike) -> csr_array:
        row_starts = np.searchsorted(self.rows, np.arange(self.shape[0] + 1))
        return csr_array((self.signs * np.asarray(weights), self.columns, row_starts), shape=self.shape)


def hops(lower_level: int, upper_level: int, fermions: int) -> Bilinear:
    """The elements of a†_j a_k with k − j equal to the difference of the levels."""
    lower, upper = sector(lower_level, fermions), sector(upper_level, fermions)
    shift = upper_level - lower_level
    blocked = np.take_along_axis(lower.occupied, lower.modes + shift, axis=1) & (shift > 0)
    rows, positions = np.nonzero(~blocked)
    j = lower.modes[rows, positions]
    k = j + shift
    columns = upper.index(lower.keys[rows] - _TAGS[j] + _TAGS[k])
    signs = 1.0 - 2.0 * ((positions - lower.passed[rows, k]) & 1)
    return Bilinear(rows, columns, signs, j, k, (len(lower), len(upper)))


def pair_annihilations(lower_level: int, upper_level: int, fermions: int) -> Bilinear:
    """The elements of a_k a_j with j > k, from `fermions` + 2 fermions down to `fermions`."""
    lower, upper = sector(lower_level, fermions), sector(upper_level, fermions + 2)
    shift = upper_level - lower_level
    smaller = np.arange(shift // 2)
    rows, k = np.nonzero(~lower.occupied[:, smaller] & ~lower.occupied[:, shift - 1 - smaller])
    j = shift - 1 - k
    columns = upper.index(lower.keys[rows] + _TAGS[j] + _TAGS[k])
    signs = 1.0 - 2.0 * ((lower.passed[rows, j] + lower.passed[rows, k]) & 1)
    return Bilinear(rows, columns, signs, j, k, (len(lower), len(upper)))


def lowering(level: int, fermions: int) -> csr_array:
    """L_1 = Σ (j+1) a†_j a_{j+1}, from `level` to the level below. Its transpose is L_{-1}."""
    hop = hops(level - 1, level, fermions)
    return hop.matrix(hop.j + 1.0)
