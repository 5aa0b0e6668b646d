"""The results at the nodes, as the fits take them."""

import math
from collections.abc import Iterable

import numpy as np

from isinglct.arrays import Floats
from isinglct.errors import ConvergenceError
from isinglct.extrapolation.limit_point import LimitPoints
from isinglct.numerics.estimate import Estimate
from isinglct.numerics.gaussian_fit import LARGEST_CHI2_EXCESS


def gathered(methods: Iterable[LimitPoints], name: str, level: int = 0) -> tuple[Floats, Estimate]:
    """The η of each node that has the level, and one quantity there. Both methods may give the same η."""
    every = [(eta, point[name]) for nodes in methods for eta, point in nodes.items()]
    etas, values, errors = np.transpose([(eta, *at.at(level)) for eta, at in every if len(at.value) > level])
    return etas, Estimate(values, errors)


def best_bars(etas: Floats, errors: Floats, residuals: Floats) -> Floats:
    """At each distinct η, from each method's bar, or the distance of the fit from its value if that is more.

    The two methods are independent. But one method's errors at different η have common causes, so the fit
    does not average them away.
    """
    # The fit itself allows only for scatter, so it is the whole bars that say whether it has failed.
    if (pulls := abs(residuals) / errors).max() > LARGEST_CHI2_EXCESS:
        worst = etas[pulls.argmax()]
        raise ConvergenceError(f"the table misses its node at eta = {worst:g} by far: mend that node's bar")
    bars = np.maximum(errors, abs(residuals))
    return np.array([np.sum(bars[etas == eta] ** -2.0) ** -0.5 for eta in np.unique(etas)])


def rounded(coefficients: Floats, smallest_bar: float) -> Floats:
    return np.round(coefficients, 2 - math.floor(math.log10(smallest_bar))) + 0.0
