"""This module gives the standard errors of η and of the scale."""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, stdtrit

from isinglct.arrays import Floats
from isinglct.fitting.profile import Chi2Profile

# A rise of χ² by this much is two standard deviations.
TWO_BARS = 4.0
# Derivatives are taken over this relative step.
SLOPE_STEP = 1e-5
# The bar from the slope stands while half the reach of two standard deviations is between these times it.
_LINEAR_ENOUGH = (0.5, 1.25)


class Uncertainty(NamedTuple):
    """This holds the two independent errors of a fit, which are NaN if the data give none.

    The first is `eta_error`, and moves ln(scale) by `log_scale_shift` as well. The second is
    `log_scale_error`, at fixed η.
    """

    eta_error: float
    log_scale_shift: float
    log_scale_error: float

    def matrix(self) -> Floats:
        """Return how far each of the two errors moves η and ln(scale), as an array [parameter, error]."""
        return np.array([[self.eta_error, 0], [self.log_scale_shift, self.log_scale_error]])


def variance_from_scatter(profile: Chi2Profile) -> float:
    """Return the factor on the squared errors that the scatter about the fit asks for. Two peaks give NaN.

    A few residuals may be small by chance. Student's t says by how much two bars must grow for that.
    """
    freedom = profile.degrees_of_freedom
    if freedom == 0:
        return math.nan
    widening = stdtrit(freedom, ndtr(2)) / 2
    return profile.chi2 / freedom * widening**2


def uncertainty(profile: Chi2Profile, variance: float) -> Uncertainty:
    """Return the errors of the best fit, with the squared error of every peak multiplied by `variance`."""
    if math.isnan(variance):
        return Uncertainty(math.nan, math.nan, math.nan)
    data = profile.data
    # The step goes down, and so never passes the end of a level.
    step = SLOPE_STEP * max(1.0, abs(profile.eta))
    places = data.places(np.array([profile.eta, profile.eta - step]))
    errors = data.joint_errors(places)[:, 0]
    best, lower = profile.scale * data.theory(places).T / errors
    slopes = (best - lower) / step
    # What a change of η does to all masses alike, the scale takes up.
    common_slope = slopes @ best / (best @ best)
    steepness = float(np.linalg.norm(slopes - common_slope * best))
    eta_error = _eta_error(profile, steepness, variance)
    return Uncertainty(eta_error, -common_slope * eta_error, math.sqrt(variance / (best @ best)))


def _eta_error(profile: Chi2Profile, steepness: float, variance: float) -> float:
    """Return the bar of η. `steepness` is the rate at which η moves the residuals."""
    low, high = profile.allowed(TWO_BARS * variance)
    from_profile = max(profile.eta - low, high - profile.eta) / 2
    from_slope = math.sqrt(variance) / steepness if steepness else math.inf
    least, most = _LINEAR_ENOUGH
    if least * from_slope < from_profile < most * from_slope:
        return from_slope
    # Near a threshold or an extremum, a ratio is not linear in η, and only the profile tells the bar.
    return from_profile
