"""This module gives the wave function x^s of a soft fermion, and the regulator ξ* that leaves it pure.

With α = η²/⟨σ⟩, the exponent solves s tan πs = α/4. The root s > 0 is the low-temperature phase, and
s < 0 the high-temperature phase. docs/method.md has the derivation.
"""

import math
from functools import lru_cache

import numpy as np

from isinglct.arrays import Numbers

# The integrand of ξ* is smooth in log ν and decays at both ends, so the trapezoid rule is exact to rounding.
_LOG_STEP = 0.2
_LOG_MARGIN = 40.0
# Below this |s|, the integral is constant to 1e-10, and would begin to lose digits.
_SMALLEST_EXPONENT = 1e-5


def exponent(eta: Numbers, vev: Numbers) -> Numbers:
    """Return the endpoint exponent s, which solves s tan πs = η²/4⟨σ⟩ and has the sign of −η.

    The arguments may be numbers or arrays.
    """
    quarter_alpha = np.maximum(eta**2 / vev / 4, 1e-300)
    s = np.sqrt(quarter_alpha / (np.pi + 4 * quarter_alpha))
    # This is Newton's method for πs = arctan(α/4s).
    for _ in range(5):
        mismatch = np.pi * s - np.arctan2(quarter_alpha, s)
        slope = np.pi + quarter_alpha / (s**2 + quarter_alpha**2)
        s = s - mismatch / slope
    return s * np.sign(-eta)


def soft_factor(s: float, cutoff: Numbers) -> Numbers:
    """Return cutoff^(−4s) − 1, the factor that a soft fermion at the cutoff gives to a term.

    The cutoff is in units of that at which the factor vanishes.
    """
    return cutoff ** (-4 * s) - 1


def alpha_of(s: float) -> float:
    """Return the α = η²/⟨σ⟩ at which the endpoint exponent is s, which is 4s tan πs."""
    return 4 * s * math.tan(math.pi * s)


@lru_cache(maxsize=256)
def ideal_xi(s: float) -> float:
    """Return the regulator ξ* that leaves the power x^s pure, for the endpoint exponent s.

    ξ* = 1/s + 2γ − (2/π) ∫_0^∞ dν/ν² [log(1 + 2ν tanh(πν/2)/α) − log(1 + ν²/4s²)]
    """
    size = max(abs(s), _SMALLEST_EXPONENT)
    nu = np.exp(np.arange(math.log(size) - _LOG_MARGIN, _LOG_MARGIN, _LOG_STEP))
    logarithms = np.log1p(2 * nu * np.tanh(np.pi * nu / 2) / alpha_of(size))
    logarithms -= np.log1p((nu / (2 * size)) ** 2)
    return 1 / s + 2 * np.euler_gamma - 2 / np.pi * _LOG_STEP * float(np.sum(logarithms / nu))
