"""The results at the nodes, as the fits take them."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from isinglct.arrays import Floats

# For each η, the columns that one method gives there.
Nodes = Mapping[float, Mapping[str, Any]]
# Most of a node's error is shared with its neighbours. No more than this share of its bar is scatter.
NOISE_SHARE = 0.3


def gathered(methods: Iterable[Nodes], name: str, level: int = 0) -> Floats:
    """η, a column and its error, from each node that has the level. Both methods may give the same η."""
    rows = [
        (eta, np.ravel(point[name])[level], np.ravel(point[f"{name}_error"])[level])
        for nodes in methods
        for eta, point in nodes.items()
        if np.size(point[name]) > level
    ]
    return np.transpose(rows)


def best_bars(etas: Floats, errors: Floats, residuals: Floats) -> Floats:
    """At each distinct η, from each method's bar, or the distance of the fit from its value if that is more.

    The two methods are independent. But one method's errors at different η have common causes, so the fit
    does not average them away.
    """
    bars = np.maximum(errors, abs(residuals))
    return np.array([np.sum(bars[etas == eta] ** -2.0) ** -0.5 for eta in np.unique(etas)])


def rounded(coefficients: Floats, smallest_bar: float) -> Floats:
    return np.round(coefficients, 2 - math.floor(math.log10(smallest_bar))) + 0.0
