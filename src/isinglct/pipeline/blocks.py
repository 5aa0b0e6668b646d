"""Blocks of neighbouring η. Starting a job takes longer than solving one η, so a job takes a block."""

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
    """The shortest text that reads back as the same float."""
    return repr(float(eta) + 0.0)


def split_by_grids(etas: Iterable[float], grids: Iterable[Iterable[float]]) -> list[list[float]]:
    """Into parts whose points are on the same ones of these grids."""
    sets, parts = list(map(set, grids)), defaultdict(list)
    for eta in sorted(etas, reverse=True):
        parts[tuple(eta in grid for grid in sets)].append(eta)
    return list(parts.values())


def split_into_blocks(etas: Iterable[float], size: float) -> list[list[float]]:
    """Halve the η axis at round binary numbers until each part is small enough.

    Adding or removing a point then changes only the block that holds it.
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
    """Its ends, for the reader, and a digest of all its points."""
    NAMED_BLOCKS[grid := digest(list(map(eta_label, etas)))] = etas
    return {"first": f"{etas[0]:g}", "last": f"{etas[-1]:g}", "grid": grid}


def named_block(grid: str) -> list[float]:
    if grid not in NAMED_BLOCKS:
        raise InputError(
            f"the stored block …_{grid}.npz is not on any grid of the present config: ask for a table "
            "instead, or put its eta back into the config"
        )
    return NAMED_BLOCKS[grid]
