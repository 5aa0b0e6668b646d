"""This module gives the exact phase shift of two lightest particles at η = 0, from Zamolodchikov's S-matrix.

S = exp(2iδ) = Π_a (sinh θ + i sin πa)/(sinh θ − i sin πa), with one factor for each of the three poles.
"""

import numpy as np
from numpy.typing import ArrayLike

from isinglct.arrays import Floats
from isinglct.references import e8

_POLES = np.array([2 / 3, 2 / 5, 1 / 15])


def fourth_particle_rapidity() -> float:
    """Return the θ at which two lightest particles have the mass of the fourth, which is stable at η = 0."""
    return float(2 * np.arccosh(e8.mass_ratios()[3] / 2))


def phase(rapidity: ArrayLike) -> Floats:
    """Return δ(θ), with δ(0) = −π/2. It steps up by π at the fourth particle, as the limit η → 0 does."""
    theta = np.asarray(rapidity, dtype=float)
    angles = np.arctan2(np.sin(np.pi * _POLES), np.sinh(theta)[..., None])
    step = np.where(theta > fourth_particle_rapidity(), np.pi, 0.0)
    return angles.sum(axis=-1) - 2 * np.pi + step
