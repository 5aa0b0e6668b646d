"""This module computes the matrices of the fermion bilinears: the mass term and the stress tensor.

Each is filled block by block, with the low state lifted to the level K as lift.py explains.
"""

from collections.abc import Callable

import numpy as np
from scipy.special import gammaln

from isinglct.arrays import Floats, Ints
from isinglct.lightcone.basis import Basis
from isinglct.lightcone.fermion_blocks import FermionBlocks, fermion_groups
from isinglct.lightcone.fock import hops, pair_annihilations
from isinglct.lightcone.lift import Block, FockVectors, log_rising, mirror, states_by_level, upper_blocks
from isinglct.lightcone.parallel import assembly_threads
from isinglct.limits import LARGEST_DELTA_MAX
from isinglct.progress import progress

# _HARMONIC[n] is H_n = 1 + 1/2 + … + 1/n.
_HARMONIC = np.concatenate([[0.0], np.cumsum(1 / np.arange(1, 2 * LARGEST_DELTA_MAX))])


def mass_matrices(basis: Basis) -> tuple[FermionBlocks, FermionBlocks]:
    """Return `mass_finite` and `mass_log`: the regular part of ψ (1/i∂) ψ, and the factor of its logarithm.

    With H_n the harmonic numbers, and sums over k − j = h′ − K,

        mass_log    = ⟨l,K| Σ a†_j a_k |l′⟩ / R
        mass_finite = −⟨l,K| Σ H_k a†_j a_k |l′⟩ / R − mass_log · (H_{h+h′−2} + H_{h′−h−1} − H_{h′−K−1})
    """
    finite = FermionBlocks.zeros(basis.delta_max)
    log = FermionBlocks.zeros(basis.delta_max)

    def fill(block: Block, fermions: int, bras: FockVectors, kets_by_number: dict[int, FockVectors]) -> None:
        if fermions not in kets_by_number:
            return
        kets = kets_by_number[fermions]
        h = basis.levels[bras.indices, None]
        hop = hops(block.bra_level, block.ket_level, fermions)
        overlap = block.packet_overlap(h)
        log_elements = bras.vectors.T @ (hop.matrix(1.0) @ kets.vectors) / overlap
        harmonic_elements = bras.vectors.T @ (hop.matrix(_HARMONIC[hop.k]) @ kets.vectors) / overlap
        # Without a lift these two terms cancel, even at h = h′, where both indices are −1.
        from_lift = _HARMONIC[block.ket_level - h - 1] - _HARMONIC[block.ket_level - block.bra_level - 1]
        finite_elements = -harmonic_elements - log_elements * (_HARMONIC[h + block.ket_level - 2] + from_lift)

        group = fermion_groups(basis.delta_max)[fermions]
        rows = np.searchsorted(group, bras.indices)
        first_column = np.searchsorted(group, kets.indices[0])
        columns = slice(first_column, first_column + len(kets.indices))
        for matrix, elements in ((finite, finite_elements), (log, log_elements)):
            if block.is_diagonal:
                elements = (elements + elements.T) / 2
            matrix.blocks[fermions][rows, columns] = elements
            matrix.blocks[fermions][columns, rows] = elements.T

    _for_each_group_of_bras(basis, fill, "mass matrices")
    return finite, log


def stress_matrix(basis: Basis) -> Floats:
    """Return the matrix of the stress tensor: its OPE coefficients C, times sqrt(Γ(2h) Γ(2h′))/Γ(h+h′+1).

    With d = K − h,

        C_{ll′} = ⟨l,K| L_{h′−K} |l′⟩ (−1)^d sqrt(d! Γ(h+K)/Γ(2h)) / (h′−K−1)_d
        L_m     = Σ_{k−j=m} (j+k+1)/2 · a†_j a_k + Σ_{j>k, j+k+1=m} (j−k)/2 · a_k a_j
    """
    stress = np.zeros((len(basis), len(basis)))

    def fill(block: Block, fermions: int, bras: FockVectors, kets_by_number: dict[int, FockVectors]) -> None:
        scale = _stress_scale(block, basis.levels[bras.indices, None])
        if fermions in kets_by_number:
            kets = kets_by_number[fermions]
            hop = hops(block.bra_level, block.ket_level, fermions)
            generator = hop.matrix((hop.j + hop.k + 1) / 2)
            stress[bras.indices, kets.as_slice] = scale * (bras.vectors.T @ (generator @ kets.vectors))
        if fermions + 2 in kets_by_number:
            kets = kets_by_number[fermions + 2]
            pair = pair_annihilations(block.bra_level, block.ket_level, fermions)
            generator = pair.matrix((pair.j - pair.k) / 2)
            stress[bras.indices, kets.as_slice] = scale * (bras.vectors.T @ (generator @ kets.vectors))

    _for_each_group_of_bras(basis, fill, "stress matrix")
    return mirror(stress, basis.delta_max)


def _stress_scale(block: Block, h: Ints) -> Floats:
    """Return the factor that turns ⟨l,K| L_{h′−K} |l′⟩ into an element of `stress_matrix`."""
    d = block.bra_level - h
    log_root = (gammaln(d + 1) + gammaln(h + block.bra_level) + gammaln(2 * block.ket_level)) / 2
    log_pochhammer = log_rising(block.ket_level - block.bra_level - 1, d)
    return (-1.0) ** d * np.exp(log_root - log_pochhammer - gammaln(h + block.ket_level + 1))


def _for_each_group_of_bras(
    basis: Basis, fill: Callable[[Block, int, FockVectors, dict[int, FockVectors]], None], label: str
) -> None:
    """Call `fill` for each block and each fermion number of its bras, in threads, and report the progress.

    `fill` gets the block, that number, those bras, and the block's kets by their fermion number.
    """
    states = states_by_level(basis)
    blocks = upper_blocks(basis.delta_max)

    def fill_block(block: Block) -> None:
        for fermions, bras in states[block.bras].items():
            fill(block, fermions, bras, states[block.kets])

    with assembly_threads() as pool:
        pending = [pool.submit(fill_block, block) for block in blocks]
        costs = [block.shape[0] ** 2 * block.shape[1] for block in blocks]
        for future in progress(pending, f"{label} at delta_max = {basis.delta_max}", costs):
            future.result()
