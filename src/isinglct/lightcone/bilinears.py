"""The matrices of the fermion bilinears: the two parts of the mass term, and the stress tensor."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.special import gammaln

from isinglct.arrays import Floats
from isinglct.lightcone.basis import Basis
from isinglct.lightcone.fermion_blocks import FermionBlocks, fermion_groups
from isinglct.lightcone.fock import hops, pair_annihilations
from isinglct.lightcone.lift import Block, FockVectors, log_rising, mirror, states_by_level, upper_blocks
from isinglct.lightcone.parallel import assembly_threads
from isinglct.limits import LARGEST_DELTA_MAX
from isinglct.progress import progress

_HARMONIC = np.concatenate([[0.0], np.cumsum(1 / np.arange(1, 2 * LARGEST_DELTA_MAX))])


def mass_matrices(basis: Basis) -> tuple[FermionBlocks, FermionBlocks]:
    """`mass_finite` and `mass_log`: the regular part of ψ (1/i∂) ψ, and the coefficient of its logarithm.

    With H_n the harmonic numbers, and sums over k − j = h′ − K,

        mass_log    = ⟨l,K| Σ a†_j a_k |l′⟩ / R
        mass_finite = −⟨l,K| Σ H_k a†_j a_k |l′⟩ / R − mass_log · (H_{h+h′−2} + H_{h′−h−1} − H_{h′−K−1})
    """
    finite, log = (FermionBlocks.zeros(basis.delta_max) for _ in range(2))

    def fill(block: Block, fermions: int, bras: FockVectors, kets_by_number: dict[int, FockVectors]) -> None:
        if (kets := kets_by_number.get(fermions)) is None:
            return
        hop = hops(block.bra_level, block.ket_level, fermions)
        h = basis.levels[bras.indices, None]
        plain, harmonic = (
            bras.vectors.T @ (hop.matrix(weights) @ kets.vectors) / block.packet_overlap(h)
            for weights in (1.0, _HARMONIC[hop.k])
        )
        # Without a lift the last two terms cancel, even at h = h′, where both indices are −1.
        lift = _HARMONIC[block.ket_level - h - 1] - _HARMONIC[block.ket_level - block.bra_level - 1]
        regular = -harmonic - plain * (_HARMONIC[h + block.ket_level - 2] + lift)
        group = fermion_groups(basis.delta_max)[fermions]
        rows, first = np.searchsorted(group, bras.indices), np.searchsorted(group, kets.indices[0])
        columns = slice(first, first + len(kets.indices))
        for matrix, values in ((finite.blocks[fermions], regular), (log.blocks[fermions], plain)):
            upper = (values + values.T) / 2 if block.bra_level == block.ket_level else values
            matrix[rows, columns], matrix[columns, rows] = upper, upper.T

    _for_each_group_of_bras(basis, fill, "mass matrices")
    return finite, log


def stress_matrix(basis: Basis) -> Floats:
    """The OPE coefficients C_{ll′} of T, times sqrt(Γ(2h) Γ(2h′))/Γ(h+h′+1).

    C_{ll′} = ⟨l,K| L_{h′−K} |l′⟩ (−1)^d sqrt(d! Γ(h+K)/Γ(2h)) / (h′−K−1)_d
    L_m     = Σ_{k−j=m} (j+k+1)/2 · a†_j a_k + Σ_{j>k, j+k+1=m} (j−k)/2 · a_k a_j
    """
    stress = np.zeros((len(basis), len(basis)))

    def fill(block: Block, fermions: int, bras: FockVectors, kets_by_number: dict[int, FockVectors]) -> None:
        lower, upper = block.bra_level, block.ket_level
        h = basis.levels[bras.indices, None]
        d = lower - h
        scale = (-1.0) ** d * np.exp(
            (gammaln(d + 1) + gammaln(h + lower) + gammaln(2 * upper)) / 2
            - log_rising(upper - lower - 1, d)
            - gammaln(h + upper + 1)
        )
        parts = []
        if fermions in kets_by_number:
            hop = hops(lower, upper, fermions)
            parts.append((hop.matrix((hop.j + hop.k + 1) / 2), kets_by_number[fermions]))
        if fermions + 2 in kets_by_number:
            pair = pair_annihilations(lower, upper, fermions)
            parts.append((pair.matrix((pair.j - pair.k) / 2), kets_by_number[fermions + 2]))
        for operator, kets in parts:
            stress[bras.indices, kets.run] = scale * (bras.vectors.T @ (operator @ kets.vectors))

    _for_each_group_of_bras(basis, fill, "stress matrix")
    return mirror(stress, basis.delta_max)


def _for_each_group_of_bras(
    basis: Basis, fill: Callable[[Block, int, FockVectors, dict[int, FockVectors]], None], label: str
) -> None:
    states = states_by_level(basis)
    blocks = upper_blocks(basis.delta_max)

    def fill_block(block: Block) -> None:
        for fermions, bras in states[block.bras].items():
            fill(block, fermions, bras, states[block.kets])

    with assembly_threads() as pool:
        pending = [pool.submit(partial(fill_block, block)) for block in blocks]
        costs = [block.shape[0] ** 2 * block.shape[1] for block in blocks]
        for future in progress(pending, f"{label} at delta_max = {basis.delta_max}", costs):
            future.result()
