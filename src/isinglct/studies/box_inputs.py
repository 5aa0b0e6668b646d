"""This module loads the stored matrices from which the box and the absorber both start."""

from pathlib import Path

from isinglct.continuum.box_spectra import BoxMatrices
from isinglct.continuum.soft_fermion import SoftFermion
from isinglct.pipeline import store
from isinglct.pipeline.loading import load_matrices


def load_box_matrices(matrices: list[Path], soft_fermion: list[Path], delta_max: int) -> BoxMatrices:
    """Return the matrices at this Δmax, from the files of σ and the mass term, and the one file of B."""
    lightcone = load_matrices(matrices, delta_max)
    soft = SoftFermion.from_arrays(store.read(soft_fermion[0]))
    return BoxMatrices(lightcone, soft)
