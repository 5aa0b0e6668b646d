"""This module resums a cosine series by Padé's method, which removes the ripples of its truncation."""

import numpy as np
from numpy.polynomial.polynomial import polyder, polyroots, polyval
from scipy.linalg import toeplitz

from isinglct.arrays import Floats

_RANK_CUTOFF = 1e-13
# The true function is singular only on the real axis. A pole this near the unit circle is an artefact.
_CLEARANCE = 0.05
# This is in units of the largest coefficient.
_TOLERATED_SPIKE = 1e-8


def resummed(coefficients: Floats, angles: Floats, smallest_angle: float) -> Floats:
    """Return Σ c_n cos(nφ) at each angle φ, as the real part of the [L/L] Padé form of Σ c_n e^(inφ).

    L is the highest order that leaves no spike on the arc φ ≥ `smallest_angle`. If none does, the plain sum
    is returned. The result at one angle does not depend on which other angles are asked for.
    """
    z = np.exp(1j * angles)
    tolerated = _TOLERATED_SPIKE * max(abs(coefficients))
    highest_order = (len(coefficients) - 1) // 2
    for order in range(highest_order, 0, -1):
        numerator, denominator = _approximant(coefficients, order)
        if _largest_spike(numerator, denominator, smallest_angle) <= tolerated:
            return (polyval(z, numerator) / polyval(z, denominator)).real
    return polyval(z, coefficients).real


def _approximant(c: Floats, order: int) -> tuple[Floats, Floats]:
    """Return the coefficients of the numerator and the denominator of the Padé approximant of Σ c_n z^n."""
    equations = toeplitz(c[order : 2 * order], c[order:0:-1])
    right_side = -c[order + 1 : 2 * order + 1]
    solution = np.linalg.lstsq(equations, right_side, rcond=_RANK_CUTOFF)[0]
    denominator = np.concatenate([[1.0], solution])
    numerator = np.convolve(c, denominator)[: order + 1]
    return numerator, denominator


def _largest_spike(numerator: Floats, denominator: Floats, smallest_angle: float) -> float:
    """Return the height of the largest spike that a nearby pole makes on the arc φ > `smallest_angle`."""
    poles = polyroots(np.trim_zeros(denominator, "b")).astype(complex)
    distances = abs(abs(poles) - 1)
    is_near_arc = (distances < _CLEARANCE) & (abs(np.angle(poles)) > smallest_angle)
    poles = poles[is_near_arc]
    residues = polyval(poles, numerator) / polyval(poles, polyder(denominator))
    heights = abs(residues) / np.maximum(distances[is_near_arc], 1e-16)
    return float(np.max(heights, initial=0.0))
