"""This module extends an orthonormal set of vectors by new directions."""

import numpy as np

from isinglct.arrays import Floats

# A direction that keeps less of its squared length after orthogonalization is rounding noise.
_LEAST_NEW_PART = 1e-12


def orthonormal_extension(rows: Floats, directions: Floats) -> Floats:
    """Return orthonormal rows that span the part of `directions` outside the orthonormal `rows`."""
    lengths = np.linalg.norm(directions, axis=1, keepdims=True)
    new = directions / np.maximum(lengths, 1e-300)
    # The second pass removes the rounding of the first.
    for _ in range(2):
        new -= new @ rows.T @ rows
        squared_lengths, combinations = np.linalg.eigh(new @ new.T)
        is_new = squared_lengths > _LEAST_NEW_PART
        normalized = combinations[:, is_new] / np.sqrt(squared_lengths[is_new])
        new = normalized.T @ new
    return new
