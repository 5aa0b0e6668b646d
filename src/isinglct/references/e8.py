"""This module gives Zamolodchikov's E8 masses at η = 0, and the one-particle form factors of Θ.

The sources are [Zamolodchikov 1989], [Fateev 1994] and [Delfino 1995] in docs/references.md.
"""

from math import cos, gamma, pi, sin, sqrt

import numpy as np

from isinglct.arrays import Floats

# These inputs are the one-particle amplitudes f_a of the Delfino-Mussardo bootstrap.
# They give |⟨0|Θ|a⟩| = THETA_0 |f_a|.
AMPLITUDES = np.array(
    [-0.64090211, 0.33867436, -0.18662854, 0.14277176, 0.06032607, -0.04338937, 0.01642569, -0.00303607]
)
THETA_0 = pi / (8 * sin(pi / 5) * sin(pi / 3) * sin(7 * pi / 15))


def lightest_mass() -> float:
    """Return Fateev's exact m1 at η = 0, in units h = 1."""
    ratio = gamma(3 / 4) * gamma(13 / 16) ** 2 / (gamma(1 / 4) * gamma(3 / 16) ** 2)
    prefactor = 4 * sin(pi / 5) * gamma(1 / 5) / (gamma(2 / 3) * gamma(8 / 15))
    return prefactor * (4 * pi**2 * ratio) ** (4 / 15)


def magnetization() -> float:
    """Return the exact ⟨σ⟩ at η = 0, in units h = 1."""
    return lightest_mass() ** 2 / (30 * sin(pi / 3) * sin(pi / 5) * cos(pi / 30))


def mass_ratios() -> Floats:
    """Return m_a/m1 for the eight particles, in ascending order."""
    m2 = (1 + sqrt(5)) / 2
    m3 = 2 * cos(pi * (1 / 30))
    m4 = m2 * 2 * cos(pi * (7 / 30))
    m5 = m2 * 2 * cos(pi * (2 / 15))
    m6 = m2 * m3
    m7 = m2 * m4
    m8 = m2 * m5
    return np.array([1, m2, m3, m4, m5, m6, m7, m8])


def one_particle_c() -> Floats:
    """Return each particle's part of the central charge, c_a = 6 |⟨0|Θ|a⟩|²/(π m_a⁴)."""
    return 6 * (THETA_0 * AMPLITUDES) ** 2 / (pi * mass_ratios() ** 4)
