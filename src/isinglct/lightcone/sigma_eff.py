"""This module computes the overlaps of the basis with σ_eff|0⟩, a route to Θ that does not go through T."""

import numpy as np
from scipy.special import gammaln

from isinglct.arrays import Floats
from isinglct.lightcone.basis import Basis, occupied_sectors, sector_indices
from isinglct.lightcone.counting import ramond_below
from isinglct.lightcone.ramond import RamondRows

# The Ward identity says that σ_{Tl} = WARD_FACTOR · O_l.
WARD_FACTOR = 45 * np.pi / np.sqrt(6)


def sigma_eff_overlaps(basis: Basis) -> Floats:
    """Return the overlap O_l = ⟨σ|σ(1)|l⟩ sqrt(Γ(2h))/Γ(h) of each basis state l with σ_eff|0⟩.

    The three-point function is read off at Ramond level m = ⌊h/2⌋, where it suffers no cancellation:
    ⟨σ|σ(1)|l⟩ = m!/(1/8 − h)_m Σ_r V(r; vacuum) V(r; l).
    """
    overlaps = np.empty(len(basis))
    for h, fermions in occupied_sectors(basis.delta_max):
        m = h // 2
        rows = range(ramond_below(m), ramond_below(m + 1))
        ramond = RamondRows(rows)
        vertices = ramond.overlaps(h, fermions, basis.vectors[h, fermions], len(rows))
        ramond_sum = vertices @ ramond.vacuum_overlaps
        steps = np.arange(m)
        factorial_over_pochhammer = np.prod((steps + 1) / (1 / 8 - h + steps))
        norm = np.exp(gammaln(2 * h) / 2 - gammaln(h))
        overlaps[sector_indices(h, fermions)] = factorial_over_pochhammer * norm * ramond_sum
    return overlaps
