"""This module lists the free-fermion states on a circle with a given total momentum.

A fermion's momentum, its *mode*, is in units of π/R, so that it is an integer: odd in the Neveu-Schwarz
sector, and even in the Ramond sector. A state is a descending tuple of modes. Its right-movers are those
above zero, and its left-movers the rest. The total momentum p and the `depth` N are in units of 2π/R. The
depth bounds the left-movers' momentum, so the cutoff on the sum of all |momenta| is p + 2N.

At rest, a level is even or odd under reflection. So the solver works with *orbits* of one parity: the
normalized sum of a state and its mirror image, or their difference. At any other momentum, each state is an
orbit of its own.
"""

from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from isinglct.arrays import Floats

Modes = tuple[int, ...]

# Whatever is given for each of the two sectors has this order.
NEVEU_SCHWARZ = 0
RAMOND = 1


@dataclass(frozen=True)
class StateBlock:
    """These are the states that pair each of some left-movers with each of some right-movers.

    The slices are rows of a sector's `lefts`, `rights` and `states`. The states form a matrix [left, right].
    """

    depth: int
    lefts: slice
    rights: slice
    states: slice


class CircleSector:
    """These are the states of one sector up to a depth, in an order that makes a lower depth a leading part.

    They have an odd number of fermions if `odd` is true, and otherwise an even one. Unless `paired` is true,
    each state is an orbit of its own even at rest.

    Attributes:
        states: The modes of each state.
        blocks: The blocks into which the states fall, in order of depth.
        modes: All modes that occur, ascending.
        lefts: `lefts[set, mode]` is 1 if that set of left-movers fills that one of the `modes`, or else 0.
        rights: The same for the sets of right-movers.
        movers: `movers[:, state]` are a state's row in `lefts` and its row in `rights`.
        leaders: The first state of each orbit.
        norms: The square root of the number of states in each orbit.
    """

    def __init__(
        self, momentum: int, depth: int, ramond: bool, odd: bool, parity: int = 1, paired: bool = True
    ) -> None:
        self.blocks: list[StateBlock] = []
        self.states: list[Modes] = []
        all_lefts: list[Modes] = []
        all_rights: list[Modes] = []
        for left_total in range(2 * depth + 1):
            left_movers = _left_movers(left_total, ramond)
            right_movers = _right_movers(2 * momentum + left_total, ramond)
            for right_parity in (0, 1):
                left_parity = 1 - right_parity if odd else right_parity
                lefts = [modes for modes in left_movers if len(modes) % 2 == left_parity]
                rights = [modes for modes in right_movers if len(modes) % 2 == right_parity]
                if not lefts or not rights:
                    continue
                block = StateBlock(
                    depth=(left_total + 1) // 2,
                    lefts=_appended(all_lefts, lefts),
                    rights=_appended(all_rights, rights),
                    states=_appended(self.states, [right + left for left in lefts for right in rights]),
                )
                self.blocks.append(block)
        self.modes = sorted({mode for modes in all_lefts + all_rights for mode in modes})
        self.lefts = _occupancy(all_lefts, self.modes)
        self.rights = _occupancy(all_rights, self.modes)
        self.movers = np.hstack([np.mgrid[block.lefts, block.rights].reshape(2, -1) for block in self.blocks])

        rows = np.arange(len(self.states))
        if momentum == 0 and paired:
            row_of = {state: row for row, state in enumerate(self.states)}
            mirrors = np.array([row_of[_mirrored(state)] for state in self.states])
        else:
            mirrors = rows
        # A state that is its own mirror image has no odd part.
        has_orbit = (mirrors != rows) | (parity > 0)
        firsts = np.minimum(mirrors, rows)
        self.leaders = np.unique(firsts[has_orbit])
        self._parity = parity
        self._partners = mirrors[self.leaders]
        self.norms = np.where(self._partners == self.leaders, 1.0, np.sqrt(2))
        self._orbits = np.minimum(self.leaders.searchsorted(firsts), len(self.leaders) - 1)
        self._signs = np.where(firsts == rows, 1.0, parity) * has_orbit
        depths = sorted({block.depth for block in self.blocks})
        self._states_of_orbits = {self.orbit_count(each): self.state_count(each) for each in depths}

    def within(self, depth: int) -> list[StateBlock]:
        """Return the blocks of states up to this depth."""
        return [block for block in self.blocks if block.depth <= depth]

    def state_count(self, depth: int) -> int:
        """Return the number of states up to this depth."""
        return self.within(depth)[-1].states.stop

    def orbit_count(self, depth: int) -> int:
        """Return the number of orbits up to this depth."""
        return int(self.leaders.searchsorted(self.state_count(depth)))

    def unfolded(self, vectors: Floats) -> Floats:
        """Return rows over orbits as rows over states. They may end at a lower depth."""
        size = vectors.shape[1]
        states = slice(self._states_of_orbits[size])
        # A state with no orbit has the sign 0, so any index will do for it.
        orbits = np.minimum(self._orbits[states], size - 1)
        return (vectors / self.norms[:size])[:, orbits] * self._signs[states]

    def folded(self, vectors: Floats) -> Floats:
        """Return rows over states, projected on the orbits. They may end at a lower depth."""
        is_held = self.leaders < vectors.shape[1]
        sums = vectors[:, self.leaders[is_held]] + self._parity * vectors[:, self._partners[is_held]]
        return sums * self.norms[is_held] / 2


