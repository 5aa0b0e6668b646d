"""This module gives the low levels of a truncation, with the regulator that knows the other fermions.

Both the box and the absorber start from these spectra.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from isinglct.arrays import Floats
from isinglct.continuum.box_lanczos import low_eigenpairs
from isinglct.continuum.box_regulator import tuned_xi
from isinglct.continuum.soft_fermion import SoftFermion
from isinglct.errors import InputError
from isinglct.lightcone.caches import once_per_truncation
from isinglct.lightcone.eigenstates import Eigenstates
from isinglct.lightcone.fermion_blocks import fermion_groups
from isinglct.lightcone.matrices import Matrices, mass_blocks, mass_term
from isinglct.limits import OPERATORS
from isinglct.observables.amplitudes import amplitudes
from isinglct.vacuum.magnetization import sigma_vev
from isinglct.whole_line import table

# BᵀB differs from mass_log by 1e-10 through rounding, and by order one if the bases differ.
_LARGEST_MISMATCH = 1e-6


class BoxMatrices(NamedTuple):
    """These are the matrices that the box and the absorber need. Both must come from the same basis."""

    lightcone: Matrices
    soft: SoftFermion

    @property
    def delta_max(self) -> int:
        """Return the largest truncation that can be solved, which is that of the lightcone's matrices."""
        return self.lightcone.delta_max


class BoxSpectrum(NamedTuple):
    """These are one truncation's levels, in units h = 1. Only those that were asked for have converged.

    Attributes:
        delta_max: The truncation.
        masses: The ascending masses.
        amplitudes: `amplitudes[operator, level]` is ⟨0|O|level⟩ for Θ, σ and ε.
        meson_parts: `meson_parts[meson, level]` is the overlap with an eigenstate of two fermions alone.
        vectors: `vectors[state, level]` has the basis states in order of fermion number.
    """

    delta_max: int
    masses: Floats
    amplitudes: Floats
    meson_parts: Floats
    vectors: Floats

    def below(self, mass: float) -> "BoxSpectrum":
        """Return the levels below this mass, without their vectors, which the window's fit does not need."""
        is_low = self.masses < mass
        return BoxSpectrum(
            delta_max=self.delta_max,
            masses=self.masses[is_low],
            amplitudes=self.amplitudes[:, is_low],
            meson_parts=self.meson_parts[:, is_low],
            vectors=self.vectors[:0, is_low],
        )


class Truncations:
    """This solves any truncation of the matrices. It keeps the parts of M² that do not depend on η.

    The basis states are put in order of fermion number, in which the mass term is block diagonal.
    """

    def __init__(self, matrices: Matrices, soft: SoftFermion) -> None:
        self._soft = soft.truncate(matrices.delta_max)
        self._sigma = matrices.sigma
        self._groups = fermion_groups(matrices.delta_max)
        mass_finite, mass_log = mass_blocks(matrices)
        self._finite = mass_finite.blocks
        self._log = mass_log.blocks
        self._with_spectators: dict[int, dict[int, Floats]] = {}
        self._check_same_basis()

    def _check_same_basis(self) -> None:
        """Raise InputError unless BᵀB has the same row sums as `mass_log`."""
        for number, block in self._soft.blocks.items():
            mismatch = abs(block.T @ block.sum(axis=1) - self._log[number].sum(axis=1)).max()
            if not mismatch < _LARGEST_MISMATCH:
                raise InputError("the soft-fermion matrix is of another basis: build both from the same one")

    def _finite_blocks(self, delta_max: int) -> dict[int, Floats]:
        """Return `mass_finite` plus the spectator term at this truncation, for each fermion number."""
        if delta_max not in self._with_spectators:
            soft = self._soft.truncate(delta_max)
            blocks = {}
            for number, block in soft.blocks.items():
                size = block.shape[1]
                blocks[number] = soft.spectator_term(number) + self._finite[number][:size, :size]
            self._with_spectators[delta_max] = blocks
        return self._with_spectators[delta_max]

    def mass_squared(self, delta_max: int, eta: float, vev: float, xi: float) -> tuple[Floats, Floats]:
        """Return M²/⟨σ⟩ at this truncation, and the row of σ that belongs to the state T."""
        finite = self._finite_blocks(delta_max)
        order = np.concatenate([self._groups[number][: len(block)] for number, block in finite.items()])
        # σ is copied row by row, which needs no second matrix.
        operator = np.empty((len(order), len(order)))
        for row, index in zip(operator, order, strict=True):
            self._sigma[index].take(order, out=row, mode="clip")
        start = 0
        for number, block in finite.items():
            size = len(block)
            place = operator[start : start + size, start : start + size]
            place += mass_term(block, self._log[number][:size, :size], delta_max, xi, strength=eta**2 / vev)
            start += size
        return operator, self._sigma[0, order]

    def spectrum(self, delta_max: int, eta: float, vev: float, xi: float, heaviest: float) -> BoxSpectrum:
        """Return the levels of this truncation, of which all up to the mass `heaviest` have converged."""
        operator, sigma_row = self.mass_squared(delta_max, eta, vev, xi)
        # So many states have two fermions, and they come first.
        pairs = delta_max // 2
        _, mesons = np.linalg.eigh(operator[:pairs, :pairs])
        values, vectors = low_eigenpairs(operator, pairs, heaviest**2 / vev)

        with_finite = self._finite[2][0, :pairs] @ vectors[:pairs]
        with_log = self._log[2][0, :pairs] @ vectors[:pairs]
        overlaps = np.array([vectors[0], sigma_row @ vectors, with_finite, with_log])
        states = Eigenstates(np.sqrt(vev * values), overlaps, vectors)
        of_operators = np.array([amplitudes(name, states, eta, vev, xi, delta_max) for name in OPERATORS])
        return BoxSpectrum(delta_max, states.masses, of_operators, mesons.T @ vectors[:pairs], vectors)


@once_per_truncation
def _kept_solver(matrices: Matrices, soft: SoftFermion) -> Truncations:
    """Return the solver of these matrices. It is kept with them, since nothing in it depends on η."""
    return Truncations(matrices, soft)


def box_spectra(matrices: BoxMatrices, eta: float, truncations: Iterable[int]) -> list[BoxSpectrum]:
    """Return the spectrum at each of these Δmax, with every level of the elastic window converged."""
    solver = _kept_solver(matrices.lightcone, matrices.soft)
    stable_masses = table.point(eta).mass
    vev = sigma_vev(eta)
    xi = tuned_xi(matrices.lightcone, eta, vev, stable_masses.at(0))
    top_of_window = stable_masses.value[:2].sum()
    return [solver.spectrum(delta_max, eta, vev, xi, top_of_window) for delta_max in truncations]
