"""This module has two ways to apply Q[a,y] = left[a, y's left-movers] · right[a, y's right-movers].

Q is a factor of σ (see circle_hamiltonian.py). a runs over sets of Neveu-Schwarz movers, and y over the
leaders of the Ramond orbits. A product with fewer orbits uses the leading ones.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from isinglct.equal_time.space import CircleSector

Factor = NDArray[np.floating[Any]]


class Whole:
    """This is Q written out as one `matrix`, so that each product is one call of BLAS."""

    def __init__(self, left: Factor, right: Factor, ramond: CircleSector) -> None:
        lefts, rights = ramond.movers[:, ramond.leaders]
        self.matrix: Factor = np.multiply(left.take(lefts, axis=1), right.take(rights, axis=1))

    def from_ramond(self, rows: Factor) -> Factor:
        """Return Σ_y rows[k,y] Q[a,y], as [k, a]."""
        return rows @ self.matrix[:, : rows.shape[1]].T

    def to_ramond(self, rows: Factor, size: int) -> Factor:
        """Return Σ_a rows[k,a] Q[a,y] for the first `size` orbits y, as [k, y]."""
        return rows @ self.matrix[:, :size]


class Split:
    """This is Q kept in its two halves, which needs far less memory. Each state must be its own orbit."""

    def __init__(self, left: Factor, right: Factor, ramond: CircleSector) -> None:
        self._count = len(left)
        self._blocks = [
            (block.states, left.T[block.lefts].copy(), right.T[block.rights]) for block in ramond.blocks
        ]

    def from_ramond(self, rows: Factor) -> Factor:
        """Return Σ_y rows[k,y] Q[a,y], as [k, a]."""
        result = np.zeros((len(rows), self._count), rows.dtype)
        for states, left, right in self._blocks:
            if states.stop <= rows.shape[1]:
                over_rights = rows[:, states].reshape(-1, len(right)) @ right
                result += np.einsum("kla,la->ka", over_rights.reshape(len(rows), *left.shape), left)
        return result

    def to_ramond(self, rows: Factor, size: int) -> Factor:
        """Return Σ_a rows[k,a] Q[a,y] for the first `size` orbits y, as [k, y]."""
        parts = []
        for states, left, right in self._blocks:
            if states.stop <= size:
                with_lefts = (rows[:, None] * left).reshape(-1, rows.shape[1])
                parts.append((with_lefts @ right.T).reshape(len(rows), -1))
        return np.hstack(parts)
