"""This module fits a smooth function on [0, 1] to data with error bars, as a Chebyshev series with priors."""

from itertools import product
from typing import NamedTuple, Self

import numpy as np

from isinglct.arrays import Floats
from isinglct.numerics.gaussian_fit import GaussianFit

# Term k has the prior size strength · exp(−rate · k^decay), in units of the data. Every pair of a strength
# and a rate is tried.
_STRENGTHS = (0.03, 1.0)
_RATES = tuple(np.geomspace(0.35, 3.5, 14))
# This power suits a function that is analytic but for an essential singularity at one end.
_DECAY = 0.75
_MOST_TERMS = 120
# A term whose prior is below this share of the smallest bar is left out.
_NEGLIGIBLE = 1e-3


def polynomials(x: Floats, count: int) -> Floats:
    """Return the Chebyshev polynomials T_k(2x − 1) for k < `count`, as [point, k]. x is capped at 1."""
    angles = np.arccos(2 * np.minimum(x, 1.0) - 1)
    return np.cos(angles[:, None] * np.arange(count))


def series(x: Floats, coefficients: Floats) -> Floats:
    """Return the Chebyshev series Σ_k coefficients[k] T_k(2x − 1) at each x.

    Several series may be given as `coefficients[k, series]`, and the result is then [point, series].
    """
    terms = polynomials(x, len(coefficients))
    series_axes = tuple(range(2, coefficients.ndim + 1))
    # A matrix product would round differently for different numbers of points.
    return np.sum(np.expand_dims(terms, series_axes) * coefficients, axis=1)


class SmoothFit(NamedTuple):
    """This is a Chebyshev series that was fitted to data.

    Attributes:
        coefficients: The most probable coefficients.
        spread: A matrix that, times its transpose, is their covariance.
        log_evidence: The logarithm of the data's probability under the chosen priors, up to a constant.
        chi2_excess: The least excess of χ² under any of the priors that were tried.
    """

    coefficients: Floats
    spread: Floats
    log_evidence: float
    chi2_excess: float

    @classmethod
    def through(cls, x: Floats, values: Floats, errors: Floats) -> Self:
        """Fit the values at the points x, and return the fit whose priors make them most probable."""
        size = np.median(abs(values))
        all_terms = polynomials(x, _MOST_TERMS)
        fits = []
        for strength, rate in product(_STRENGTHS, _RATES):
            priors = size * strength * np.exp(-rate * np.arange(_MOST_TERMS) ** _DECAY)
            # The constant and the slope may always be as large as the data.
            priors[:2] = size
            count = max(2, np.sum(priors > _NEGLIGIBLE * errors.min()))
            priors = priors[:count]
            terms = (all_terms[:, :count] * priors).T
            fits.append((GaussianFit(values, terms, errors), priors))
        best, best_priors = max(fits, key=lambda pair: pair[0].log_evidence)
        return cls(
            coefficients=best_priors * best.mean,
            spread=best_priors[:, None] * best.root,
            log_evidence=best.log_evidence,
            chi2_excess=min(fit.chi2_excess for fit, _ in fits),
        )

    def draw(self, random: np.random.Generator, widening: float) -> Floats:
        """Return random coefficients from the fit's Gaussian, with its spread multiplied by `widening`."""
        return self.coefficients + widening * self.spread @ random.standard_normal(len(self.coefficients))