class Space:
    """This is the basis at one momentum and depth: the Neveu-Schwarz states followed by the Ramond states.

    Above Tc, a Ramond state has an odd number of fermions. Every other state has an even number.
    The `parity` of the orbits is +1 or −1 at rest, and +1 at any other momentum.
    """

    def __init__(self, momentum: int, depth: int, high_temperature: bool = False, parity: int = 1) -> None:
        self.momentum = momentum
        self.depth = depth
        self.parity = parity
        self.neveu_schwarz = CircleSector(momentum, depth, ramond=False, odd=False, parity=parity)
        self.ramond = CircleSector(momentum, depth, ramond=True, odd=high_temperature, parity=parity)
        self.sectors = (self.neveu_schwarz, self.ramond)
        self.states = (self.neveu_schwarz.states, self.ramond.states)

    def __len__(self) -> int:
        return len(self.neveu_schwarz.states) + len(self.ramond.states)

    def state_count(self, depth: int) -> int:
        """Return the number of states of both sectors together, up to this depth."""
        return sum(sector.state_count(depth) for sector in self.sectors)

    def orbit_counts(self, depth: int) -> list[int]:
        """Return the number of orbits of each of the two sectors, up to this depth."""
        return [sector.orbit_count(depth) for sector in self.sectors]


# No space depends on η or on the volume.
shared_space = lru_cache(maxsize=16)(Space)


@cache
def _partitions(total: int, largest: int) -> list[Modes]:
    """Return the descending tuples of positive numbers with this sum, up to `largest` and of its parity."""
    if total == 0:
        return [()]
    firsts = [first for first in range(largest, 0, -2) if first <= total]
    return [(first, *rest) for first in firsts for rest in _partitions(total - first, first - 2)]


def _right_movers(total: int, ramond: bool) -> list[Modes]:
    """Return every set of a sector's positive modes that has this sum."""
    mode_parity = 0 if ramond else 1
    largest = total if total % 2 == mode_parity else total + 1
    return _partitions(total, largest)


def _left_movers(total: int, ramond: bool) -> list[Modes]:
    """Return every set of a sector's modes up to zero that has the sum −`total`."""
    negative = [_mirrored(modes) for modes in _right_movers(total, ramond)]
    if not ramond:
        return negative
    return negative + [(0, *modes) for modes in negative]


def _mirrored(state: Modes) -> Modes:
    return tuple(-mode for mode in reversed(state))


def _appended(whole: list[Modes], part: list[Modes]) -> slice:
    """Append `part` to `whole`, and return the slice at which it now stands."""
    start = len(whole)
    whole.extend(part)
    return slice(start, len(whole))


def _occupancy(states: list[Modes], modes: list[int]) -> NDArray[np.float32]:
    """Return the matrix [state, mode] that is 1 where a state fills a mode, and 0 elsewhere."""
    column = {mode: index for index, mode in enumerate(modes)}
    occupancy = np.zeros((len(states), len(modes)), np.float32)
    for row, state in zip(occupancy, states, strict=True):
        row[[column[mode] for mode in state]] = 1.0
    return occupancy
