"""Every peak that an experiment may see at one η: the stable levels, and the resonances of peaks.json.

That file holds, for each level, its values at some η above its threshold. continuum/peak_nodes.py makes it.
"""

import json
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.interpolate import PchipInterpolator

from isinglct.arrays import Floats
from isinglct.whole_line import table

# The top of a broad peak is not at its pole. We allow this share of the full width for that.
_SHARE_OF_THE_WIDTH = 1 / 4


class Node(NamedTuple):
    """Masses are over m1, and the intensity in S(0, ω) of σ is over that of level 1.

    `faint` is 1 for a bump at a threshold and for a line that the continuum drowns, and otherwise 0.
    """

    eta: float
    ratio: float
    ratio_error: float
    width: float
    width_error: float
    intensity: float
    intensity_error: float
    faint: float


class Places(NamedTuple):
    """[level, η], in units h = 1. Beyond the η up to which a level is known, its mass is NaN."""

    masses: Floats
    errors: Floats
    faint: Floats


@cache
def _curves() -> dict[int, PchipInterpolator]:
    curves = {}
    for name, rows in json.loads(Path(__file__).with_suffix(".json").read_text(encoding="utf-8")).items():
        number, nodes = int(name.removeprefix("level ")), np.array(rows)
        # A level leaves the spectrum at 2·m1, with no width.
        first = Node(*nodes[0])._replace(eta=table.levels()[number - 1].threshold, ratio=2.0, width=0.0)
        nodes = np.array([first, *nodes])
        # Each value is followed by its bar, which must also hold what a straight line would miss.
        for column in (1, 3, 5):
            slopes = np.diff(nodes[:, column]) / np.diff(nodes[:, 0])
            bends = np.diff(slopes, prepend=slopes[0], append=slopes[-1]) * np.gradient(nodes[:, 0]) / 8
            nodes[:, column + 1] = np.hypot(nodes[:, column + 1], bends)
        curves[number] = PchipInterpolator(nodes[:, 0], nodes, extrapolate=False)
    return curves


def highest_eta(level: int) -> float:
    """Up to which the level's peak is known."""
    return float(_curves()[level].x[-1]) if level in _curves() else table.levels()[level - 1].threshold


def resonance(level: int, eta: float) -> Node | None:
    """None where the level is stable, or not known."""
    if level in _curves() and table.levels()[level - 1].threshold <= eta <= highest_eta(level):
        return Node(*_curves()[level](eta).tolist())
    return None


def places(etas: Floats, count: int) -> Places:
    """Of the lowest few levels."""
    masses = table.masses(etas, count)
    errors = np.array([level.bars.at(etas)[0] for level in table.levels()[:count]])
    faint = np.zeros_like(masses)
    for index, level in enumerate(table.levels()[:count]):
        if index + 1 in _curves() and (above := etas >= level.threshold).any():
            nodes, lightest = Node(*_curves()[index + 1](etas[above]).T), masses[0, above]
            masses[index, above], faint[index, above] = lightest * nodes.ratio, np.nan_to_num(nodes.faint)
            errors[index, above] = lightest * np.hypot(nodes.ratio_error, _SHARE_OF_THE_WIDTH * nodes.width)
        masses[index, etas > highest_eta(index + 1)] = np.nan
    return Places(masses, errors, faint)
