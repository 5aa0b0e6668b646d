"""This module gives the exact ground state of the spin chain at h = 0 and J = 1, for one site.

The chain is then a free fermion, whose energy at the momentum k is 2 √(1 + g² − 2g cos k). On a ring, the
ground state has antiperiodic fermions.
"""

import numpy as np
from scipy.special import ellipe, ellipkm1

from isinglct.arrays import Floats


def energy(g: float, sites: int | None = None) -> float:
    """Return the energy of a site on a ring of so many sites, or on the infinite chain."""
    if sites is None:
        return float(-2 / np.pi * (1 + g) * ellipe(1 - _complement(g)))
    return -float(np.mean(_half_energies(g, _momenta(sites))))


def transverse_magnetization(g: float, sites: int | None = None) -> float:
    """Return ⟨σˣ⟩, which is minus the derivative of `energy` by g."""
    if sites is not None:
        ks = _momenta(sites)
        return float(np.mean((g - np.cos(ks)) / _half_energies(g, ks)))
    if g == 1:
        return 2 / np.pi
    complement = _complement(g)
    return float(((1 + g) * ellipe(1 - complement) + (g - 1) * ellipkm1(complement)) / (np.pi * g))


def lowest_gap(g: float, sites: int) -> float:
    """Return a ring's lowest gap, which leads to the lowest state with periodic fermions."""
    periodic = 2 * np.pi * np.arange(sites) / sites
    zero_mode = 2 * max(g - 1, 0.0)
    return float(np.sum(_half_energies(g, _momenta(sites)) - _half_energies(g, periodic))) + zero_mode


def _complement(g: float) -> float:
    """Return 1 − m, for the parameter m of the elliptic integrals."""
    return ((1 - g) / (1 + g)) ** 2


def _momenta(sites: int) -> Floats:
    """Return the antiperiodic momenta of the fermion on a ring, from 0 to 2π."""
    return np.pi * (2 * np.arange(sites) + 1) / sites


def _half_energies(g: float, ks: Floats) -> Floats:
    return np.sqrt((1 - g) ** 2 + 4 * g * np.sin(ks / 2) ** 2)
