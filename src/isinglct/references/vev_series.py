"""This module gives the published series for ⟨σ⟩(η) at h = 1, which the paper takes as an input.

The series coefficients of the vacuum energy are those of Kent-Dobias's IsingScalingFunction package
(companion to Kent-Dobias and Sethna), which collects them from Fonseca and Zamolodchikov and from
Mangazeev et al.
"""

import math

from numpy.polynomial.polynomial import polyval

# These are the Φ_n of the vacuum energy density Σ Φ_n |η|^n, whose logarithm gives the η² term below.
SMALL_ETA_SERIES = (
    -1.197733383797993,
    -0.31881012489061,
    0.110886196683,
    0.01642689465,
    -2.639978e-4,
    -5.140526e-4,
    2.08865e-4,
    -4.4819e-5,
    3.16e-7,
    4.31e-6,
    -1.99e-6,
)
# This is the [4/4] Padé approximant, in |η|^(−15/8), of the asymptotic series for ⟨σ⟩/|η|^(1/8).
_NUMERATOR = (1.3578383417066, 23.4324201597822, 116.796888571885, 179.001779361341, 54.0910902698232)
_DENOMINATOR = (1.0, 17.1850454237532, 84.8635274270472, 126.983649827775, 35.1832313902435)
# At this −η, the two series give the same ⟨σ⟩.
_BRANCHES_CROSS = 1.3627


def series_vev(eta: float) -> float:
    """Return |⟨σ⟩| at η ≤ 1 from the series for small or for large −η. Its error peaks where they cross."""
    mass = -eta
    if mass <= _BRANCHES_CROSS:
        series = sum((2 - n) * phi * mass**n for n, phi in enumerate(SMALL_ETA_SERIES))
        return -8 / 15 * series - 2 * mass**2 / (15 * math.pi)
    field = mass ** (-15 / 8)
    return mass ** (1 / 8) * float(polyval(field, _NUMERATOR) / polyval(field, _DENOMINATOR))
