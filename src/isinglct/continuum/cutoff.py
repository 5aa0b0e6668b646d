"""The regulator ξ for the levels above the threshold: ξ*, less the small offset that four fermions add.

A wrong ξ moves the threshold by Δmax^(−4s), which the box magnifies by Δmax. The offset is the same for all
levels, so it is read from how the lightest mass approaches its known limit at low truncations.
"""

import math

import numpy as np

from isinglct.extrapolation.truncation import any_offset
from isinglct.lightcone.matrices import Matrices
from isinglct.numerics.series import Estimate, guesses, infer, stacked
from isinglct.vacuum.endpoint import exponent, ideal_xi

# Cheap, and enough for the offset to 10% down to η = −2, beyond which it matters less and less.
# Steps of 4 avoid the wiggle of four-fermion states.
_SIZES = np.arange(16, 37, 4)
# The guesses of `extrapolation.truncation`, thinned: the ratio of two terms times Δmax, and the first term.
_SCALE, _STRENGTH = guesses((2.5, 4, 7), (0.2, 1.3, 8))
# The relative wiggle of m1² at the smallest size, at most. It falls like the fifth power.
_WIGGLE = 1e-7


def tuned_xi(matrices: Matrices, eta: float, vev: float, lightest: Estimate) -> float:
    """At η = 0 there is no ξ, and any number will do."""
    if eta == 0:
        return 0.0
    s = float(exponent(eta, vev))
    xi, values, slopes = ideal_xi(s), [], []
    for size in _SIZES.tolist():
        truncated = matrices.truncate(size)
        squares, vectors = np.linalg.eigh(truncated.mass_squared(eta, vev, xi))
        values.append(squares[0])
        slopes.append(eta**2 / s * vectors[:, 0] @ truncated.mass_log @ vectors[:, 0])
    excess, slope = np.array(values) / lightest.value**2 - 1, np.array(slopes) / lightest.value**2
    powers = (_SCALE / _SIZES) ** np.arange(5)[:, None] / _SIZES**2
    prior = any_offset(s).error
    terms = stacked(
        np.array([prior * slope, np.full(len(_SIZES), 2 * lightest.error / lightest.value)]),
        _STRENGTH * powers,
        slope * powers[:, :2],
        slope * powers[:, :2] * np.log(_SIZES / math.sqrt(_SIZES[0] * _SIZES[-1])),
    )
    noise = _WIGGLE * (_SIZES[0] / _SIZES[None, None]) ** 5
    offset = infer(excess, terms, noise, prior * np.eye(terms.shape[1], 1)[None])
    return xi - float(offset.value[0]) / s
