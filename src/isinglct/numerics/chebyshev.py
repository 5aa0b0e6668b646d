"""A smooth function on [0, 1] through data with error bars: a Chebyshev series whose terms have priors."""

from itertools import product
from typing import NamedTuple, Self

import numpy as np

from isinglct.arrays import Floats
from isinglct.numerics.gaussian_fit import GaussianFit

# Term k has the prior size strength · exp(−rate · k^0.75), in units of the data. That power suits a function
# that is analytic but for an essential singularity at one end.
_STRENGTHS, _RATES, _DECAY = (0.03, 1.0), tuple(np.geomspace(0.35, 3.5, 14)), 0.75
_MOST_TERMS = 120
# A term whose prior is below this share of the smallest bar is left out.
_NEGLIGIBLE = 1e-3


def polynomials(x: Floats, count: int) -> Floats:
    """[point, k]"""
    return np.cos(np.arccos(2 * np.minimum(x, 1.0) - 1)[:, None] * np.arange(count))


def series(x: Floats, coefficients: Floats) -> Floats:
    """One series, or `coefficients[k, series]`. A matrix product would round by the number of points."""
    terms = polynomials(x, len(coefficients))
    return np.sum(terms.reshape(terms.shape + (1,) * (coefficients.ndim - 1)) * coefficients, axis=1)


class SmoothFit(NamedTuple):
    """The coefficients' covariance is `spread` times its transpose. `chi2_excess` is the least of any prior."""

    coefficients: Floats
    spread: Floats
    log_evidence: float
    chi2_excess: float

    @classmethod
    def through(cls, x: Floats, values: Floats, errors: Floats) -> Self:
        """With the prior that makes the data most probable."""
        size, every = np.median(abs(values)), polynomials(x, _MOST_TERMS)
        fits = []
        for strength, rate in product(_STRENGTHS, _RATES):
            priors = size * strength * np.exp(-rate * np.arange(_MOST_TERMS) ** _DECAY)
            priors[:2] = size
            priors = priors[: max(2, np.sum(priors > _NEGLIGIBLE * errors.min()))]
            fits.append((GaussianFit(values, (every[:, : len(priors)] * priors).T, errors), priors))
        best, priors = max(fits, key=lambda pair: pair[0].log_evidence)
        chi2_excess = min(fit.chi2_excess for fit, _ in fits)
        return cls(priors * best.mean, priors[:, None] * best.root, best.log_evidence, chi2_excess)

    def draw(self, random: np.random.Generator, widening: float) -> Floats:
        return self.coefficients + widening * self.spread @ random.standard_normal(len(self.coefficients))
