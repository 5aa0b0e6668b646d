"""This module defines the form of the shipped table of spectral weights: its η, its masses and its arrays.

Snakemake reads it at start-up, so it must not import SciPy.
"""

from typing import NamedTuple

import numpy as np

from isinglct.arrays import Floats, Ints


def _rounded(*parts: Floats | list[float]) -> list[float]:
    return [round(eta, 3) + 0.0 for eta in np.concatenate(parts).tolist()]


# This is the version of the layout of table.npz.
FORMAT = 1
DELTA_MAX = 56
# The peaks move fastest near η = 0. At the first node the two-quark equation gives all, as it does below.
ABSORBER_ETAS = _rounded(np.linspace(-4, -1.6, 25), np.linspace(-1.5, -0.35, 24), np.linspace(-0.3, 0.3, 25))
# The two lists overlap, so that one method can fade into the other.
CIRCLE_ETAS = _rounded(
    np.linspace(0.25, 0.7, 10),
    np.linspace(0.8, 2.4, 17),
    [2.6, 2.8, 3.1, 3.5, 4, 5, 6.5, 9, 14, 30, 100, 1e3, 1e6],
)
# These are the edges of the table's cells, in units of m1. The first `FINE_EDGES` are evenly spaced.
FINE_EDGES = 521
EDGES = np.append(np.linspace(1.88, 3.44, FINE_EDGES), np.linspace(3.44, 4, 15)[1:])
# The weights of Θ, σ and ε are stored over these powers of m1, and so tend to constants far above Tc.
WEIGHT_POWERS = np.array([4, -7 / 2, 2])[:, None]


class Nodes(NamedTuple):
    """These are the nodes of one method. Each array has the node as its first axis.

    Attributes:
        etas: The ascending η.
        knots: Masses over m1 that follow the peaks.
        cells: `cells[node, version, operator, cell]` times `scales` is the weight between two of the `EDGES`,
            over m1 to the `WEIGHT_POWERS`. Version 0 is the best, and each other is what one bar changes.
        scales: The factors that bring those cells into the range of half precision.
        sharp_counts: So many of the lowest levels are not in the cells.
        reaches: The mass over m1 above which the cells hold a guess.
    """

    etas: Floats
    knots: Floats
    cells: Floats
    scales: Floats
    sharp_counts: Ints
    reaches: Floats
