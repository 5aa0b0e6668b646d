"""This module reads stored matrices. A file may hold a larger truncation than is asked for."""

from collections.abc import Iterator
from pathlib import Path

from isinglct.arrays import Floats
from isinglct.lightcone.caches import clear_caches
from isinglct.lightcone.counting import state_count
from isinglct.lightcone.matrices import Matrices
from isinglct.pipeline.store import StoredMatrix
from isinglct.pipeline.stored_mass import MASS_NAMES, load_mass


def load_matrices(paths: list[Path], delta_max: int) -> Matrices:
    """Return the matrices of M² at this Δmax, from the files of σ and of the mass term."""
    sigma, mass = paths
    finite, log = (load_mass(mass, name, delta_max) for name in MASS_NAMES)
    return Matrices(delta_max, StoredMatrix(sigma, "sigma").leading(state_count(delta_max)), finite, log)


def open_stress(paths: list[Path]) -> StoredMatrix:
    """Return the largest of these stress tensors, unread. It holds the others."""
    return max((StoredMatrix(path, "stress") for path in paths), key=len)


def dense_arrays(path: Path, matrix: str, delta_max: int) -> Iterator[tuple[str, Floats]]:
    """Yield the name and the dense array of each matrix in the file of sigma, mass or stress."""
    if matrix == "mass":
        yield from ((name, load_mass(path, name, delta_max).dense()) for name in MASS_NAMES)
    else:
        yield matrix, StoredMatrix(path, matrix).leading(state_count(delta_max))


class MatricesOnDemand:
    """It reads the matrices for a job that needs only smaller truncations, and does not know which."""

    def __init__(self, paths: list[Path], delta_max: int) -> None:
        self._paths = paths
        self.delta_max = delta_max
        self._loaded: Matrices | None = None

    def truncate(self, delta_max: int) -> Matrices:
        """Return the matrices at this Δmax, which are read if those in memory are too small."""
        if self._loaded is None or self._loaded.delta_max < delta_max:
            # The smaller matrices must go before the larger come. Their solvers refer back to them.
            if self._loaded is not None:
                clear_caches(self._loaded)
            self._loaded = None
            self._loaded = load_matrices(self._paths, delta_max)
        return self._loaded.truncate(delta_max)
