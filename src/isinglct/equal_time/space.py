"""Free-fermion states on a circle with a given total momentum.

Momenta are in units of π/R, so that they are integers: odd in the Neveu-Schwarz sector, even in the
Ramond sector. A state is a descending tuple of them. Its right-movers are those above zero, and its
left-movers the rest. The `depth` N bounds the left-movers' momentum: the cutoff on Σ|n| is p + 2N.

At rest, all that we look for is even under reflection. So the solver works with *orbits*: the normalized sum
of a state and its mirror image. At any other momentum, each state is an orbit of its own.
"""

from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from isinglct.arrays import Floats

Modes = tuple[int, ...]


@cache
def _partitions(total: int, largest: int) -> list[Modes]:
    """Descending tuples of positive numbers, at most `largest` and of its parity, with this sum."""
    if total == 0:
        return [()]
    firsts = (first for first in range(largest, 0, -2) if first <= total)
    return [(first, *rest) for first in firsts for rest in _partitions(total - first, first - 2)]


@dataclass(frozen=True)
class Place:
    """Every pairing of these left-movers with these right-movers, as a matrix [left, right]."""

    depth: int
    lefts: slice
    rights: slice
    states: slice


class CircleSector:
    """Blocks in order of depth, so that a lower depth is a leading part.

    `lefts` and `rights` have one row for each set of movers, which says which of the `modes` it fills.
    `movers[side, state]` are a state's rows in them. `leaders` has the first state of each orbit.
    """

    def __init__(self, momentum: int, depth: int, ramond: bool, odd: bool) -> None:
        def movers(total: int) -> list[Modes]:
            return _partitions(total, total + (total + (not ramond)) % 2)

        self.places: list[Place] = []
        self.states: list[Modes] = []
        all_lefts: list[Modes] = []
        all_rights: list[Modes] = []
        for left_total in range(2 * depth + 1):
            mirrored = list(map(_mirrored, movers(left_total)))
            mirrored += [(0, *state) for state in mirrored if ramond]
            for parity in (0, 1):
                lefts = [state for state in mirrored if len(state) % 2 == parity ^ odd]
                rights = [state for state in movers(2 * momentum + left_total) if len(state) % 2 == parity]
                if states := [right + left for left in lefts for right in rights]:
                    parts = (all_lefts, lefts), (all_rights, rights), (self.states, states)
                    self.places.append(Place((left_total + 1) // 2, *(_appended(*part) for part in parts)))
        self.modes = sorted({mode for state in all_lefts + all_rights for mode in state})
        self.lefts, self.rights = (_occupancy(movers, self.modes) for movers in (all_lefts, all_rights))
        self.movers = np.hstack([np.mgrid[at.lefts, at.rights].reshape(2, -1) for at in self.places])
        index = {state: row for row, state in enumerate(self.states)}
        mirrors = np.array([index[state if momentum else _mirrored(state)] for state in index])
        self.leaders, self._orbits = np.unique(np.minimum(mirrors, range(len(index))), return_inverse=True)
        self._partners, self.norms = mirrors[self.leaders], np.sqrt(np.bincount(self._orbits))

    def within(self, depth: int) -> list[Place]:
        return [place for place in self.places if place.depth <= depth]

    def state_count(self, depth: int) -> int:
        return self.within(depth)[-1].states.stop

    def unfolded(self, vectors: Floats) -> Floats:
        """From rows of orbits to rows of states. Here and below, they may end at a lower depth."""
        size = vectors.shape[1]
        return (vectors / self.norms[:size])[:, self._orbits[self._orbits < size]]

    def folded(self, vectors: Floats) -> Floats:
        held = self.leaders < vectors.shape[1]
        return (vectors[:, self.leaders[held]] + vectors[:, self._partners[held]]) * self.norms[held] / 2


def _mirrored(state: Modes) -> Modes:
    return tuple(-mode for mode in reversed(state))


def _appended(whole: list[Modes], part: list[Modes]) -> slice:
    whole += part
    return slice(len(whole) - len(part), len(whole))


def _occupancy(states: list[Modes], modes: list[int]) -> NDArray[np.float32]:
    column = {mode: index for index, mode in enumerate(modes)}
    occupancy = np.zeros((len(states), len(modes)), np.float32)
    for row, state in zip(occupancy, states, strict=True):
        row[[column[mode] for mode in state]] = 1.0
    return occupancy


class Space:
    """The Neveu-Schwarz states followed by the Ramond states. Above Tc the latter have an odd length."""

    def __init__(self, momentum: int, depth: int, high_temperature: bool = False) -> None:
        self.momentum, self.depth = momentum, depth
        self.sectors = [
            CircleSector(momentum, depth, each, each and high_temperature) for each in (False, True)
        ]
        self.states = tuple(sector.states for sector in self.sectors)

    def __len__(self) -> int:
        return len(self.states[0]) + len(self.states[1])

    def state_count(self, depth: int) -> int:
        return sum(sector.state_count(depth) for sector in self.sectors)

    def sizes(self, depth: int) -> list[int]:
        """How many orbits of each sector lie within a lower depth."""
        return [int(sector.leaders.searchsorted(sector.state_count(depth))) for sector in self.sectors]


# No space depends on η or on the volume.
shared_space = lru_cache(maxsize=8)(Space)
