"""V[m, n] = ⟨m|O(1)|n⟩, between level m of the deformation's module and level n of the vacuum's.

It follows from lower levels by ⟨m|[L_k, O(1)]|n⟩ = (m − n + (k + 1) h) V[m, n]. The recursion is stable only
if it lowers the higher of the two levels, and it then needs no element with m > n + 1.
"""

import numpy as np

from isinglct.arrays import Floats
from isinglct.minimal_models.module import Module


class Vertex:
    def __init__(self, module: Module, vacuum: Module, weight: float) -> None:
        self._module, self._vacuum, self._h = module, vacuum, weight
        self._blocks: dict[tuple[int, int], Floats] = {(0, 0): np.ones((1, 1))}
        self._level = 0
        # Each step has more equations than unknowns. This is by how much they have disagreed.
        self.defect = 0.0

    def next_column(self) -> Floats:
        """V[m, n] for all m < n, at the next n. The module must be at level n − 1, the vacuum at n."""
        n = self._level = self._level + 1
        for level in range(max(n - 2, 0), n if n > 1 else 0):
            self._blocks[n - 1, level] = self._by_bra(n - 1, level)
        self._blocks |= {(m, n): self._by_ket(m, n) for m in range(n)}
        self._blocks = {levels: block for levels, block in self._blocks.items() if levels[1] > n - 4}
        return np.vstack([self._blocks[m, n] for m in range(n)])

    def _get(self, m: int, n: int) -> Floats:
        shape = self._module.size(m), self._vacuum.size(n)
        return self._blocks[m, n] if min(m, n) >= 0 else np.zeros(shape)

    def _by_bra(self, m: int, n: int) -> Floats:
        known = [
            self._get(m - k, n - k) @ self._vacuum.lowering(k, n)
            + (m - k - n + (k + 1) * self._h) * self._get(m - k, n)
            for k in (1, 2)
        ]
        return self._solved(np.vstack(known).T, self._module, m).T

    def _by_ket(self, m: int, n: int) -> Floats:
        known = [
            self._module.lowering(k, m).T @ self._get(m - k, n - k)
            - (m - n + k + (1 - k) * self._h) * self._get(m, n - k)
            for k in (1, 2)
        ]
        return self._solved(np.hstack(known), self._vacuum, n)

    def _solved(self, known: Floats, side: Module, level: int) -> Floats:
        block = known @ side.inverse[level]
        if block.size and (size := np.linalg.norm(total := known.sum(axis=0))):
            misfit = np.linalg.norm(block.sum(axis=0) @ side.spanning(level) - total)
            self.defect = max(self.defect, float(misfit / size))
        return block
