"""The paper's fit a·Δmax^(−b) + c. It illustrates convergence, and has no error bar."""

from typing import NamedTuple

import numpy as np

from isinglct.arrays import Floats, Ints

_EXPONENTS = np.arange(50, 2001) / 100
_FEWEST_POINTS = 6
# The largest misfit, as a share of the range that the data cover.
_LARGEST_MISFIT = 0.05


class PowerLaw(NamedTuple):
    a: float
    b: float
    c: float
    fitted_from: int
    succeeded: bool


def fit_power_law(delta_max: Ints, masses: Floats) -> PowerLaw:
    """Least squares over the widest part of the upper half of the range on which the fit succeeds."""
    used = (2 * delta_max >= delta_max[-1]) & np.isfinite(masses)
    sizes, masses = delta_max[used], masses[used]
    fits = (_fit(sizes[first:], masses[first:]) for first in range(len(sizes) - _FEWEST_POINTS + 1))
    return next(filter(None, fits), PowerLaw(np.nan, np.nan, np.nan, 0, False))


def _fit(delta_max: Ints, y: Floats) -> PowerLaw | None:
    """None if the fit misses the data, if its exponent runs to a limit, or if the data cross its limit."""
    x = delta_max / delta_max[-1]
    powers = x ** -_EXPONENTS[:, None]
    centred = powers - powers.mean(axis=1, keepdims=True)
    slopes = centred @ (y - y.mean()) / (centred**2).sum(axis=1)
    misfits = y - y.mean() - slopes[:, None] * centred
    best = int(np.argmin((misfits**2).sum(axis=1)))
    limit = y.mean() - slopes[best] * powers[best].mean()
    is_one_sided = np.all((y - limit) * slopes[best] > 0)
    fits = abs(misfits[best]).max() <= _LARGEST_MISFIT * np.ptp(y)
    if not (fits and is_one_sided and 0 < best < len(_EXPONENTS) - 1):
        return None
    exponent = _EXPONENTS[best]
    return PowerLaw(slopes[best] * float(delta_max[-1]) ** exponent, exponent, limit, delta_max[0], True)
