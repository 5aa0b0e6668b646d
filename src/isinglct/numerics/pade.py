"""Padé resummation of a cosine series, which removes the ripples that its truncation leaves."""

import numpy as np
from numpy.polynomial.polynomial import polyder, polyroots, polyval
from scipy.linalg import toeplitz

from isinglct.arrays import Floats

_RANK_CUTOFF = 1e-13
# The true function is singular only on the real axis. A pole this near the unit circle is an artefact.
_CLEARANCE = 0.05
_TOLERATED_SPIKE = 1e-8


def resummed(coefficients: Floats, angles: Floats, smallest_angle: float) -> Floats:
    """Σ c_n cos(nφ) as the real part of the [L/L] approximant of Σ c_n z^n at z = e^(iφ).

    L is the highest order that leaves no spike on the arc φ ≥ `smallest_angle`. The result at one angle
    does not depend on which other angles are asked for.
    """
    z, tolerated = np.exp(1j * angles), _TOLERATED_SPIKE * max(abs(coefficients))
    for order in range((len(coefficients) - 1) // 2, 0, -1):
        numerator, denominator = _approximant(coefficients, order)
        if _largest_spike(numerator, denominator, smallest_angle) <= tolerated:
            return (polyval(z, numerator) / polyval(z, denominator)).real
    return polyval(z, coefficients).real


def _approximant(c: Floats, order: int) -> tuple[Floats, Floats]:
    equations = toeplitz(c[order : 2 * order], c[order:0:-1])
    tail = np.linalg.lstsq(equations, -c[order + 1 : 2 * order + 1], rcond=_RANK_CUTOFF)[0]
    denominator = np.concatenate([[1.0], tail])
    return np.convolve(c, denominator)[: order + 1], denominator


def _largest_spike(numerator: Floats, denominator: Floats, smallest_angle: float) -> float:
    poles = polyroots(np.trim_zeros(denominator, "b")).astype(complex)
    poles = poles[(abs(abs(poles) - 1) < _CLEARANCE) & (abs(np.angle(poles)) > smallest_angle)]
    residues = polyval(poles, numerator) / polyval(poles, polyder(denominator))
    return float(np.max(abs(residues) / np.maximum(abs(abs(poles) - 1), 1e-16), initial=0.0))
