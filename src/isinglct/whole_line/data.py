"""This module gathers the results at the nodes for the fits, and makes the table's bars from theirs."""

import math
from collections.abc import Iterable

import numpy as np

from isinglct.arrays import Floats
from isinglct.errors import ConvergenceError
from isinglct.extrapolation.limit_point import LimitPoints
from isinglct.numerics.estimate import Estimate
from isinglct.numerics.gaussian_fit import LARGEST_CHI2_EXCESS


def gathered(methods: Iterable[LimitPoints], name: str, level: int = 0) -> tuple[Floats, Estimate]:
    """Return the η of each node that has a level, and the quantity `name` there.

    `level` counts from 0. An η comes twice if both methods give it.
    """
    rows = []
    for nodes in methods:
        for eta, point in nodes.items():
            if level < len(point[name].value):
                rows.append((eta, *point[name].at(level)))
    etas, values, errors = np.transpose(rows)
    return etas, Estimate(values, errors)


def best_bars(etas: Floats, errors: Floats, residuals: Floats) -> Floats:
    """Return the table's bar at each distinct η, in ascending order of η.

    A node's bar is its own error, or the fit's residual there if that is more. Two nodes at one η are of
    independent methods, and are combined. But one method's errors at different η have common causes, so the
    fit does not average them away.

    Raises:
        ConvergenceError: The fit misses a node by many of its bars.
    """
    # The fit itself allows only for scatter, so it is the whole bars that say whether it has failed.
    pulls = abs(residuals) / errors
    if pulls.max() > LARGEST_CHI2_EXCESS:
        worst = etas[pulls.argmax()]
        raise ConvergenceError(f"the table misses its node at eta = {worst:g} by far: mend that node's bar")
    bars = np.maximum(errors, abs(residuals))
    return np.array([np.sum(bars[etas == eta] ** -2.0) ** -0.5 for eta in np.unique(etas)])


def rounded(coefficients: Floats, smallest_bar: float) -> Floats:
    """Return the coefficients rounded to two decimals beyond the first digit of the smallest bar."""
    decimals = 2 - math.floor(math.log10(smallest_bar))
    # Adding zero turns −0.0 into 0.0.
    return np.round(coefficients, decimals) + 0.0
