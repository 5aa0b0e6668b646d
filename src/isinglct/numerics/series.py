"""A fit to a series with more terms than there are data, each term held by a Gaussian prior.

The terms that the data cannot fix then enter the error bar. How fast the terms shrink is not known
either, so the fit is averaged over a set of guesses, each weighted by how probable it makes the data.
"""

from typing import Any, NamedTuple

import numpy as np

from isinglct.arrays import Floats


class Estimate(NamedTuple):
    """Two numbers, or two arrays of them."""

    value: Any
    error: Any


def guesses(*ranges: tuple[float, ...]) -> list[Floats]:
    """Every combination of these values: one array [guess, 1, 1] for each range."""
    return [axis.reshape(-1, 1, 1) for axis in np.meshgrid(*ranges, indexing="ij")]


def stacked(*groups: Floats) -> Floats:
    """Groups of terms [guess, term, datum] as one. A group that is the same for all guesses may omit them."""
    count = max(len(group) for group in groups if group.ndim == 3)
    return np.concatenate([np.broadcast_to(group, (count, *group.shape[-2:])) for group in groups], axis=1)


def infer(data: Floats, terms: Floats, noise: Floats, wanted: Floats) -> Estimate:
    """If data = Σ_k z_k terms[k] + noise, with unit Gaussians z_k, estimate Σ_k z_k wanted[k].

    The axes are `terms[guess, k, datum]` and `wanted[guess, k, quantity]`. Each guess is tried with each row
    of `noise[guess, row, datum]`. An axis of length 1 stands for all guesses.
    """
    size, (count, length, _) = len(data), terms.shape
    # The covariance of data that agree to ten digits is singular in float64, but its square root is not.
    joined = np.concatenate([terms, np.broadcast_to(wanted, (count, length, wanted.shape[-1]))], axis=2)
    signal = np.asarray(np.linalg.qr(joined, mode="r"))
    root = np.zeros((count, noise.shape[1], signal.shape[1] + size, signal.shape[2]))
    root[:, :, :-size], root[:, :, np.arange(-size, 0), np.arange(size)] = signal[:, None], noise
    triangle = np.asarray(np.linalg.qr(root.reshape(-1, *root.shape[2:]), mode="r"))
    whitened = np.zeros((len(triangle), size))
    for n in range(size):
        whitened[:, n] = (data[n] - np.sum(triangle[:, :n, n] * whitened[:, :n], axis=1)) / triangle[:, n, n]
    means = np.einsum("gn,gnq->gq", whitened, triangle[:, :size, size:])
    variances = np.sum(triangle[:, size:, size:] ** 2, axis=1)
    diagonal = np.diagonal(triangle, axis1=1, axis2=2)[:, :size]
    log_evidence = -np.sum(whitened**2 / 2 + np.log(abs(diagonal)), axis=1)
    weights = np.exp(log_evidence - log_evidence.max())
    weights /= weights.sum()
    value = weights @ means
    return Estimate(value, np.sqrt(weights @ (variances + (means - value) ** 2)))
