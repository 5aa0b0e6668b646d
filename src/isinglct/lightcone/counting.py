"""Sizes of the state spaces, found without listing any state."""

from functools import cache


@cache
def distinct_partitions(total: int, parts: int) -> int:
    """The number of ways to write `total` as a sum of `parts` distinct positive integers."""
    if parts == 0 or total <= 0:
        return int(parts == 0 and total == 0)
    return distinct_partitions(total - parts, parts) + distinct_partitions(total - parts, parts - 1)


def fermion_numbers(level: int) -> range:
    """The even fermion numbers n that fit in a level; the lowest n-fermion state has level n²/2."""
    return range(2, int((2 * level) ** 0.5) + 1, 2)


def fock_count(level: int, fermions: int) -> int:
    return distinct_partitions(level + fermions // 2, fermions)


def primary_count(level: int, fermions: int) -> int:
    return fock_count(level, fermions) - fock_count(level - 1, fermions)


@cache
def level_count(level: int) -> int:
    """The number of basis states at one level."""
    return sum(primary_count(level, fermions) for fermions in fermion_numbers(level))


@cache
def state_count(delta_max: int) -> int:
    """The number of basis states up to Δmax."""
    return sum(level_count(level) for level in range(2, delta_max + 1))


@cache
def ramond_count(level: int) -> int:
    return sum(distinct_partitions(level, parts) for parts in range(level + 1))


@cache
def ramond_below(level: int) -> int:
    """The number of Ramond states of lower level: the row at which this level starts."""
    return sum(ramond_count(lower) for lower in range(level))
