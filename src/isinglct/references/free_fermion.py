"""This module gives the limit far above Tc: a free fermion of mass η, to lowest order in the field."""

import numpy as np

from isinglct.arrays import Floats
from isinglct.references.mccoy_wu import SPONTANEOUS_MAGNETIZATION

# This input is the known coefficient in m1 = η (1 + MASS_SHIFT η^(−15/4) + …).
MASS_SHIFT = 10.762
# This input is the known susceptibility at h = 0 and m = 1.
_SUSCEPTIBILITY = 3.6904561565


def sigma_amplitude(eta: float) -> float:
    """Return ⟨0|σ|1⟩ = s̄ η^(1/8) for the free fermion."""
    return SPONTANEOUS_MAGNETIZATION * eta ** (1 / 8)


def magnetization(eta: float) -> float:
    """Return ⟨σ⟩ in linear response, which at h = 1 is the susceptibility of the free fermion."""
    return _SUSCEPTIBILITY * eta ** (-7 / 4)


def theta_density(eta: float, mu: Floats) -> Floats:
    """Return ρ_Θ of two free fermions at each mass μ ≥ 2η. Their form factor is 2π m² sinh(θ/2)."""
    return np.pi * eta**2 / 2 * np.sqrt(1 - (2 * eta / mu) ** 2)


def cubic_coupling(eta: float) -> float:
    """Return g111/m1² = 6√3 s̄ η^(−15/8), from the form factor of σ for three fermions at zero momentum."""
    return float(6 * np.sqrt(3) * SPONTANEOUS_MAGNETIZATION * eta ** (-15 / 8))
