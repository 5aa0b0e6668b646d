"""This module gives the spectral weights of Θ at η = 0 by two routes, which the Ward identity equates."""

import numpy as np

from isinglct.arrays import Floats
from isinglct.lightcone.basis import Basis
from isinglct.lightcone.sigma_eff import sigma_eff_overlaps
from isinglct.observables.spectral import c_contributions, theta_weights
from isinglct.vacuum.magnetization import sigma_vev


def theta_weights_both_ways(basis: Basis, sigma: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """Return four arrays at η = 0: the masses, the c_i, and |⟨0|Θ|i⟩|² by the Ward identity and directly.

    Directly, Θ = 2π (2 − Δσ) ⟨σ⟩ σ_eff, and the Fourier transform gives |⟨0|σ_eff|l⟩|² = 2π O_l².
    """
    vev = sigma_vev(0)
    squared_masses, vectors = np.linalg.eigh(vev * sigma)
    masses = np.sqrt(squared_masses)
    c = c_contributions(vectors[0])
    theta_over_sigma_eff = 2 * np.pi * 15 / 8 * vev
    overlaps = sigma_eff_overlaps(basis) @ vectors
    direct = theta_over_sigma_eff**2 * 2 * np.pi * overlaps**2
    return masses, c, theta_weights(masses, c), direct
