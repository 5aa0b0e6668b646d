"""This module has the lift, which makes every matrix element a well-conditioned sum in float64.

A state of level h is a wave packet in the total momentum, peaked at 2h. Packets with h ≪ h′ barely overlap,
and dividing by their overlap would lose about h′ bits. So for h ≤ h′ the bra is replaced by its descendant
|l,K⟩ at level K = max(h, ⌈h′/2⌉), whose packet reaches the ket's.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import gammaln

from isinglct.arrays import Floats, Ints
from isinglct.lightcone.basis import Basis, sector_indices
from isinglct.lightcone.counting import fermion_numbers, level_count, state_count
from isinglct.lightcone.fock import lowering


def lift_level(ket_level: int) -> int:
    """Return ⌈h′/2⌉, the level to which all lower bras are raised when they meet a ket of level h′."""
    return (ket_level + 1) // 2


def raising_norm(h: Ints, level: int) -> Floats:
    """Return the length that L_{−1} gives a unit descendant of a quasi-primary h, raising it to `level`."""
    return np.sqrt((level - h) * (level + h - 1))


def intermediate_weights(dimension: float, count: int) -> Floats:
    """Return w(n) = Γ(n + 1 − Δ)/(Γ(n) Γ(2 − Δ)) for 0 ≤ n ≤ count, where Δ is the deformation's dimension.

    This is the weight of an intermediate state that lies n levels below the bra (sigma.py).
    """
    n = np.arange(1, count)
    ratios = (n + 1 - dimension) / n
    return np.concatenate([[0.0, 1.0], np.cumprod(ratios)])


class StateSet(NamedTuple):
    """This names the basis states of one level, and if `is_lifted` the descendants of all lower ones too."""

    level: int
    is_lifted: bool


@dataclass(frozen=True)
class Block:
    """This is the part of a matrix between the kets of level h′ and the bras that are taken at level K."""

    bra_level: int
    ket_level: int

    @property
    def is_lifted(self) -> bool:
        """Return whether the bras include the descendants of all lower states."""
        return self.bra_level == lift_level(self.ket_level)

    @property
    def is_diagonal(self) -> bool:
        """Return whether the bras and the kets have the same level."""
        return self.bra_level == self.ket_level

    @property
    def bras(self) -> StateSet:
        """Return the key of the bras in `states_by_level`."""
        return StateSet(self.bra_level, self.is_lifted)

    @property
    def kets(self) -> StateSet:
        """Return the key of the kets in `states_by_level`."""
        return StateSet(self.ket_level, is_lifted=False)

    @property
    def rows(self) -> slice:
        """Return the rows of the whole matrix that the block covers."""
        first = 0 if self.is_lifted else state_count(self.bra_level - 1)
        return slice(first, state_count(self.bra_level))

    @property
    def columns(self) -> slice:
        """Return the columns of the whole matrix that the block covers."""
        return slice(state_count(self.ket_level - 1), state_count(self.ket_level))

    @property
    def shape(self) -> tuple[int, int]:
        """Return the numbers of rows and of columns."""
        return self.rows.stop - self.rows.start, level_count(self.ket_level)

    def packet_overlap(self, h: Ints) -> Floats:
        """Return the overlap R of the ket's wave packet with that of each bra that was lifted from level h.

        R = (−1)^d Γ(h+h′−1) (h′−K)_d / sqrt(Γ(2h′) d! Γ(h+K)), with d = K − h.
        """
        d = self.bra_level - h
        log_numerator = gammaln(h + self.ket_level - 1) + log_rising(self.ket_level - self.bra_level, d)
        log_squared_norm = gammaln(2 * self.ket_level) + gammaln(d + 1) + gammaln(h + self.bra_level)
        return (-1.0) ** d * np.exp(log_numerator - log_squared_norm / 2)


def log_rising(x: int, n: Ints) -> Floats:
    """Return the logarithm of the rising factorial (x)_n. Only for n = 0 may x be 0 or less."""
    x = max(x, 1)
    return gammaln(x + n) - gammaln(x)


def upper_blocks(delta_max: int) -> list[Block]:
    """Return blocks that together cover each element with h ≤ h′ once."""
    blocks = [
        Block(bra_level, ket_level)
        for ket_level in range(2, delta_max + 1)
        for bra_level in range(lift_level(ket_level), ket_level + 1)
    ]
    return [block for block in blocks if min(block.shape) > 0]


def mirror(matrix: Floats, delta_max: int) -> Floats:
    """Fill the matrix's lower triangle from its upper one, and return it. Going by blocks spares a copy."""
    for block in upper_blocks(delta_max):
        upper = matrix[block.rows, block.columns]
        if block.is_diagonal:
            matrix[block.columns, block.rows] = (upper + upper.T) / 2
        else:
            matrix[block.columns, block.rows] = upper.T
    return matrix


@dataclass(frozen=True)
class FockVectors:
    """These are basis states of one fermion number, or their descendants, as Fock vectors of one level.

    `indices` are their positions in the basis, and `vectors` has a column for each.
    """

    indices: Ints
    vectors: Floats

    @property
    def as_slice(self) -> slice:
        """Return the indices as a slice. This holds only for unlifted states, which are consecutive."""
        return slice(self.indices[0], self.indices[-1] + 1)


StatesByLevel = dict[StateSet, dict[int, FockVectors]]


def states_by_level(basis: Basis) -> StatesByLevel:
    """Return the Fock vectors of every `Block.bras` and `Block.kets`, by their fermion number."""
    states: StatesByLevel = {}
    lifted: dict[int, FockVectors] = {}
    for level in range(2, basis.delta_max + 1):
        primaries = {
            fermions: FockVectors(sector_indices(level, fermions), basis.vectors[level, fermions])
            for fermions in fermion_numbers(level)
            if (level, fermions) in basis.vectors
        }
        states[StateSet(level, is_lifted=False)] = primaries
        if level <= lift_level(basis.delta_max):
            lifted = _lifted_to(level, lifted, primaries, basis)
            states[StateSet(level, is_lifted=True)] = lifted
    return states


def _lifted_to(
    level: int, below: dict[int, FockVectors], primaries: dict[int, FockVectors], basis: Basis
) -> dict[int, FockVectors]:
    """Raise the lifted states of the level below by L_{−1}, and return them with this level's primaries."""
    lifted = dict(primaries)
    for fermions, lower in below.items():
        h = basis.levels[lower.indices]
        descendants = lowering(level, fermions).T @ lower.vectors / raising_norm(h, level)
        no_states = FockVectors(lower.indices[:0], descendants[:, :0])
        own = primaries.get(fermions, no_states)
        indices = np.concatenate([lower.indices, own.indices])
        lifted[fermions] = FockVectors(indices, np.hstack([descendants, own.vectors]))
    return lifted
