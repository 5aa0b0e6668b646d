"""The integrable point η = 0: Zamolodchikov's E8 masses and the one-particle form factors of Θ.

The sources are [Zamolodchikov 1989], [Fateev 1994] and [Delfino 1995] in docs/references.md.
"""

from math import cos, gamma, pi, sin, sqrt

import numpy as np

from isinglct.arrays import Floats

# Inputs: the one-particle amplitudes f_a of the Delfino-Mussardo bootstrap, |⟨0|Θ|a⟩| = THETA_0 |f_a|.
AMPLITUDES = np.array(
    [-0.64090211, 0.33867436, -0.18662854, 0.14277176, 0.06032607, -0.04338937, 0.01642569, -0.00303607]
)
THETA_0 = pi / (8 * sin(pi / 5) * sin(pi / 3) * sin(7 * pi / 15))


def lightest_mass() -> float:
    """Fateev's m1 at h = 1."""
    ratio = gamma(3 / 4) * gamma(13 / 16) ** 2 / (gamma(1 / 4) * gamma(3 / 16) ** 2)
    prefactor = 4 * sin(pi / 5) * gamma(1 / 5) / (gamma(2 / 3) * gamma(8 / 15))
    return prefactor * (4 * pi**2 * ratio) ** (4 / 15)


def magnetization() -> float:
    """⟨σ⟩ at h = 1."""
    return lightest_mass() ** 2 / (30 * sin(pi / 3) * sin(pi / 5) * cos(pi / 30))


def mass_ratios() -> Floats:
    """m_a/m1 for the eight particles."""

    def k(x: float) -> float:
        return 2 * cos(pi * x)

    golden = (1 + sqrt(5)) / 2
    heavier = [golden * k(7 / 30), golden * k(2 / 15), golden * k(1 / 30)]
    return np.array([1, golden, k(1 / 30), *heavier, golden * heavier[0], golden * heavier[1]])


def one_particle_c() -> Floats:
    """c_a = 6 |⟨0|Θ|a⟩|²/(π m_a⁴)."""
    return 6 * (THETA_0 * AMPLITUDES) ** 2 / (pi * mass_ratios() ** 4)
