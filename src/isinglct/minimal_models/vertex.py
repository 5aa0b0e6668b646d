"""This module computes V[m, n] = ⟨m|O(1)|n⟩, from level n of the vacuum's module to level m of that of O.

It follows from lower levels by ⟨m|[L_k, O(1)]|n⟩ = (m − n + (k + 1) h) V[m, n]. The recursion is stable only
if it lowers the higher of the two levels, and it then needs no element with m > n + 1.
"""

import numpy as np

from isinglct.arrays import Floats
from isinglct.minimal_models.module import Module


class Vertex:
    """This builds the blocks V[m, n] for an operator of a given weight, one vacuum level n at a time."""

    def __init__(self, module: Module, vacuum: Module, weight: float) -> None:
        self._module = module
        self._vacuum = vacuum
        self._h = weight
        self._blocks: dict[tuple[int, int], Floats] = {(0, 0): np.ones((1, 1))}
        self._level = 0
        # Each step has more equations than unknowns. This is by how much they have disagreed.
        self.defect = 0.0

    def next_column(self) -> Floats:
        """Return V[m, n] at the next n, stacked for all m < n.

        The module must have been built up to level n − 1, and the vacuum up to n.
        """
        self._level += 1
        n = self._level
        if n > 1:
            for ket_level in (n - 2, n - 1):
                self._blocks[n - 1, ket_level] = self._by_lowering_the_bra(n - 1, ket_level)
        for m in range(n):
            self._blocks[m, n] = self._by_lowering_the_ket(m, n)
        # The recursion never again needs a ket this far below.
        self._blocks = {(bra, ket): block for (bra, ket), block in self._blocks.items() if ket > n - 4}
        return np.vstack([self._blocks[m, n] for m in range(n)])

    def _get(self, m: int, n: int) -> Floats:
        """Return the known block V[m, n], which is empty if a level is negative."""
        if min(m, n) < 0:
            return np.zeros((self._module.size(m), self._vacuum.size(n)))
        return self._blocks[m, n]

    def _by_lowering_the_bra(self, m: int, n: int) -> Floats:
        """Return V[m, n] from the blocks whose bra is one or two levels lower."""
        known = [
            self._get(m - k, n - k) @ self._vacuum.lowering(k, n)
            + (m - k - n + (k + 1) * self._h) * self._get(m - k, n)
            for k in (1, 2)
        ]
        return self._solved(np.vstack(known).T, self._module, m).T

    def _by_lowering_the_ket(self, m: int, n: int) -> Floats:
        """Return V[m, n] from the blocks whose ket is one or two levels lower."""
        known = [
            self._module.lowering(k, m).T @ self._get(m - k, n - k)
            - (m - n + k + (1 - k) * self._h) * self._get(m, n - k)
            for k in (1, 2)
        ]
        return self._solved(np.hstack(known), self._vacuum, n)

    def _solved(self, known: Floats, side: Module, level: int) -> Floats:
        """Return a block in the basis of one side's level, from its elements on the spanning vectors.

        The spanning vectors are not independent. `defect` records by how much the elements contradict that.
        """
        block = known @ side.inverse[level]
        total = known.sum(axis=0)
        size = np.linalg.norm(total)
        if block.size > 0 and size != 0:
            misfit = np.linalg.norm(block.sum(axis=0) @ side.spanning(level) - total)
            self.defect = max(self.defect, float(misfit / size))
        return block
