"""This module gives every peak that an experiment may see: stable levels, and the resonances of peaks.json.

That file holds, for each level, its values at some η above its threshold. `make line-table` makes it.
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
    """This is one resonance at one η. Its mass `ratio` and its width are in units of m1.

    The intensity is that in S(0, ω) of σ, over the intensity of level 1.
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
    """This holds the positions of peaks as arrays [level, η], in units h = 1.

    Beyond the η up to which a level is known, its mass is NaN. `faint` is as in `Node`.
    """

    masses: Floats
    errors: Floats
    faint: Floats


@cache
def _curves() -> dict[int, PchipInterpolator]:
    """Return, for each level of peaks.json, the function that interpolates the fields of `Node` in η."""
    entries = json.loads(Path(__file__).with_suffix(".json").read_text(encoding="utf-8"))
    curves = {}
    for name, rows in entries.items():
        level = int(name.removeprefix("level "))
        # A level leaves the spectrum at 2·m1, with no width.
        at_threshold = Node(*rows[0])._replace(eta=_threshold(level), ratio=2.0, width=0.0)
        nodes = np.array([at_threshold, *rows])
        etas = nodes[:, 0]
        for quantity in ("ratio", "width", "intensity"):
            values = nodes[:, Node._fields.index(quantity)]
            bar_column = Node._fields.index(f"{quantity}_error")
            nodes[:, bar_column] = np.hypot(nodes[:, bar_column], _interpolation_errors(etas, values))
        curves[level] = PchipInterpolator(etas, nodes, extrapolate=False)
    return curves


def _interpolation_errors(etas: Floats, values: Floats) -> Floats:
    """Return, for each node, by how much a straight line to its neighbours would miss the curve."""
    slopes = np.diff(values) / np.diff(etas)
    slope_changes = np.diff(slopes, prepend=slopes[0], append=slopes[-1])
    return slope_changes * np.gradient(etas) / 8


def _threshold(level: int) -> float:
    """Return the η below which a level is stable."""
    return table.levels()[level - 1].threshold


def highest_eta(level: int) -> float:
    """Return the largest η at which the peak of a level is known, as a particle or as a resonance."""
    if level in _curves():
        return float(_curves()[level].x[-1])
    return _threshold(level)


def resonance(level: int, eta: float) -> Node | None:
    """Return the resonance that a level has become at η, or None where it is stable or not known."""
    if level in _curves() and _threshold(level) <= eta <= highest_eta(level):
        return Node(*_curves()[level](eta).tolist())
    return None


def places(etas: Floats, count: int) -> Places:
    """Return the positions of the peaks of the lowest `count` levels at each η, stable or not."""
    masses = table.masses(etas, count)
    errors = np.array([level.bars.at(etas)[0] for level in table.levels()[:count]])
    faint = np.zeros_like(masses)
    for index in range(len(errors)):
        level = index + 1
        is_unstable = etas >= _threshold(level)
        if level in _curves() and is_unstable.any():
            nodes = Node(*_curves()[level](etas[is_unstable]).T)
            lightest = masses[0, is_unstable]
            ratio_errors = np.hypot(nodes.ratio_error, _SHARE_OF_THE_WIDTH * nodes.width)
            masses[index, is_unstable] = lightest * nodes.ratio
            errors[index, is_unstable] = lightest * ratio_errors
            faint[index, is_unstable] = np.nan_to_num(nodes.faint)
        masses[index, etas > highest_eta(level)] = np.nan
    return Places(masses, errors, faint)
