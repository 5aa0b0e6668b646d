"""Free-fermion states on a circle with a given total momentum.

Momenta are in units of π/R, so that they are integers: odd in the Neveu-Schwarz sector, even in the
Ramond sector. A state is a descending tuple of them. Its right-movers are those above zero, and its
left-movers the rest. The `depth` N bounds the left-movers' momentum: the cutoff on Σ|n| is p + 2N.
"""

from dataclasses import dataclass
from functools import cache

State = tuple[int, ...]


@cache
def _partitions(total: int, largest: int) -> list[State]:
    """Descending tuples of positive numbers, at most `largest` and of its parity, with this sum."""
    if total == 0:
        return [()]
    firsts = (first for first in range(largest, 0, -2) if first <= total)
    return [(first, *rest) for first in firsts for rest in _partitions(total - first, first - 2)]


@dataclass(frozen=True)
class Block:
    """Every pairing of these left-movers with these right-movers, stored as a matrix [left, right]."""

    lefts: list[State]
    rights: list[State]

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.lefts), len(self.rights)


def sector_blocks(momentum: int, depth: int, ramond: bool, odd: bool) -> list[Block]:
    """Blocks in order of left-moving momentum, so that a lower depth is a leading part."""

    def movers(total: int) -> list[State]:
        return _partitions(total, total + (total + (not ramond)) % 2)

    blocks = []
    for left_total in range(2 * depth + 1):
        lefts = [tuple(-mode for mode in reversed(state)) for state in movers(left_total)]
        if ramond:
            lefts += [(0, *state) for state in lefts]
        for parity in (0, 1):
            block = Block(
                [state for state in lefts if len(state) % 2 == parity ^ odd],
                [state for state in movers(2 * momentum + left_total) if len(state) % 2 == parity],
            )
            if min(block.shape):
                blocks.append(block)
    return blocks


class Space:
    """The Neveu-Schwarz states followed by the Ramond states. Above Tc the latter have an odd length."""

    def __init__(self, momentum: int, depth: int, high_temperature: bool = False) -> None:
        self.momentum = momentum
        self.blocks = (
            sector_blocks(momentum, depth, ramond=False, odd=False),
            sector_blocks(momentum, depth, ramond=True, odd=high_temperature),
        )
        self.states = tuple(
            [right + left for block in blocks for left in block.lefts for right in block.rights]
            for blocks in self.blocks
        )

    def __len__(self) -> int:
        return len(self.states[0]) + len(self.states[1])
