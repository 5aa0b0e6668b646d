"""The linear fit with Gaussian priors, on which every extrapolation rests.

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
    """The axes are `terms[…, k, datum]` and `noise[…, datum]`. Leading axes stand for separate fits.

    After the fit, z = `mean` + `root` · (unit Gaussians). The solution is direct, and so always converges.
    `chi2_excess` says how well it fits: by how many of its standard deviations χ² exceeds what is expected.
    """

    def __init__(self, data: Floats, terms: Floats, noise: Floats) -> None:
        size, count = len(data), terms.shape[-2]
        design = np.swapaxes(terms, -1, -2) / noise[..., None]
        problem = np.zeros((*design.shape[:-2], size + count, count + 1))
        problem[..., :size, :-1], problem[..., :size, -1] = design, data / noise
        problem[..., size:, :-1] = np.eye(count)
        # The normal equations would square a condition number of up to 1e13.
        self._triangle = np.asarray(np.linalg.qr(problem, mode="r"))
        diagonal = abs(np.diagonal(self._triangle, axis1=-2, axis2=-1))
        self.chi2: Numbers = diagonal[..., -1] ** 2
        self.chi2_excess: Numbers = (self.chi2 - size) / math.sqrt(2 * size)
        volume = np.log(diagonal[..., :-1]).sum(axis=-1) + np.log(noise).sum(axis=-1)
        self.log_evidence: Numbers = -self.chi2 / 2 - volume

    @cached_property
    def root(self) -> Floats:
        return np.linalg.inv(self._triangle[..., :-1, :-1])

    @cached_property
    def mean(self) -> Floats:
        return (self.root @ self._triangle[..., :-1, -1:])[..., 0]


def check_chi2_excess(chi2_excess: float, what: str, fix: str, largest: float = LARGEST_CHI2_EXCESS) -> None:
    """For a fit whose result has no flag to carry a failure."""
    if not chi2_excess < largest:
        raise ConvergenceError(f"{what} does not fit its model (χ² is {chi2_excess:.0f} σ too high): {fix}")
