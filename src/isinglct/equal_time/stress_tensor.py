"""This module applies parts of the stress tensor to a state at rest. The c_i follow from the vacuum.

All are fermion bilinears: they move one fermion, or create or destroy a pair. Vectors are over the states of
a `Space`, as in `Eigenpairs`. So a matrix element is the dot product of a result with another eigenvector.
"""

from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from isinglct.arrays import Bools, Floats, Ints
from isinglct.equal_time.circle import Circle
from isinglct.equal_time.space import NEVEU_SCHWARZ, RAMOND, Space

# This gives a bilinear's amplitude from the two rapidities, and from whether they are those of a pair.
_Amplitude = Callable[[Floats, Floats, Bools], Floats]


class _Change(NamedTuple):
    """This says which of two modes are filled before a bilinear acts, and whether it acts on a pair."""

    first_is_filled: bool
    second_is_filled: bool
    is_pair: bool


class _BilinearEntries(NamedTuple):
    """These are the entries that any bilinear has between two spaces.

    The first four have one value for each entry. `kinds` indexes the last three, on which its size depends.
    """

    rows: Ints
    columns: Ints
    signs: Ints
    kinds: Ints
    first_modes: Ints
    second_modes: Ints
    is_pair: Bools


def momentum_density(rest: Space, state: Floats, boosted: Space, circle: Circle) -> Floats:
    """Return T⁰¹(x = 0) times a state at rest, projected on the boosted space. It does not depend on h."""

    def amplitude(first: Floats, second: Floats, is_pair: Bools) -> Floats:
        half = (first - second) / 2
        return np.sinh(first + second) * np.where(is_pair, -np.sinh(half), np.cosh(half))

    return circle.mass / (2 * circle.length) * _apply(rest, state, boosted, circle, amplitude)


def mass_term(rest: Space, state: Floats, circle: Circle) -> Floats:
    """Return m ∂H/∂m times a state at rest. Up to a constant, that is the mass term's part of ∫Θ dx/2π."""

    def amplitude(first: Floats, second: Floats, is_pair: Bools) -> Floats:
        return circle.mass * np.where(is_pair, np.sinh((first - second) / 2), 1.0)

    slopes = [circle.casimir_slope(ramond=False), circle.casimir_slope(ramond=True)]
    casimir = np.repeat(slopes, [len(states) for states in rest.states])
    return casimir * state + _apply(rest, state, rest, circle, amplitude)


def _apply(rest: Space, state: Floats, target: Space, circle: Circle, amplitude: _Amplitude) -> Floats:
    """Return the bilinear with this amplitude times a state at rest, as a vector over the target space."""
    entries = _entries(rest, target)
    first = circle.rapidity(entries.first_modes)
    second = circle.rapidity(entries.second_modes)
    elements = amplitude(first, second, entries.is_pair) / np.sqrt(np.cosh(first) * np.cosh(second))
    terms = entries.signs * elements[entries.kinds] * state[entries.columns]
    return np.bincount(entries.rows, terms, len(target)).astype(float)


@lru_cache(maxsize=8)
def _entries(rest: Space, target: Space) -> _BilinearEntries:
    """Return where a bilinear leads from each state at rest to the target space, and with which sign."""
    tables: list[Ints] = []
    kinds: list[tuple[int, int, bool]] = []
    for sector in (NEVEU_SCHWARZ, RAMOND):
        for kind, (rows, columns, signs) in _sector_entries(rest, target, sector):
            tables.append(np.array([rows, columns, signs, np.full_like(signs, len(kinds))]))
            kinds.append(kind)
    rows, columns, signs, kind_indices = np.hstack(tables)
    first_modes, second_modes, is_pair = np.transpose(kinds)
    return _BilinearEntries(
        rows, columns, signs, kind_indices, first_modes, second_modes, is_pair.astype(bool)
    )


def _sector_entries(
    rest: Space, target: Space, sector: int
) -> Iterator[tuple[tuple[int, int, bool], tuple[Ints, Ints, Ints]]]:
    """Yield, for one sector, each two modes and whether they pair, with their rows, columns and signs."""
    first_row = len(target.neveu_schwarz.states) if sector == RAMOND else 0
    first_column = len(rest.neveu_schwarz.states) if sector == RAMOND else 0
    # A state is known by a key: an integer that has a bit for each mode.
    modes = sorted({*rest.sectors[sector].modes, *target.sectors[sector].modes}, reverse=True)
    bits = {mode: 1 << place for place, mode in enumerate(modes)}

    def key_of(state: tuple[int, ...]) -> int:
        return sum(map(bits.__getitem__, state))

    row_of = {key_of(state): row for row, state in enumerate(target.states[sector], first_row)}
    keys = np.array([key_of(state) for state in rest.states[sector]], object)
    filled = np.array([keys & bit for bit in bits.values()], bool)
    # An operator passes the fermions of all higher modes, and each of them gives a sign.
    higher = np.cumsum(filled, axis=0) - filled
    for (i, first), (j, second) in product(enumerate(modes), repeat=2):
        for change in _changes(first, second, 2 * target.momentum):
            is_allowed = (filled[i] == change.first_is_filled) & (filled[j] == change.second_is_filled)
            columns = np.flatnonzero(is_allowed)
            new_keys = keys[columns] ^ (bits[first] ^ bits[second])
            rows = np.array([row_of.get(key, -1) for key in new_keys], int)
            signs = (-1) ** (higher[i, columns] + higher[j, columns])
            if not change.first_is_filled:
                signs = -signs
            is_held = rows >= 0
            places = (rows[is_held], first_column + columns[is_held], signs[is_held])
            yield (first, second, change.is_pair), places


def _changes(first: int, second: int, kick: int) -> Iterator[_Change]:
    """Yield each way in which a bilinear in two modes adds `kick` to the momentum, in units of π/R."""
    if second - first == kick:
        # A fermion moves from the first mode to the second, which may be the same one.
        yield _Change(first_is_filled=True, second_is_filled=first == second, is_pair=False)
    if first > second and first + second == -kick:
        yield _Change(first_is_filled=True, second_is_filled=True, is_pair=True)
    if first > second and first + second == kick:
        yield _Change(first_is_filled=False, second_is_filled=False, is_pair=True)
