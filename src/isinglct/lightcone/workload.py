"""This module counts the arithmetic in the σ matrix, and divides it into equal shards."""

from bisect import bisect_left
from functools import cache
from itertools import pairwise

from isinglct.lightcone.counting import (
    fermion_numbers,
    fock_count,
    level_count,
    primary_count,
    ramond_below,
    state_count,
)

# So many Ramond rows go in one pass: enough for products at full speed, few enough to bound the memory.
# A power of two would make the rows of a matrix collide in the cache.
ROWS_AT_ONCE = 2040


@cache
def _flops_per_row(delta_max: int, level: int) -> int:
    """Return the operations that one Ramond row below `level` costs on account of that level's states.

    The lifted bras, all at or below Δmax/2, are too few to count.
    """
    amplitudes = sum(fock_count(level, n) * primary_count(level, n) for n in fermion_numbers(level))
    higher_kets = state_count(min(2 * level, delta_max)) - state_count(level)
    for_vertices = 2 * amplitudes
    for_products = level_count(level) * (level_count(level) + 2 * higher_kets)
    return for_vertices + for_products


def sigma_flops(delta_max: int, rows: range | None = None) -> float:
    """Return the floating-point operations that these Ramond rows cost, or the whole σ matrix by default."""
    if rows is None:
        rows = range(ramond_below(delta_max))
    total = 0
    for level in range(2, delta_max + 1):
        rows_below = range(rows.start, min(rows.stop, ramond_below(level)))
        total += _flops_per_row(delta_max, level) * len(rows_below)
    return float(total)


@cache
def balanced_shards(delta_max: int, count: int) -> list[range]:
    """Split the Ramond rows into at most `count` ranges that cost the same arithmetic, and return those."""
    row_count = ramond_below(delta_max)
    total = sigma_flops(delta_max)

    def flops_before(row: int) -> float:
        return sigma_flops(delta_max, range(row))

    starts = {
        bisect_left(range(row_count), total * shard / count, key=flops_before) for shard in range(count)
    }
    edges = sorted(starts | {row_count})
    return [range(start, stop) for start, stop in pairwise(edges)]
