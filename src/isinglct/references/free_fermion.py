"""Far above Tc: a free fermion of mass η in a weak field, to the lowest order of perturbation theory."""

import numpy as np

from isinglct.arrays import Floats
from isinglct.references.mccoy_wu import SPONTANEOUS_MAGNETIZATION

# Known values, as inputs: m1 = η (1 + MASS_SHIFT η^(−15/4) + …), and the susceptibility at h = 0 and m = 1.
MASS_SHIFT = 10.762
_SUSCEPTIBILITY = 3.6904561565


def sigma_amplitude(eta: float) -> float:
    """⟨0|σ|1⟩"""
    return SPONTANEOUS_MAGNETIZATION * eta ** (1 / 8)


def magnetization(eta: float) -> float:
    return _SUSCEPTIBILITY * eta ** (-7 / 4)


def theta_density(eta: float, mu: Floats) -> Floats:
    """ρ_Θ of two fermions, whose form factor is 2π m² sinh(θ/2)."""
    return np.pi * eta**2 / 2 * np.sqrt(1 - (2 * eta / mu) ** 2)
