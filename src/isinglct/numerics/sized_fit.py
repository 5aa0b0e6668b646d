"""This module has a linear fit in which the data's evidence sets the sizes of the priors and of the noise."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize

from isinglct.arrays import Floats
from isinglct.numerics.gaussian_fit import GaussianFit

# Each size is its guess times a factor whose logarithm has this spread.
_SPREAD = 1.5
# The factors need only two digits.
_TOLERANCE = 1e-2


@dataclass(frozen=True, eq=False)
class Posterior:
    """This is the solution of a `LinearProblem`. The parameters are `mean` + `root` z, with unit Gaussians z.

    Attributes:
        mean: The most probable parameters.
        root: A matrix that, times its transpose, is their covariance.
        priors: The fitted size of each parameter's prior.
        noise: The fitted noise of each datum.
        log_factors: The logarithms of the fitted factors: first on the groups of priors, then on the noises.
        chi2_excess: The most by which a factor has had to grow, in units of its spread, or the excess of χ²
            if that is larger. Since the noise is fitted, χ² alone hardly shows a wrong model.
        is_converged: Whether the search for the factors has ended.
    """

    mean: Floats
    root: Floats
    priors: Floats
    noise: Floats
    log_factors: Floats
    chi2_excess: float
    is_converged: bool = False


class _Trial(NamedTuple):
    """This is the fit at one set of factors. `cost` is minus the logarithm of their probability."""

    cost: float
    gradient: Floats
    posterior: Posterior


@dataclass(frozen=True, eq=False)
class LinearProblem:
    """This is the problem data = design · parameters + noise, with priors and noise of uncertain size.

    The parameters' priors are centred on 0 with the sizes `priors`. Each row of `groups[group, parameter]`
    marks with ones those that share an unknown factor. The noise is the sum in quadrature of `known_noise`
    and of the rows of `noises[kind, datum]`, each of which has an unknown factor too.
    """

    data: Floats
    design: Floats
    priors: Floats
    groups: Floats
    noises: Floats
    known_noise: Floats

    def solve(self, start: Floats | None = None) -> Posterior:
        """Find the most probable factors, and return the parameters that are fitted with them.

        `start` may give the `log_factors` of a problem like this one, where the search then begins.
        """
        if start is None:
            start = np.zeros(len(self.groups) + len(self.noises))

        def cost_and_gradient(log_factors: Floats) -> tuple[float, Floats]:
            trial = self._trial(log_factors)
            return trial.cost, trial.gradient

        bounds = [(-5 * _SPREAD, 10 * _SPREAD)] * len(start)
        tolerances = {"gtol": _TOLERANCE, "ftol": _TOLERANCE**3}
        best = minimize(cost_and_gradient, start, jac=True, bounds=bounds, options=tolerances)
        return replace(self._trial(best.x).posterior, is_converged=best.success)

    def _trial(self, log_factors: Floats) -> _Trial:
        """Fit with these factors, and return their cost, its gradient, and the fitted parameters."""
        on_priors = log_factors[: len(self.groups)]
        on_noises = log_factors[len(self.groups) :]
        priors = self.priors * np.exp(on_priors @ self.groups)
        variances = (self.noises * np.exp(on_noises[:, None])) ** 2
        noise = np.sqrt(variances.sum(axis=0) + self.known_noise**2)
        terms = (self.design * priors).T
        fit = GaussianFit(self.data, terms, noise)
        cost = log_factors @ log_factors / (2 * _SPREAD**2) - fit.log_evidence

        squared_misfits = ((self.data - fit.mean @ terms) / noise) ** 2
        leverages = np.sum((fit.root.T @ terms / noise) ** 2, axis=0)
        by_priors = self.groups @ (1 - fit.mean**2 - np.sum(fit.root**2, axis=1))
        by_noises = variances / noise**2 @ (1 - squared_misfits - leverages)
        gradient = np.concatenate([by_priors, by_noises]) + log_factors / _SPREAD**2

        posterior = Posterior(
            mean=priors * fit.mean,
            root=priors[:, None] * fit.root,
            priors=priors,
            noise=noise,
            log_factors=log_factors,
            chi2_excess=max(log_factors.max() / _SPREAD, fit.chi2_excess),
        )
        return _Trial(cost, gradient, posterior)
