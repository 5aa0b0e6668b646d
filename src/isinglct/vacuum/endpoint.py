"""The wave function of a soft fermion, x^s, and the regulator ξ* that leaves it pure (docs/method.md).

With α = η²/⟨σ⟩, the exponent solves s tan πs = α/4. The root s > 0 is the low-temperature phase, and
s < 0 the high-temperature phase.
"""

import math
from functools import lru_cache

import numpy as np

from isinglct.arrays import Numbers

# The integrand of ξ* is smooth in log ν and decays at both ends, so the trapezoid rule is exact to rounding.
_LOG_STEP, _LOG_MARGIN = 0.2, 40.0
# Below this |s|, the integral is constant to 1e-10, and would begin to lose digits.
_SMALLEST_EXPONENT = 1e-5


def exponent(eta: Numbers, vev: Numbers) -> Numbers:
    """The root of s = arctan(α/4s)/π with the sign of −η, by Newton's method. It takes arrays too."""
    quarter = np.maximum(eta**2 / vev / 4, 1e-300)
    s = np.sqrt(quarter / (np.pi + 4 * quarter))
    for _ in range(5):
        s = s - (np.pi * s - np.arctan2(quarter, s)) / (np.pi + quarter / (s**2 + quarter**2))
    return s * np.sign(-eta)


def soft_factor(s: float, cutoff: Numbers) -> Numbers:
    """What a soft fermion at the cutoff does to a term. The cutoff is in units of where that vanishes."""
    return cutoff ** (-4 * s) - 1


def alpha_of(s: float) -> float:
    return 4 * s * math.tan(math.pi * s)


@lru_cache(maxsize=256)
def ideal_xi(s: float) -> float:
    """ξ* = 1/s + 2γ − (2/π) ∫_0^∞ dν/ν² [log(1 + 2ν tanh(πν/2)/α) − log(1 + ν²/4s²)]"""
    size = max(abs(s), _SMALLEST_EXPONENT)
    nu = np.exp(np.arange(math.log(size) - _LOG_MARGIN, _LOG_MARGIN, _LOG_STEP))
    logarithms = np.log1p(2 * nu * np.tanh(np.pi * nu / 2) / alpha_of(size))
    logarithms -= np.log1p((nu / (2 * size)) ** 2)
    return 1 / s + 2 * np.euler_gamma - 2 / np.pi * _LOG_STEP * float(np.sum(logarithms / nu))
