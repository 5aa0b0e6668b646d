"""The lift, which makes every matrix element a well-conditioned sum in float64.

A state of level h is a wave packet in the total momentum, peaked at 2h. Packets with h ≪ h′ barely overlap,
and dividing by their overlap would lose about h′ bits. So for h ≤ h′ the bra is replaced by its descendant
|l,K⟩ at level K = max(h, ⌈h′/2⌉), whose packet reaches the ket's.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln

from isinglct.arrays import Floats, Ints
from isinglct.lightcone.basis import Basis, sector_indices
from isinglct.lightcone.counting import fermion_numbers, level_count, state_count
from isinglct.lightcone.fock import lowering


def lift_level(ket_level: int) -> int:
    """The level to which all lower bras are raised."""
    return (ket_level + 1) // 2


def raising_norm(h: Ints, level: int) -> Floats:
    """The length that L_{−1} gives to a unit descendant of a quasi-primary h, on raising it to `level`."""
    return np.sqrt((level - h) * (level + h - 1))


def intermediate_weights(dimension: float, count: int) -> Floats:
    """w(n) = Γ(n + 1 − Δ)/(Γ(n) Γ(2 − Δ)) for 0 ≤ n ≤ count, with Δ the dimension of the deformation."""
    n = np.arange(1, count)
    return np.concatenate([[0.0, 1.0], np.cumprod((n + 1 - dimension) / n)])


@dataclass(frozen=True)
class Block:
    """The elements between the kets of level h′ and the bras that are evaluated at level K."""

    bra_level: int
    ket_level: int

    @property
    def is_lifted(self) -> bool:
        """Whether the bras include the descendants of all lower states."""
        return self.bra_level == lift_level(self.ket_level)

    @property
    def bras(self) -> tuple[int, bool]:
        return self.bra_level, self.is_lifted

    @property
    def kets(self) -> tuple[int, bool]:
        return self.ket_level, False

    @property
    def rows(self) -> slice:
        return slice(0 if self.is_lifted else state_count(self.bra_level - 1), state_count(self.bra_level))

    @property
    def columns(self) -> slice:
        return slice(state_count(self.ket_level - 1), state_count(self.ket_level))

    @property
    def shape(self) -> tuple[int, int]:
        return self.rows.stop - self.rows.start, level_count(self.ket_level)

    def packet_overlap(self, h: Ints) -> Floats:
        """R = (−1)^d Γ(h+h′−1) (h′−K)_d / sqrt(Γ(2h′) d! Γ(h+K)), with d = K − h."""
        d, ket = self.bra_level - h, self.ket_level
        norm = gammaln(2 * ket) + gammaln(d + 1) + gammaln(h + self.bra_level)
        return (-1.0) ** d * np.exp(gammaln(h + ket - 1) + log_rising(ket - self.bra_level, d) - norm / 2)


def log_rising(x: int, n: Ints) -> Floats:
    """log (x)_n, where x may be 0 or less only if n = 0."""
    x = max(x, 1)
    return gammaln(x + n) - gammaln(x)


def upper_blocks(delta_max: int) -> list[Block]:
    """Blocks that cover all elements with h ≤ h′ once."""
    blocks = (Block(bra, ket) for ket in range(2, delta_max + 1) for bra in range(lift_level(ket), ket + 1))
    return [block for block in blocks if min(block.shape) > 0]


def mirror(matrix: Floats, delta_max: int) -> Floats:
    """Fill the lower triangle from the upper, in place and block by block, so that no copy is made."""
    for block in upper_blocks(delta_max):
        upper = matrix[block.rows, block.columns]
        matrix[block.columns, block.rows] = (
            (upper + upper.T) / 2 if block.bra_level == block.ket_level else upper.T
        )
    return matrix


@dataclass(frozen=True)
class FockVectors:
    """Basis states of one fermion number, or their descendants, as Fock vectors of one level."""

    indices: Ints
    vectors: Floats

    @property
    def run(self) -> slice:
        """The indices of unlifted states, which are consecutive."""
        return slice(self.indices[0], self.indices[-1] + 1)


def states_by_level(basis: Basis) -> dict[tuple[int, bool], dict[int, FockVectors]]:
    """For each `Block.bras` and `Block.kets`, the states of each fermion number."""
    found: dict[tuple[int, bool], dict[int, FockVectors]] = {}
    for level in range(2, basis.delta_max + 1):
        primaries = found[level, False] = {
            fermions: FockVectors(sector_indices(level, fermions), basis.vectors[level, fermions])
            for fermions in fermion_numbers(level)
            if (level, fermions) in basis.vectors
        }
        if level <= lift_level(basis.delta_max):
            lifted = found[level, True] = dict(primaries)
            for fermions, lower in found.get((level - 1, True), {}).items():
                h = basis.levels[lower.indices]
                raised = lowering(level, fermions).T @ lower.vectors / raising_norm(h, level)
                own = primaries.get(fermions, FockVectors(lower.indices[:0], raised[:, :0]))
                lifted[fermions] = FockVectors(
                    np.concatenate([lower.indices, own.indices]), np.hstack([raised, own.vectors])
                )
    return found
