"""Growing an orthonormal basis."""

import numpy as np

from isinglct.arrays import Floats

# A direction that keeps less of its squared length after orthogonalization is rounding noise.
_LEAST_NEW_PART = 1e-12


def orthonormal_extension(rows: Floats, directions: Floats) -> Floats:
    """Orthonormal rows that span what is new in `directions`. A second pass removes the rounding."""
    new = directions / np.maximum(np.linalg.norm(directions, axis=1, keepdims=True), 1e-300)
    for _ in range(2):
        new -= new @ rows.T @ rows
        squares, mixtures = np.linalg.eigh(new @ new.T)
        kept = squares > _LEAST_NEW_PART
        new = (mixtures[:, kept] / np.sqrt(squares[kept])).T @ new
    return new
