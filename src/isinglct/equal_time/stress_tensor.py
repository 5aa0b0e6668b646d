"""The stress tensor acting on the vacuum, from which the c_i follow.

Both components are fermion bilinears: they move one fermion, or create or destroy a pair.
"""

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from isinglct.arrays import Floats
from isinglct.equal_time.circle import Circle
from isinglct.equal_time.space import Modes, Space


def momentum_density(rest: Space, vacuum: Floats, boosted: Space, circle: Circle) -> Floats:
    """T⁰¹(0)|0⟩, projected on the boosted space. It does not depend on h."""

    def amplitude(first: Floats, second: Floats, is_pair: Floats) -> Floats:
        half = (first - second) / 2
        return (
            circle.mass
            / (2 * circle.length)
            * np.sinh(first + second)
            * np.where(is_pair, -np.sinh(half), np.cosh(half))
        )

    return _apply(rest, vacuum, boosted, circle, amplitude)


def mass_term(rest: Space, vacuum: Floats, circle: Circle) -> Floats:
    """m ∂H/∂m |0⟩, which is the mass term's part of the integrated trace, up to a constant."""

    def amplitude(first: Floats, second: Floats, is_pair: Floats) -> Floats:
        return circle.mass * np.where(is_pair, np.sinh((first - second) / 2), 1.0)

    casimir = np.repeat(
        [circle.casimir_slope(False), circle.casimir_slope(True)], list(map(len, rest.states))
    )
    return casimir * vacuum + _apply(rest, vacuum, rest, circle, amplitude)


def _apply(
    rest: Space,
    vacuum: Floats,
    target: Space,
    circle: Circle,
    amplitude: Callable[[Floats, Floats, Floats], Floats],
) -> Floats:
    row, column, signs, kind, (first, second, is_pair) = _entries(rest, target)
    first, second = circle.rapidity(first), circle.rapidity(second)
    elements = amplitude(first, second, is_pair) / np.sqrt(np.cosh(first) * np.cosh(second))
    return np.bincount(row, signs * elements[kind] * vacuum[column], len(target)).astype(float)


@lru_cache(maxsize=4)
def _entries(rest: Space, target: Space) -> tuple[NDArray[Any], ...]:
    """Each element's row, column, sign and kind; and for each kind, the two modes and whether they pair."""
    entries = []
    for ramond in (False, True):
        offset, target_offset = (ramond * len(space.states[0]) for space in (rest, target))
        rows = {state: row for row, state in enumerate(target.states[ramond], start=target_offset)}
        highest = max(state[0] for state in rows if state) if any(rows) else 0
        for column, state in enumerate(rest.states[ramond], start=offset):
            for reached, *details in _neighbours(state, 2 * target.momentum, ramond, highest):
                if reached in rows:
                    entries.append((rows[reached], column, *details))
    table = np.array(entries, dtype=int).reshape(-1, 6)
    kinds, kind = np.unique(table[:, 3:], axis=0, return_inverse=True)
    return table[:, 0], table[:, 1], (-1) ** table[:, 2], kind.ravel(), kinds.T


def _neighbours(
    state: Modes, kick: int, ramond: bool, highest: int
) -> Iterator[tuple[Modes, int, int, int, bool]]:
    """Each state with `kick` more momentum that differs by two modes: their summed positions, and the two."""
    for position, mode in enumerate(state):
        others = state[:position] + state[position + 1 :]
        if mode + kick not in others:
            reached = tuple(sorted((*others, mode + kick), reverse=True))
            yield reached, position + reached.index(mode + kick), mode, mode + kick, False
        if (partner := -kick - mode) < mode and partner in others:
            yield (
                tuple(n for n in others if n != partner),
                position + state.index(partner),
                mode,
                partner,
                True,
            )
    for mode in range(kick // 2 + 1, highest + 1):
        if mode % 2 != ramond and mode not in state and (partner := kick - mode) not in state:
            reached = tuple(sorted((*state, mode, partner), reverse=True))
            yield reached, reached.index(mode) + reached.index(partner), mode, partner, True
