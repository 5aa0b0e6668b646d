"""Linear least squares with Gaussian priors, whose sizes and whose noise are set by the data's evidence."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import solve_triangular
from scipy.optimize import minimize

from isinglct.arrays import Floats

# Each size is its guess times a factor whose logarithm has this spread.
_SPREAD = 1.5
# The factors need only two digits.
_TOLERANCE = 1e-2


@dataclass(frozen=True, eq=False)
class Posterior:
    """The parameters are `mean` + `root` z, with unit Gaussians z. `misfit` is χ² per degree of freedom."""

    mean: Floats
    root: Floats
    priors: Floats
    noise: Floats
    log_factors: Floats
    misfit: float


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
        best = minimize(
            lambda logs: self._at(logs)[:2],
            start,
            jac=True,
            method="L-BFGS-B",
            bounds=[(-5 * _SPREAD, 5 * _SPREAD)] * len(start),
            options={"gtol": _TOLERANCE, "ftol": _TOLERANCE**3},
        )
        return self._at(best.x)[2]

    def _at(self, logs: Floats) -> tuple[float, Floats, Posterior]:
        """Minus the logarithm of the evidence, its gradient, and the posterior."""
        priors = self.priors * np.exp(logs[: len(self.groups)] @ self.groups)
        variances = (self.noises * np.exp(logs[len(self.groups) :, None])) ** 2
        noise = np.sqrt(variances.sum(axis=0) + self.known_noise**2)
        design, data, count = self.design * priors / noise[:, None], self.data / noise, len(priors)
        # The normal equations would square a condition number of 1e8.
        stacked = np.vstack([np.column_stack([design, data]), np.eye(count, count + 1)])
        triangle = np.asarray(np.linalg.qr(stacked, mode="r"))
        root = solve_triangular(triangle[:count, :count], np.eye(count), check_finite=False)
        mean = root @ triangle[:count, count]
        squares, leverages = (data - design @ mean) ** 2, np.sum((design @ root) ** 2, axis=1)
        cost = (squares.sum() + mean @ mean + logs @ logs / _SPREAD**2) / 2
        cost += np.log(noise).sum() + np.log(abs(triangle.diagonal()[:count])).sum()
        by_priors = self.groups @ (1 - mean**2 - np.sum(root**2, axis=1))
        by_noises = variances / noise**2 @ (1 - squares - leverages)
        misfit = squares.sum() / max(len(data) - leverages.sum(), 1.0)
        posterior = Posterior(priors * mean, priors[:, None] * root, priors, noise, logs, misfit)
        return cost, np.concatenate([by_priors, by_noises]) + logs / _SPREAD**2, posterior
