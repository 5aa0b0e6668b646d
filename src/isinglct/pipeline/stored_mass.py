"""This module stores the mass matrices: as blocks of equal fermion number in format 2, and dense in 1."""

from pathlib import Path

from isinglct.arrays import Floats
from isinglct.lightcone.fermion_blocks import FermionBlocks, fermion_groups
from isinglct.pipeline.store import StoredMatrix, read_header

MASS_NAMES = ("mass_finite", "mass_log")
BLOCK_FORMAT = 2
_BLOCK = "{}_fermions{}"


def mass_arrays(finite: FermionBlocks, log: FermionBlocks) -> dict[str, Floats]:
    """Return each block of the two matrices, under the name by which it is stored."""
    parts = zip(MASS_NAMES, (finite, log), strict=True)
    return {
        _BLOCK.format(name, number): block for name, part in parts for number, block in part.blocks.items()
    }


def load_mass(path: Path, name: str, delta_max: int) -> FermionBlocks:
    """Return `mass_finite` or `mass_log` up to this Δmax, from a file of either format."""
    if read_header(path)["format"] < BLOCK_FORMAT:
        return FermionBlocks.cut_from(StoredMatrix(path, name), delta_max)
    sizes = {number: len(group) for number, group in fermion_groups(delta_max).items()}
    blocks = {n: StoredMatrix(path, _BLOCK.format(name, n)).leading(size) for n, size in sizes.items()}
    return FermionBlocks(delta_max, blocks)
