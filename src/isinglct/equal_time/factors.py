"""Two ways to apply a factor Q[a,y] = left[a, y's left-movers] · right[a, y's right-movers].

y runs over the Ramond states. A product with fewer of them uses the leading ones.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from isinglct.equal_time.space import Place

Factor = NDArray[np.floating[Any]]


class Whole:
    """Q is written out, so each product is one call of BLAS."""

    def __init__(self, left: Factor, right: Factor, places: list[Place]) -> None:
        self.matrix = np.empty((len(left), places[-1].states.stop), left.dtype)
        for place in places:
            lefts, rights = left[:, place.lefts, None], right[:, None, place.rights]
            np.multiply(
                lefts, rights, out=self.matrix[:, place.states].reshape(len(left), lefts.shape[1], -1)
            )

    def from_ramond(self, rows: Factor) -> Factor:
        return rows @ self.matrix[:, : rows.shape[1]].T

    def to_ramond(self, rows: Factor, size: int) -> Factor:
        return rows @ self.matrix[:, :size]


class Split:
    """Q stays in its halves. The arithmetic is the same, but in many calls that read far less memory."""

    def __init__(self, left: Factor, right: Factor, places: list[Place]) -> None:
        self._blocks = [(place.states, left.T[place.lefts].copy(), right.T[place.rights]) for place in places]

    def from_ramond(self, rows: Factor) -> Factor:
        result = np.zeros((len(rows), self._blocks[0][1].shape[1]), rows.dtype)
        for states, left, right in self._blocks:
            if states.stop <= rows.shape[1]:
                partial = rows[:, states].reshape(-1, len(right)) @ right
                result += np.einsum("kla,la->ka", partial.reshape(len(rows), *left.shape), left)
        return result

    def to_ramond(self, rows: Factor, size: int) -> Factor:
        return np.hstack(
            [
                ((rows[:, None] * left).reshape(-1, rows.shape[1]) @ right.T).reshape(len(rows), -1)
                for states, left, right in self._blocks
                if states.stop <= size
            ]
        )
