"""This module builds an orthonormal basis of an irreducible Virasoro module, level by level in float64.

Level n is spanned by L_{−1} of level n − 1 and L_{−2} of level n − 2. The commutators give the Gram matrix of
those vectors, and the character says its rank. In a non-unitary model some states have the norm −1.
"""

import numpy as np
from scipy.linalg import eigh, qr

from isinglct.arrays import Floats


class Module:
    """This is a Virasoro module of a given central charge and weight, with `sizes[n]` states at level n.

    `signs[n]` are the norms at level n. `inverse[n]` writes its basis in terms of the spanning vectors.
    """

    def __init__(self, central_charge: float, weight: float, sizes: list[int]) -> None:
        self._c = central_charge
        self._h = weight
        self._sizes = sizes
        self.signs: list[Floats] = [np.ones(1)]
        self.inverse: list[Floats] = [np.zeros((0, 1))]
        self._spanning: list[Floats] = [np.zeros((1, 0))]
        # A level's defect is the largest eigenvalue that should be zero, over the smallest that should not.
        self.defects = [0.0]

    def size(self, level: int) -> int:
        """Return the number of states at a level, which is 0 below level 0."""
        return self._sizes[level] if level >= 0 else 0

    def spanning(self, level: int) -> Floats:
        """Return the matrices of L_{−1} and L_{−2} into a level, side by side."""
        return self._spanning[level]

    def raising(self, k: int, level: int) -> Floats:
        """Return the matrix of L_{−k} from `level` − k into `level`, for k = 1 or 2."""
        if level < k:
            return np.zeros((self.size(level), 0))
        return np.hsplit(self._spanning[level], [self.size(level - 1)])[k - 1]

    def lowering(self, k: int, level: int) -> Floats:
        """Return the matrix of L_k from `level` into `level` − k, for k = 1 or 2."""
        adjoint = self.raising(k, level).T
        if level < k:
            return adjoint
        return self.signs[level - k][:, None] * adjoint * self.signs[level]

    def add_level(self) -> None:
        """Build the next level's orthonormal basis, from the eigenvectors of its Gram matrix."""
        n = len(self.signs)
        values, vectors = eigh(self._gram(n), lower=False, overwrite_a=True, check_finite=False, driver="evd")
        kept, null = np.split(np.argsort(-abs(values)), [self.size(n)])
        largest_null = abs(values[null]).max(initial=0)
        smallest_kept = abs(values[kept]).min(initial=np.inf)
        self.defects.append(largest_null / smallest_kept)
        lengths = np.sqrt(abs(values[kept]))
        self.signs.append(np.sign(values[kept]))
        self.inverse.append(vectors[:, kept] / lengths)
        self._spanning.append((vectors[:, kept] * lengths).T)

    def _gram(self, n: int) -> Floats:
        """Return the Gram matrix of the vectors that span level n. Only its upper triangle is valid."""
        # The blocks are L_1 L_{−1}, L_1 L_{−2} and L_2 L_{−2}. Each is the reverse product plus a commutator.
        one_one = self.raising(1, n - 1) @ self.lowering(1, n - 1)
        one_one += 2 * (self._h + n - 1) * np.eye(self.size(n - 1))
        one_two = self.raising(2, n - 1) @ self.lowering(1, n - 2)
        one_two += 3 * self.raising(1, n - 1)
        two_two = self.raising(2, n - 2) @ self.lowering(2, n - 2)
        two_two += (4 * (self._h + n - 2) + self._c / 2) * np.eye(self.size(n - 2))
        norms = self.signs[n - 1] if n == 1 else np.concatenate([self.signs[n - 1], self.signs[n - 2]])
        return norms[:, None] * np.block([[one_one, one_two], [np.zeros(one_two.T.shape), two_two]])

    def quasi_primaries(self, level: int) -> tuple[Floats, Floats]:
        """Return the states of a level that L_1 annihilates, as orthonormal columns, and their norms ±1."""
        orthogonal = qr(self.lowering(1, level).T, check_finite=False)[0]
        kernel = orthogonal[:, self.size(level - 1) :]
        values, vectors = np.linalg.eigh(kernel.T * self.signs[level] @ kernel)
        return kernel @ vectors / np.sqrt(abs(values)), np.sign(values)
