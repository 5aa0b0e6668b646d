"""This module turns the basis into stored arrays, and back."""

from pathlib import Path

from isinglct.arrays import Floats
from isinglct.lightcone.basis import Basis, occupied_sectors
from isinglct.pipeline import store

_NAME = "level{}_fermions{}"


def basis_arrays(basis: Basis) -> dict[str, Floats]:
    """Return the vectors of each sector, under the name by which they are stored."""
    return {_NAME.format(*sector): vectors for sector, vectors in basis.vectors.items()}


def load_basis(paths: list[Path], delta_max: int) -> Basis:
    """Return the basis up to this Δmax, from the first of these files."""
    names = {sector: _NAME.format(*sector) for sector in occupied_sectors(delta_max)}
    arrays = store.read(paths[0], set(names.values()))
    return Basis(delta_max, {sector: arrays[name] for sector, name in names.items()})
