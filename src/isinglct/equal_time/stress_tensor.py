"""The stress tensor acting on the vacuum, from which the c_i follow.

Both components are fermion bilinears: they move one fermion, or create or destroy a pair.
"""

from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import count, product

import numpy as np

from isinglct.arrays import Floats, Ints
from isinglct.equal_time.circle import Circle
from isinglct.equal_time.space import Space


def momentum_density(rest: Space, vacuum: Floats, boosted: Space, circle: Circle) -> Floats:
    """T⁰¹(0)|0⟩, projected on the boosted space. It does not depend on h."""

    def amplitude(first: Floats, second: Floats, is_pair: Floats) -> Floats:
        half = (first - second) / 2
        return np.sinh(first + second) * np.where(is_pair, -np.sinh(half), np.cosh(half))

    return circle.mass / (2 * circle.length) * _apply(rest, vacuum, boosted, circle, amplitude)


def mass_term(rest: Space, vacuum: Floats, circle: Circle) -> Floats:
    """m ∂H/∂m |0⟩, which is the mass term's part of the integrated trace, up to a constant."""

    def amplitude(first: Floats, second: Floats, is_pair: Floats) -> Floats:
        return circle.mass * np.where(is_pair, np.sinh((first - second) / 2), 1.0)

    casimir = np.repeat(list(map(circle.casimir_slope, (False, True))), list(map(len, rest.states)))
    return casimir * vacuum + _apply(rest, vacuum, rest, circle, amplitude)


def _apply(
    rest: Space, vacuum: Floats, target: Space, circle: Circle, amplitude: Callable[..., Floats]
) -> Floats:
    (row, column, signs, kind), (first, second, is_pair) = _entries(rest, target)
    first, second = circle.rapidity(first), circle.rapidity(second)
    elements = amplitude(first, second, is_pair) / np.sqrt(np.cosh(first) * np.cosh(second))
    return np.bincount(row, signs * elements[kind] * vacuum[column], len(target)).astype(float)


@lru_cache(maxsize=4)
def _entries(rest: Space, target: Space) -> tuple[Ints, Ints]:
    """Each element's row, column, sign and kind; and for each kind, the two modes and whether they pair."""
    entries: list[Ints] = []
    kinds: list[tuple[int, int, bool]] = []
    for ramond in (0, 1):
        # A state is known by an integer that has a bit for each mode.
        modes = sorted({*rest.sectors[ramond].modes, *target.sectors[ramond].modes}, reverse=True)
        bits = {mode: 1 << place for place, mode in enumerate(modes)}
        before, after = (
            [sum(map(bits.__getitem__, state)) for state in each.states[ramond]] for each in (rest, target)
        )
        rows, keys = dict(zip(after, count(ramond * len(target.states[0])))), np.array(before, object)
        filled = np.array([keys & bit for bit in bits.values()], bool)
        higher, offset = np.cumsum(filled, axis=0) - filled, ramond * len(rest.states[0])
        for (i, first), (j, second) in product(enumerate(modes), repeat=2):
            for is_filled in _changes(first, second, 2 * target.momentum):
                (columns,) = np.nonzero((filled[i] == is_filled[0]) & (filled[j] == is_filled[1]))
                reached = np.array(
                    [rows.get(key, -1) for key in keys[columns] ^ (bits[first] ^ bits[second])], int
                )
                signs = (-1) ** (higher[i, columns] + higher[j, columns] + (not is_filled[0]))
                table = reached, columns + offset, signs, np.full_like(signs, len(kinds))
                entries.append(np.array(table)[:, reached >= 0])
                kinds.append((first, second, i != j and is_filled[0] == is_filled[1]))
    return np.hstack(entries), np.transpose(kinds)


def _changes(first: int, second: int, kick: int) -> Iterator[tuple[bool, bool]]:
    """Whether each of two modes must be filled, if a change of both is to add `kick` to the momentum."""
    if second - first == kick:
        yield True, first == second
    if first > second:
        yield from (
            (is_full, is_full) for is_full in (True, False) if first + second == (-kick if is_full else kick)
        )
