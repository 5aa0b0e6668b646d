"""This module finds the poles and residues of G(z) for one truncation and one strength of the absorber."""

from typing import NamedTuple, Self

import numpy as np

from isinglct.arrays import Complexes, Floats, Numbers
from isinglct.continuum.absorber.absorber_tuning import TUNED
from isinglct.continuum.box_spectra import BoxSpectrum
from isinglct.lightcone.basis import state_labels

# More states change ρ by under 0.1% below the reach.
_STATES = 200


class Lines(NamedTuple):
    """These are the poles of G(z) in one set-up, in units h = 1.

    Attributes:
        delta_max: The truncation.
        squares: The complex z_j, which is the squared mass of each line.
        residues: `residues[operator, line]` is R_j for Θ, σ and ε.
        shares: The absorber's share in each line, which is 1 − yᵀy for its vector y.
        meson_weights: `meson_weights[meson, line]` is the share of each eigenstate of two fermions alone.
    """

    delta_max: int
    squares: Complexes
    residues: Complexes
    shares: Complexes
    meson_weights: Floats

    @classmethod
    def of(cls, spectrum: BoxSpectrum, sharp_count: int, factor: float) -> Self:
        """Return the lines that `factor` times W makes of a closed box's levels, after the sharp ones."""
        absorption = _absorption(spectrum.delta_max, factor)
        used = slice(sharp_count, _STATES)
        vectors = spectrum.vectors[:, used]
        masses = spectrum.masses[used]
        between_levels = vectors.T * absorption @ vectors
        # The eigenvalues of this matrix are 1/z_j.
        inverse = (np.eye(len(masses)) + 1j * between_levels) / np.outer(masses, masses)
        inverse_squares, columns = np.linalg.eig(inverse)
        # It is complex and symmetric, so its eigenvectors are orthogonal with no conjugate.
        norms = np.sqrt(np.sum(columns**2, axis=0) * inverse_squares)
        mixtures = columns / norms / masses[:, None]
        return cls(
            delta_max=spectrum.delta_max,
            squares=1 / inverse_squares,
            residues=(spectrum.amplitudes[:, used] @ mixtures) ** 2,
            shares=1 - np.sum(mixtures**2, axis=0),
            meson_weights=abs(spectrum.meson_parts[:, used] @ mixtures) ** 2,
        )

    @property
    def poles(self) -> Complexes:
        """Return M − iΓ/2 of each line, with the absorber's own effect removed to first order."""
        return np.sqrt(self.squares * (1 + self.shares))

    def weight_below(self, masses: Floats) -> Floats:
        """Return ∫ρ dμ² from the first of these masses up to each, as [operator, mass]."""
        offsets = masses**2 - self.squares[:, None]
        # The poles lie below the real axis.
        phases = np.arctan2(abs(offsets.imag), offsets.real)
        integral = -(self.residues.real @ phases + self.residues.imag @ np.log(abs(offsets))) / np.pi
        return integral - integral[:, :1]


def mass_drift(delta_max: Numbers) -> Numbers:
    """Return the expected relative error of a mass at Δmax. It is half that of m², which is 1/Δmax²."""
    return 1 / (2 * delta_max**2)


def _absorption(delta_max: int, factor: float) -> Floats:
    """Return `factor` times W for each basis state, in order of fermion number."""
    levels, fermions = state_labels(delta_max)
    depth = np.maximum(levels / delta_max - TUNED.onset, 0) / (1 - TUNED.onset)
    absorption = np.where(fermions > 2, factor * TUNED.strength * depth**2, 0.0)
    return absorption[np.argsort(fermions, kind="stable")]
