"""An orthonormal basis of an irreducible Virasoro module, built level by level in float64.

Level n is spanned by L_{−1} of level n − 1 and L_{−2} of level n − 2. The commutators give the Gram matrix of
those vectors, and the character says its rank. In a non-unitary model some states have the norm −1.
"""

import numpy as np
from scipy.linalg import eigh, qr

from isinglct.arrays import Floats


class Module:
    """`signs[n]` are the norms at level n. `inverse[n]` writes its basis in terms of the spanning vectors."""

    def __init__(self, central_charge: float, weight: float, sizes: list[int]) -> None:
        self._c, self._h, self._sizes = central_charge, weight, sizes
        self.signs: list[Floats] = [np.ones(1)]
        self.inverse: list[Floats] = [np.zeros((0, 1))]
        self._spanning: list[Floats] = [np.zeros((1, 0))]
        # For each level: the largest eigenvalue that should be zero, over the smallest that should not.
        self.defects = [0.0]

    def size(self, level: int) -> int:
        return self._sizes[level] if level >= 0 else 0

    def spanning(self, level: int) -> Floats:
        """The matrices of L_{−1} and L_{−2} into a level, side by side."""
        return self._spanning[level]

    def raising(self, k: int, level: int) -> Floats:
        """L_{−k} into a level, for k = 1 or 2."""
        if level < k:
            return np.zeros((self.size(level), 0))
        return np.hsplit(self._spanning[level], [self.size(level - 1)])[k - 1]

    def lowering(self, k: int, level: int) -> Floats:
        """L_k out of a level."""
        adjoint = self.raising(k, level).T
        return self.signs[level - k][:, None] * adjoint * self.signs[level] if level >= k else adjoint

    def add_level(self) -> None:
        n = len(self.signs)
        first, second = np.eye(self.size(n - 1)), np.eye(self.size(n - 2))
        one = self.raising(1, n - 1) @ self.lowering(1, n - 1) + 2 * (self._h + n - 1) * first
        mixed = self.raising(2, n - 1) @ self.lowering(1, n - 2) + 3 * self.raising(1, n - 1)
        two = (
            self.raising(2, n - 2) @ self.lowering(2, n - 2) + (4 * (self._h + n - 2) + self._c / 2) * second
        )
        norms = np.concatenate(self.signs[:-3:-1])
        # Only the upper triangle is read.
        gram = norms[:, None] * np.block([[one, mixed], [0 * mixed.T, two]])
        values, vectors = eigh(gram, lower=False, overwrite_a=True, check_finite=False, driver="evd")
        kept, dropped = np.split(np.argsort(-abs(values)), [self.size(n)])
        self.defects.append(abs(values[dropped]).max(initial=0) / abs(values[kept]).min(initial=np.inf))
        lengths = np.sqrt(abs(values[kept]))
        self.signs.append(np.sign(values[kept]))
        self.inverse.append(vectors[:, kept] / lengths)
        self._spanning.append((vectors[:, kept] * lengths).T)

    def quasi_primaries(self, level: int) -> tuple[Floats, Floats]:
        """Orthonormal columns that L_1 annihilates, and their norms."""
        kernel = qr(self.lowering(1, level).T, check_finite=False)[0][:, self.size(level - 1) :]
        values, vectors = np.linalg.eigh(kernel.T * self.signs[level] @ kernel)
        return kernel @ vectors / np.sqrt(abs(values)), np.sign(values)
