"""The arithmetic in the σ matrix, and its division into equal shards."""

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

# Ramond rows in one pass: enough for products at full speed, few enough to bound the memory.
# A power of two would make the rows of a matrix collide in the cache.
ROWS_AT_ONCE = 2040


@cache
def _flops_per_row(delta_max: int, level: int) -> int:
    """What a Ramond row below `level` costs on account of that level's states.

    The lifted bras, all at or below Δmax/2, are too few to count.
    """
    overlaps = sum(fock_count(level, n) * primary_count(level, n) for n in fermion_numbers(level))
    higher = state_count(min(2 * level, delta_max)) - state_count(level)
    return 2 * overlaps + level_count(level) * (level_count(level) + 2 * higher)


def sigma_flops(delta_max: int, rows: range | None = None) -> float:
    """Floating-point operations in the matrix products for some Ramond rows; by default, for all."""
    rows = range(ramond_below(delta_max)) if rows is None else rows
    counts = {h: len(range(rows.start, min(rows.stop, ramond_below(h)))) for h in range(2, delta_max + 1)}
    return float(sum(_flops_per_row(delta_max, level) * count for level, count in counts.items()))


@cache
def balanced_shards(delta_max: int, count: int) -> list[range]:
    """Split the Ramond rows into at most `count` runs of equal arithmetic."""
    rows, total = ramond_below(delta_max), sigma_flops(delta_max)
    edges = {
        bisect_left(range(rows), total * shard / count, key=lambda edge: sigma_flops(delta_max, range(edge)))
        for shard in range(count)
    }
    return [range(start, stop) for start, stop in pairwise(sorted(edges | {rows}))]
