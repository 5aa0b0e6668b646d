"""Linear least squares with Gaussian priors, whose sizes and whose noise are set by the data's evidence."""

from dataclasses import dataclass, replace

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
    """The parameters are `mean` + `root` z, with unit Gaussians z.

    Since the noise is fitted, χ² hardly shows a wrong model. The factors do: `chi2_excess` is the most by which
    one has had to grow, in units of its spread, or that of χ² if it is larger. `is_converged` says whether
    the search for them has ended.
    """

    mean: Floats
    root: Floats
    priors: Floats
    noise: Floats
    log_factors: Floats
    chi2_excess: float
    is_converged: bool = False


@dataclass(frozen=True, eq=False)
class LinearProblem:
    """data = design · parameters + noise.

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
        """At the most probable factors. `start` is their logarithms, from a problem like this one."""
        start = np.zeros(len(self.groups) + len(self.noises)) if start is None else start
        bounds = [(-5 * _SPREAD, 10 * _SPREAD)] * len(start)
        ends = {"gtol": _TOLERANCE, "ftol": _TOLERANCE**3}
        best = minimize(lambda logs: self._at(logs)[:2], start, jac=True, bounds=bounds, options=ends)
        return replace(self._at(best.x)[2], is_converged=best.success)

    def _at(self, logs: Floats) -> tuple[float, Floats, Posterior]:
        """Minus the logarithm of the evidence, its gradient, and the posterior."""
        priors = self.priors * np.exp(logs[: len(self.groups)] @ self.groups)
        variances = (self.noises * np.exp(logs[len(self.groups) :, None])) ** 2
        noise = np.sqrt(variances.sum(axis=0) + self.known_noise**2)
        terms = (self.design * priors).T
        fit = GaussianFit(self.data, terms, noise)
        squares = ((self.data - fit.mean @ terms) / noise) ** 2
        leverages = np.sum((fit.root.T @ terms / noise) ** 2, axis=0)
        by_priors = self.groups @ (1 - fit.mean**2 - np.sum(fit.root**2, axis=1))
        by_noises = variances / noise**2 @ (1 - squares - leverages)
        cost = logs @ logs / (2 * _SPREAD**2) - fit.log_evidence
        chi2_excess = max(logs.max() / _SPREAD, fit.chi2_excess)
        posterior = Posterior(priors * fit.mean, priors[:, None] * fit.root, priors, noise, logs, chi2_excess)
        return cost, np.concatenate([by_priors, by_noises]) + logs / _SPREAD**2, posterior
