"""Two ways to apply a factor Q[a,y] = left[a, y's left-movers] · right[a, y's right-movers].

y runs over the leaders of the Ramond orbits. A product with fewer of them uses the leading ones.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from isinglct.equal_time.space import CircleSector

Factor = NDArray[np.floating[Any]]


class Whole:
    """Q is written out, so each product is one call of BLAS."""

    def __init__(self, left: Factor, right: Factor, ramond: CircleSector) -> None:
        lefts, rights = ramond.movers[:, ramond.leaders]
        self.matrix: Factor = np.multiply(left.take(lefts, axis=1), right.take(rights, axis=1))

    def from_ramond(self, rows: Factor) -> Factor:
        return rows @ self.matrix[:, : rows.shape[1]].T

    def to_ramond(self, rows: Factor, size: int) -> Factor:
        return rows @ self.matrix[:, :size]


class Split:
    """Q stays in its halves, and needs far less memory. Each state must be an orbit of its own."""

    def __init__(self, left: Factor, right: Factor, ramond: CircleSector) -> None:
        self._blocks = [(at.states, left.T[at.lefts].copy(), right.T[at.rights]) for at in ramond.places]

    def from_ramond(self, rows: Factor) -> Factor:
        result = np.zeros((len(rows), self._blocks[0][1].shape[1]), rows.dtype)
        for states, left, right in self._blocks:
            if states.stop <= rows.shape[1]:
                partial = rows[:, states].reshape(-1, len(right)) @ right
                result += np.einsum("kla,la->ka", partial.reshape(len(rows), *left.shape), left)
        return result

    def to_ramond(self, rows: Factor, size: int) -> Factor:
        held = [(left, right) for states, left, right in self._blocks if states.stop <= size]
        parts = ((rows[:, None] * left).reshape(-1, rows.shape[1]) @ right.T for left, right in held)
        return np.hstack([part.reshape(len(rows), -1) for part in parts])
