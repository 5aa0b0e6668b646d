"""This module groups neighbouring η into blocks. Starting a job takes longer than solving one η."""

import math
from collections import defaultdict
from collections.abc import Iterable
from itertools import groupby

from isinglct.errors import InputError
from isinglct.pipeline.fingerprint import digest

_LARGEST_BLOCK = 256
# The points of every block that the rules have named. A queued job gets them from the record of its run.
NAMED_BLOCKS: dict[str, list[float]] = {}


def eta_label(eta: float) -> str:
    """Return the shortest text that reads back as the same float."""
    return repr(float(eta) + 0.0)


def split_by_grids(etas: Iterable[float], grids: Iterable[Iterable[float]]) -> list[list[float]]:
    """Return the η in groups. Two share a group if each of the grids holds both of them or neither."""
    grid_sets = [set(grid) for grid in grids]
    groups = defaultdict(list)
    for eta in sorted(etas, reverse=True):
        membership = tuple(eta in grid for grid in grid_sets)
        groups[membership].append(eta)
    return list(groups.values())


def split_into_blocks(etas: Iterable[float], size: float) -> list[list[float]]:
    """Return the η in descending blocks of at most `size` points.

    The axis is halved at round binary numbers, so adding or removing a point changes only its own block.
    """
    points = sorted(set(etas), reverse=True)
    if len(points) <= min(max(size, 1), _LARGEST_BLOCK):
        return [points] if points else []
    width = 2.0**32
    while math.ceil(points[0] / width) == math.ceil(points[-1] / width):
        width /= 2
    halves = groupby(points, key=lambda eta: math.ceil(eta / width))
    return [block for _, half in halves for block in split_into_blocks(half, size)]


def block_name(etas: list[float]) -> dict[str, str]:
    """Return the wildcards that name a block, which are its two ends and a digest, and remember its η."""
    grid = digest([eta_label(eta) for eta in etas])
    NAMED_BLOCKS[grid] = etas
    return {"first": f"{etas[0]:g}", "last": f"{etas[-1]:g}", "grid": grid}


def named_block(grid: str) -> list[float]:
    """Return the η of the block that has this digest in its file's name."""
    if grid not in NAMED_BLOCKS:
        raise InputError(
            f"the stored block …_{grid}.npz is not on any grid of the present config: ask for a table "
            "instead, or put its eta back into the config"
        )
    return NAMED_BLOCKS[grid]
