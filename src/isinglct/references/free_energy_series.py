"""This module gives the published series for the free energy at h = 1, with the source of vev_series.py.

Near η = 0 the free energy is Σ Φ_n (−η)^n. Far from it, it is (η²/8π) ln η² + η² Σ G_n |η|^(−15n/8).
"""

import math

import numpy as np

from isinglct.numerics.estimate import Estimate
from isinglct.references.mccoy_wu import SPONTANEOUS_MAGNETIZATION
from isinglct.references.vev_series import SMALL_ETA_SERIES

# These inputs are the G_n by n. The series below Tc is only asymptotic.
_BELOW_TC = {
    1: -SPONTANEOUS_MAGNETIZATION,
    2: -0.0489532897203,
    3: 0.038863932,
    4: -0.068362119,
    5: 0.18388370,
    6: -0.6591714,
    7: 2.937665,
    8: -15.61,
    9: 96.76,
    10: -679.0,
}
_ABOVE_TC = {2: -1.8452280782328, 4: 8.333711750, 6: -95.16896, 8: 1457.62}
# The series in η converges up to about this |η|.
_RADIUS = 2.4


def series_free_energy(eta: float) -> Estimate:
    """Return the free energy from the series that suits this η. Its bar is the size of the last term."""
    if abs(eta) < _RADIUS:
        terms = [phi * (-eta) ** n for n, phi in enumerate(SMALL_ETA_SERIES)]
        return Estimate(math.fsum(terms), abs(terms[-1]))
    coefficients = _ABOVE_TC if eta > 0 else _BELOW_TC
    terms = [eta**2 * g * abs(eta) ** (-15 * n / 8) for n, g in coefficients.items()]
    return Estimate(eta**2 * np.log(eta**2) / (8 * np.pi) + math.fsum(terms), abs(terms[-1]))


def series_vev_above_tc(eta: float) -> Estimate:
    """Return ⟨σ⟩ far above Tc. Its bar is the size of the last term."""
    terms = [-n * g * eta ** (2 - 15 * n / 8) for n, g in _ABOVE_TC.items()]
    return Estimate(math.fsum(terms), abs(terms[-1]))
