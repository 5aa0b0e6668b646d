"""Stored arrays as the library's objects."""

from pathlib import Path

from isinglct.arrays import Floats
from isinglct.lightcone.counting import state_count
from isinglct.lightcone.matrices import Matrices
from isinglct.pipeline import store


def load_matrices(paths: list[Path], delta_max: int) -> Matrices:
    """From the files of σ and of the mass term, which may hold a larger truncation."""
    sigma, mass = (store.read(path, state_count(delta_max)) for path in paths)
    return Matrices(delta_max, **sigma, **mass)


def load_stress(paths: list[Path], delta_max: int) -> Floats:
    return store.read(paths[0], state_count(delta_max))["stress"]
