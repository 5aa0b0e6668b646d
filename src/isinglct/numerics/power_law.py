"""This module has the paper's fit a·Δmax^(−b) + c. It illustrates convergence, and has no error bar."""

from typing import NamedTuple

import numpy as np

from isinglct.arrays import Floats, Ints

# Each of these b is tried.
_EXPONENTS = np.arange(50, 2001) / 100
_FEWEST_POINTS = 6
# This is a share of the range that the data cover.
_LARGEST_MISFIT = 0.05


class PowerLaw(NamedTuple):
    """This is a·Δmax^(−b) + c, fitted from Δmax = `fitted_from` on. If the fit failed, a, b and c are NaN."""

    a: float
    b: float
    c: float
    fitted_from: int
    succeeded: bool


def fit_power_law(delta_max: Ints, masses: Floats) -> PowerLaw:
    """Fit a·Δmax^(−b) + c to the masses by least squares, and return the parameters.

    The fit starts with the upper half of the range of Δmax, and drops its lowest points until it succeeds.
    """
    used = (2 * delta_max >= delta_max[-1]) & np.isfinite(masses)
    delta_max = delta_max[used]
    masses = masses[used]
    for first in range(len(delta_max) - _FEWEST_POINTS + 1):
        fit = _fit_all_points(delta_max[first:], masses[first:])
        if fit is not None:
            return fit
    return PowerLaw(np.nan, np.nan, np.nan, fitted_from=0, succeeded=False)


def _fit_all_points(delta_max: Ints, masses: Floats) -> PowerLaw | None:
    """Return the best power law through all these points, or None if it is not to be trusted.

    That is so if it misses the data, if the data cross its limit, or if its exponent is an extreme one.
    """
    # For each exponent, the fit is a straight line in the power. The axes are [exponent, point].
    powers = (delta_max / delta_max[-1]) ** -_EXPONENTS[:, None]
    centred_powers = powers - powers.mean(axis=1, keepdims=True)
    centred_masses = masses - masses.mean()
    slopes = centred_powers @ centred_masses / (centred_powers**2).sum(axis=1)
    misfits = centred_masses - slopes[:, None] * centred_powers
    best = int(np.argmin((misfits**2).sum(axis=1)))
    limit = masses.mean() - slopes[best] * powers[best].mean()

    is_close = abs(misfits[best]).max() <= _LARGEST_MISFIT * np.ptp(masses)
    is_one_sided = np.all((masses - limit) * slopes[best] > 0)
    is_inside_range = 0 < best < len(_EXPONENTS) - 1
    if not (is_close and is_one_sided and is_inside_range):
        return None
    exponent = _EXPONENTS[best]
    amplitude = slopes[best] * float(delta_max[-1]) ** exponent
    return PowerLaw(amplitude, exponent, limit, fitted_from=delta_max[0], succeeded=True)
