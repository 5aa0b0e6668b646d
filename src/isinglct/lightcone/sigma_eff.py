"""Overlaps of the basis with σ_eff acting on the vacuum: a route to Θ that does not pass through T."""

import numpy as np
from scipy.special import gammaln

from isinglct.arrays import Floats
from isinglct.lightcone.basis import Basis, occupied_sectors, sector_indices
from isinglct.lightcone.counting import ramond_below
from isinglct.lightcone.ramond import RamondRows
from isinglct.observables.spectral import c_contributions, theta_weights
from isinglct.vev import sigma_vev

# The Ward identity: σ_{Tl} = WARD_FACTOR · O_l.
WARD_FACTOR = 45 * np.pi / np.sqrt(6)


def sigma_eff_overlaps(basis: Basis) -> Floats:
    """O_l = ⟨σ|σ(1)|l⟩ sqrt(Γ(2h))/Γ(h).

    The three-point function is read off at Ramond level m = ⌊h/2⌋, where it suffers no cancellation:
    ⟨σ|σ(1)|l⟩ = m!/(1/8 − h)_m Σ_r V(r; vacuum) V(r; l).
    """
    overlaps = np.empty(len(basis))
    for h, fermions in occupied_sectors(basis.delta_max):
        m = h // 2
        rows = range(ramond_below(m), ramond_below(m + 1))
        ramond = RamondRows(rows)
        summed = ramond.overlaps(h, fermions, basis.vectors[h, fermions], len(rows)) @ ramond.vacuum_overlaps
        steps = np.arange(m)
        scale = np.prod((steps + 1) / (1 / 8 - h + steps)) * np.exp(gammaln(2 * h) / 2 - gammaln(h))
        overlaps[sector_indices(h, fermions)] = scale * summed
    return overlaps


def theta_weights_both_ways(basis: Basis, sigma: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """At η = 0: the masses, the c_i, and |⟨0|Θ|i⟩|² from T by the Ward identity and directly.

    Directly, Θ = 2π (2 − Δσ) ⟨σ⟩ σ_eff, and the Fourier transform gives |⟨0|σ_eff|l⟩|² = 2π O_l².
    """
    vev = sigma_vev(0)
    values, vectors = np.linalg.eigh(vev * sigma)
    masses, c = np.sqrt(values), c_contributions(vectors[0])
    direct = (2 * np.pi * 15 / 8 * vev) ** 2 * 2 * np.pi * (sigma_eff_overlaps(basis) @ vectors) ** 2
    return masses, c, theta_weights(masses, c), direct
