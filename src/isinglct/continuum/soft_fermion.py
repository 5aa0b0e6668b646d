"""This module builds the matrix B, which removes a fermion of zero momentum from a state. BᵀB is `mass_log`.

Its rows are the quasi-primaries of odd fermion number. Their conformal level h′ is half an odd number, and
`level` stands for h′ − ½ here, as it does in `fock.sector`.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
from scipy.sparse import csr_array
from scipy.special import gammaln

from isinglct.arrays import Floats, Ints
from isinglct.errors import InputError
from isinglct.lightcone.basis import Basis, quasi_primaries, state_labels
from isinglct.lightcone.fock import lowering, sector


@dataclass(frozen=True, eq=False)
class SoftFermion:
    """This is the matrix B, with one block for each even number n of fermions.

    `blocks[n]` leads from the basis states of n fermions to the odd states whose `levels[n]` are given.
    Rows and columns ascend in level, so a lower Δmax is the leading part of each block.
    """

    delta_max: int
    blocks: Mapping[int, Floats] = field(repr=False)
    levels: Mapping[int, Ints] = field(repr=False)

    @classmethod
    def build(cls, basis: Basis) -> Self:
        """Return B for this basis. The other matrices must come from the same one, since B has its signs."""
        blocks = {}
        levels = {}
        for number in sorted({number for _, number in basis.vectors}):
            blocks[number], levels[number] = _block(basis, number)
        return cls(basis.delta_max, blocks, levels)

    def to_arrays(self) -> dict[str, Any]:
        """Return the arrays for the store."""
        blocks = {f"block_{number}": block for number, block in self.blocks.items()}
        levels = {f"levels_{number}": levels for number, levels in self.levels.items()}
        return {"delta_max": np.array(self.delta_max), **blocks, **levels}

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Any]) -> Self:
        """Return B from the arrays that `to_arrays` made."""
        numbers = sorted(int(name.removeprefix("block_")) for name in arrays if name.startswith("block_"))
        blocks = {number: arrays[f"block_{number}"] for number in numbers}
        levels = {number: arrays[f"levels_{number}"] for number in numbers}
        return cls(int(arrays["delta_max"]), blocks, levels)

    def truncate(self, delta_max: int) -> Self:
        """Return B at a lower Δmax. It shares its memory with this one."""
        if delta_max > self.delta_max:
            problem = f"the soft-fermion matrix reaches delta_max = {self.delta_max}, not {delta_max}"
            raise InputError(f"{problem}: build it from the larger basis")
        _, fermions = state_labels(delta_max)
        numbers, counts = np.unique(fermions, return_counts=True)
        blocks = {}
        levels = {}
        for number, columns in zip(numbers.tolist(), counts, strict=True):
            rows = np.searchsorted(self.levels[number], delta_max)
            blocks[number] = self.blocks[number][:rows, :columns]
            levels[number] = self.levels[number][:rows]
        return type(self)(delta_max, blocks, levels)

    def spectator_term(self, fermions: int) -> Floats:
        """Return one block of Bᵀ log(1 − (h′ − ½)²/Δmax²) B, which is added to `mass_finite`.

        A soft fermion that leaves the others at the level h′ has only Δmax² − (h′ − ½)² left to resolve it.
        """
        lost = -np.log1p(-((self.levels[fermions] / self.delta_max) ** 2))
        root = np.sqrt(lost)[:, None] * self.blocks[fermions]
        return -(root.T @ root)


def _block(basis: Basis, fermions: int) -> tuple[Floats, Ints]:
    """Return the block of B for this number of fermions, and the level of each of its rows.

    B_{l′l} = ⟨l′,K| a_k |l⟩/R, with the bras raised to half the ket's level, as in `lift.py`.
    """
    kets = {h: vectors for (h, number), vectors in sorted(basis.vectors.items()) if number == fermions}
    primaries = dict(_odd_primaries(fermions - 1, basis.delta_max))
    levels = np.repeat(list(primaries), [vectors.shape[1] for vectors in primaries.values()])
    descendants = dict(_descendants(primaries, levels, fermions - 1, basis.delta_max // 2))
    columns = []
    for h, vectors in kets.items():
        column = np.zeros((len(levels), vectors.shape[1]))
        for level in range(h // 2, h):
            bras = descendants.get(level) if level == h // 2 else primaries.get(level)
            if bras is None:
                continue
            stop = np.searchsorted(levels, level, side="right")
            rows = slice(stop - bras.shape[1], stop)
            elements = bras.T @ (_annihilation(level, h, fermions) @ vectors)
            column[rows] = elements / _packet_overlap(levels[rows], level, h)[:, None]
        columns.append(column)
    return np.hstack(columns), levels


def _odd_primaries(fermions: int, delta_max: int) -> Iterator[tuple[int, Floats]]:
    """Yield each level below Δmax that has quasi-primaries of this odd fermion number, and their vectors."""
    if fermions == 1:
        yield 0, np.ones((1, 1))
        return
    lowest = fermions**2 // 2
    yield lowest, np.ones((1, 1))
    for level in range(lowest + 1, delta_max):
        if len(sector(level, fermions)) > len(sector(level - 1, fermions)):
            yield level, quasi_primaries(level, fermions)


def _descendants(
    primaries: Mapping[int, Floats], levels: Ints, fermions: int, top: int
) -> Iterator[tuple[int, Floats]]:
    """Yield each level up to `top`, with the unit descendants of all lower primaries and then its own."""
    vectors = primaries[levels[0]]
    yield int(levels[0]), vectors
    for level in range(levels[0] + 1, top + 1):
        lower = levels[: vectors.shape[1]]
        vectors = lowering(level, fermions).T @ vectors / np.sqrt((level - lower) * (level + lower))
        if level in primaries:
            vectors = np.hstack([vectors, primaries[level]])
        yield level, vectors


def _annihilation(level: int, h: int, fermions: int) -> csr_array:
    """Return the matrix of the one mode a_k that leads from the even sector at h to the odd at `level`."""
    lower = sector(level, fermions - 1)
    upper = sector(h, fermions)
    mode = h - level - 1
    # Adding the same mode to two states keeps their lexicographic order, so the states pair off in turn.
    rows = np.flatnonzero(~lower.occupied[:, mode])
    columns = np.flatnonzero(upper.occupied[:, mode])
    signs = 1.0 - 2.0 * (lower.passed[rows, mode] & 1)
    return csr_array((signs, (rows, columns)), shape=(len(lower), len(upper)))


def _packet_overlap(levels: Ints, raised: int, h: int) -> Floats:
    """Return the factor R between a matrix element of a_k and B, for bras raised to the level K.

    R = (−1)^d Γ(h+h′−½) Γ(h−h′+½)/(Γ(h−K+½) sqrt(Γ(2h) d! Γ(h′+K))), with d = K − h′.
    """
    d = raised - levels
    log_ratio = gammaln(h + levels) + gammaln(h - levels) - gammaln(h - raised)
    log_norm = gammaln(2 * h) + gammaln(d + 1) + gammaln(levels + raised + 1)
    return (-1.0) ** d * np.exp(log_ratio - log_norm / 2)
