"""This module fits a series that has more terms than there are data, each term held by a Gaussian prior.

The terms that the data cannot fix then enter the error bar. How fast the terms shrink is not known
either, so the fit is averaged over a set of *guesses*, each weighted by how probable it makes the data.
"""

from typing import NamedTuple

import numpy as np

from isinglct.arrays import Floats, Numbers
from isinglct.numerics.estimate import Estimate
from isinglct.numerics.gaussian_fit import GaussianFit, check_chi2_excess


class Inferred(NamedTuple):
    """This is a fitted value with its bar, and a measure of how well the series fits.

    `chi2_excess` is the least of any guess, so it is large only if none of them fits.
    """

    value: Numbers
    error: Numbers
    chi2_excess: float

    def checked(self, what: str, fix: str) -> Estimate:
        """Return the value and its bar. A poor fit raises a ConvergenceError with `what` and the `fix`."""
        check_chi2_excess(self.chi2_excess, what, fix)
        return Estimate(self.value, self.error)


def guesses(*ranges: tuple[float, ...]) -> list[Floats]:
    """Return every combination of these values, as one array [guess, 1, 1] for each range."""
    return [axis.reshape(-1, 1, 1) for axis in np.meshgrid(*ranges, indexing="ij")]


def stacked(*groups: Floats) -> Floats:
    """Join groups of terms into one array [guess, term, datum].

    A group that is the same for all guesses may lack the first axis.
    """
    guess_count = max(len(group) for group in groups if group.ndim == 3)
    for_every_guess = [np.broadcast_to(group, (guess_count, *group.shape[-2:])) for group in groups]
    return np.concatenate(for_every_guess, axis=1)


def infer(data: Floats, terms: Floats, noise: Floats, wanted: Floats) -> Inferred:
    """Estimate Σ_k z_k wanted[k] and its bar, if data = Σ_k z_k terms[k] + noise with unit Gaussians z_k.

    The axes are `terms[guess, k, datum]` and `wanted[guess, k, quantity]`. Each guess is tried with each row
    of `noise[guess, row, datum]`. An axis of length 1 stands for all guesses.
    """
    guess_count, term_count, _ = terms.shape
    wanted = np.broadcast_to(wanted, (guess_count, term_count, wanted.shape[-1]))
    # Only so many mixtures of the terms matter as there are data and quantities. Those are fitted, for speed.
    terms_and_wanted = np.concatenate([terms, wanted], axis=2)
    mixtures = np.asarray(np.linalg.qr(terms_and_wanted, mode="r"))[:, None]
    size = len(data)
    fitted_on_data = mixtures[..., :size, :size]
    fitted_on_wanted = mixtures[..., :size, size:]
    # The later mixtures vanish on the data, and add their whole priors to the bar.
    unfitted_on_wanted = mixtures[..., size:, size:]

    fit = GaussianFit(data, fitted_on_data, noise)
    means = (fit.mean[..., None, :] @ fitted_on_wanted)[..., 0, :]
    spreads = np.swapaxes(fit.root, -1, -2) @ fitted_on_wanted
    variances = np.sum(spreads**2, axis=-2) + np.sum(unfitted_on_wanted**2, axis=-2)

    # The average over the guesses and the rows of the noise is weighted by their evidence.
    weights = np.exp(fit.log_evidence - fit.log_evidence.max())
    weights /= weights.sum()
    value = np.tensordot(weights, means, axes=2)
    variance = np.tensordot(weights, variances + (means - value) ** 2, axes=2)
    return Inferred(value, np.sqrt(variance), fit.chi2_excess.min())


def constant_term(values: Floats, size: float, terms: Floats, noise: Floats) -> Inferred:
    """Fit values = limit + terms + noise, and return the limit with its bar.

    The limit is expected within `size` of the last value. `terms` and `noise` are as in `infer`.
    """
    constant = np.full((1, len(values)), size)
    terms = stacked(constant, terms)
    only_the_constant = size * np.eye(terms.shape[1], 1)[None]
    change = infer(values - values[-1], terms, noise, only_the_constant)
    return Inferred(values[-1] + change.value[0], change.error[0], change.chi2_excess)
