"""A fit to a series with more terms than there are data, each term held by a Gaussian prior.

The terms that the data cannot fix then enter the error bar. How fast the terms shrink is not known
either, so the fit is averaged over a set of guesses, each weighted by how probable it makes the data.
"""

from typing import NamedTuple

import numpy as np

from isinglct.arrays import Floats, Numbers
from isinglct.numerics.estimate import Estimate
from isinglct.numerics.gaussian_fit import GaussianFit, check_chi2_excess


class Inferred(NamedTuple):
    """`chi2_excess` is the least of any guess, so it is large only if none of them fits."""

    value: Numbers
    error: Numbers
    chi2_excess: float

    def checked(self, what: str, fix: str) -> Estimate:
        check_chi2_excess(self.chi2_excess, what, fix)
        return Estimate(self.value, self.error)


def guesses(*ranges: tuple[float, ...]) -> list[Floats]:
    """Every combination of these values: one array [guess, 1, 1] for each range."""
    return [axis.reshape(-1, 1, 1) for axis in np.meshgrid(*ranges, indexing="ij")]


def stacked(*groups: Floats) -> Floats:
    """Groups of terms [guess, term, datum] as one. A group that is the same for all guesses may omit them."""
    count = max(len(group) for group in groups if group.ndim == 3)
    return np.concatenate([np.broadcast_to(group, (count, *group.shape[-2:])) for group in groups], axis=1)


def infer(data: Floats, terms: Floats, noise: Floats, wanted: Floats) -> Inferred:
    """If data = Σ_k z_k terms[k] + noise, with unit Gaussians z_k, estimate Σ_k z_k wanted[k].

    The axes are `terms[guess, k, datum]` and `wanted[guess, k, quantity]`. Each guess is tried with each row
    of `noise[guess, row, datum]`. An axis of length 1 stands for all guesses.
    """
    size, (count, length, _) = len(data), terms.shape
    # Only so many mixtures of the terms matter as there are data and quantities. Those are fitted, for speed.
    joined = np.concatenate([terms, np.broadcast_to(wanted, (count, length, wanted.shape[-1]))], axis=2)
    mixtures = np.asarray(np.linalg.qr(joined, mode="r"))[:, None]
    # The later mixtures vanish on the data, and add their whole priors to the bar.
    seen, unseen = mixtures[..., :size, size:], mixtures[..., size:, size:]
    fit = GaussianFit(data, mixtures[..., :size, :size], noise)
    means = (fit.mean[..., None, :] @ seen)[..., 0, :]
    variances = np.sum((np.swapaxes(fit.root, -1, -2) @ seen) ** 2, axis=-2) + np.sum(unseen**2, axis=-2)

    weights = np.exp(fit.log_evidence - fit.log_evidence.max())
    weights /= weights.sum()
    value = np.tensordot(weights, means, 2)
    error = np.sqrt(np.tensordot(weights, variances + (means - value) ** 2, 2))
    return Inferred(value, error, fit.chi2_excess.min())


def constant_term(values: Floats, size: float, terms: Floats, noise: Floats) -> Inferred:
    """The limit of values = limit + terms + noise. It is expected within `size` of the last value."""
    terms = stacked(np.full((1, len(values)), size), terms)
    change = infer(values - values[-1], terms, noise, size * np.eye(terms.shape[1], 1)[None])
    return Inferred(values[-1] + change.value[0], change.error[0], change.chi2_excess)
