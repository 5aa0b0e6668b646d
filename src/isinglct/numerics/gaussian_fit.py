"""This module has the linear fit with Gaussian priors, on which every extrapolation rests.

    data = Σ_k z_k terms[k] + noise

Each z_k is a unit Gaussian before the fit, so the size of a term is its prior. The fit minimizes
χ² = Σ (misfit/noise)² + Σ z². If the priors and the noise are right, χ² is about the number of data.
"""

import math

import numpy as np

from isinglct.arrays import Floats, Numbers
from isinglct.errors import ConvergenceError
from isinglct.threads import cached_property

# A right model of three data passes this `chi2_excess` once in 2000 fits, and one of more data less often.
LARGEST_CHI2_EXCESS = 6.0


class GaussianFit:
    """This is the fit of data = Σ_k z_k terms[k] + noise. Afterwards, z = `mean` + `root` · (unit Gaussians).

    The solution is direct, and so always converges.

    Attributes:
        chi2: The least χ², with the priors' part.
        chi2_excess: The number of its standard deviations by which χ² exceeds what is expected.
        log_evidence: The logarithm of the data's probability under these priors, up to a constant.
    """

    def __init__(self, data: Floats, terms: Floats, noise: Floats) -> None:
        """Fit the data with `terms[…, k, datum]` and `noise[…, datum]`. Leading axes are separate fits."""
        data_count = len(data)
        term_count = terms.shape[-2]
        design = np.swapaxes(terms, -1, -2) / noise[..., None]
        # This has a row for each datum and each prior, a column for each term, and a last one for the data.
        problem = np.zeros((*design.shape[:-2], data_count + term_count, term_count + 1))
        problem[..., :data_count, :-1] = design
        problem[..., :data_count, -1] = data / noise
        problem[..., data_count:, :-1] = np.eye(term_count)
        # The normal equations would square a condition number of up to 1e13.
        self._triangle = np.asarray(np.linalg.qr(problem, mode="r"))

        diagonal = abs(np.diagonal(self._triangle, axis1=-2, axis2=-1))
        self.chi2: Numbers = diagonal[..., -1] ** 2
        self.chi2_excess: Numbers = (self.chi2 - data_count) / math.sqrt(2 * data_count)
        log_volume = np.log(diagonal[..., :-1]).sum(axis=-1) + np.log(noise).sum(axis=-1)
        self.log_evidence: Numbers = -self.chi2 / 2 - log_volume

    @cached_property
    def root(self) -> Floats:
        """Return the matrix that, times its transpose, is the covariance of the fitted z."""
        return np.linalg.inv(self._triangle[..., :-1, :-1])

    @cached_property
    def mean(self) -> Floats:
        """Return the most probable coefficients z."""
        rotated_data = self._triangle[..., :-1, -1:]
        return (self.root @ rotated_data)[..., 0]


def check_chi2_excess(chi2_excess: float, what: str, fix: str, largest: float = LARGEST_CHI2_EXCESS) -> None:
    """Raise a ConvergenceError that names `what` and the `fix`, unless the excess of χ² is below `largest`.

    This is for a fit whose result has no flag to carry a failure. NaN fails too.
    """
    if not chi2_excess < largest:
        raise ConvergenceError(f"{what} does not fit its model (χ² is {chi2_excess:.0f} σ too high): {fix}")
