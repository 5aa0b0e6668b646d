"""This module gives the distribution of the fermions' momenta in an eigenvector (docs/method.md).

The matrix B removes a fermion of zero momentum, and conformal symmetry fixes how that depends on the
fermion's share x of the momentum. If row r of B has the level j + ½ and basis state l the level h, then

    f(x) = Σ_r [ Σ_l B_rl u_l (1 − x)^j P_(h−j−1)^(0,2j)(1 − 2x) ]²
"""

from functools import lru_cache

import numpy as np
from scipy.special import eval_jacobi

from isinglct.arrays import Floats
from isinglct.continuum.soft_fermion import SoftFermion
from isinglct.lightcone.basis import Basis, state_labels
from isinglct.lightcone.fermion_blocks import fermion_groups

# The taper falls like cos² from this share of Δmax on, and would reach zero at the second.
_TAPER_FROM = 0.4
_TAPER_TO = 1.02


def parton_distribution(vector: Floats, delta_max: int, x: Floats) -> Floats:
    """Return the density f of fermions at each share x of the momentum in an eigenvector, without ripples."""
    return parton_density(soft_fermion(delta_max), tapered(vector, delta_max), x)


@lru_cache(maxsize=2)
def soft_fermion(delta_max: int) -> SoftFermion:
    """Return the matrix B at this Δmax. The last two that were built are kept."""
    return SoftFermion.build(Basis.build(delta_max))


def parton_density(soft: SoftFermion, vector: Floats, x: Floats) -> Floats:
    """Return the density f of fermions at each share x of the momentum, in a unit vector."""
    basis_levels, _ = state_labels(soft.delta_max)
    density = np.zeros(len(x))
    for fermions, states in fermion_groups(soft.delta_max).items():
        levels = basis_levels[states]
        by_level = vector[states, None] * (levels[:, None] == np.arange(soft.delta_max + 1))
        # This is Σ B_rl u_l over the l of each level h, as [r, h].
        amplitudes = soft.blocks[fermions] @ by_level
        for j in np.unique(soft.levels[fermions]).tolist():
            degrees = np.arange(soft.delta_max - j)[:, None]
            waves = (1 - x) ** j * eval_jacobi(degrees, 0, 2 * j, 1 - 2 * x)
            rows = amplitudes[soft.levels[fermions] == j, j + 1 :]
            density += np.sum((rows @ waves) ** 2, axis=0)
    return density


def tapered(vector: Floats, delta_max: int) -> Floats:
    """Return a vector whose highest levels fade out, which removes the ripples of a sharp end from f."""
    levels, _ = state_labels(delta_max)
    depth = np.maximum(levels / delta_max - _TAPER_FROM, 0) / (_TAPER_TO - _TAPER_FROM)
    return vector * np.cos(np.pi / 2 * depth) ** 2
