"""This module counts the states of each space, without listing any of them."""

from functools import cache


@cache
def distinct_partitions(total: int, parts: int) -> int:
    """Return the number of ways to write `total` as a sum of `parts` distinct positive integers."""
    if parts == 0 and total == 0:
        return 1
    if parts == 0 or total <= 0:
        return 0
    # Take 1 from every part. Either all of them remain, or the smallest vanishes.
    return distinct_partitions(total - parts, parts) + distinct_partitions(total - parts, parts - 1)


def fermion_numbers(level: int) -> range:
    """Return the even fermion numbers n ≥ 2 that fit in a level. The lowest state of n has level n²/2."""
    most = int((2 * level) ** 0.5)
    return range(2, most + 1, 2)


def fock_count(level: int, fermions: int) -> int:
    """Return the number of Fock states with this level and fermion number."""
    return distinct_partitions(level + fermions // 2, fermions)


def primary_count(level: int, fermions: int) -> int:
    """Return the number of basis states, which are quasi-primary, with this level and fermion number."""
    return fock_count(level, fermions) - fock_count(level - 1, fermions)


@cache
def level_count(level: int) -> int:
    """Return the number of basis states at one conformal level."""
    return sum(primary_count(level, fermions) for fermions in fermion_numbers(level))


@cache
def state_count(delta_max: int) -> int:
    """Return the number of basis states up to and including the level Δmax."""
    return sum(level_count(level) for level in range(2, delta_max + 1))


@cache
def ramond_count(level: int) -> int:
    """Return the number of Ramond states at one level."""
    return sum(distinct_partitions(level, parts) for parts in range(level + 1))


@cache
def ramond_below(level: int) -> int:
    """Return the number of Ramond states of lower levels, which is the row at which this level starts."""
    return sum(ramond_count(lower) for lower in range(level))
