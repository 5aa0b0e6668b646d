"""M² with the regulator that knows the other fermions, and its low spectrum at one truncation.

The solver is block Lanczos on (M²)⁻¹, started from all two-fermion states. That finds the lowest few dozen
levels, and its other vectors span what the mesons decay into, which is all that the absorber needs.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from scipy.linalg import LinAlgError, cho_factor, cho_solve, eigh

from isinglct.arrays import Floats
from isinglct.continuum.cutoff import tuned_xi
from isinglct.continuum.soft_fermion import SoftFermion
from isinglct.errors import CollapseError, ConvergenceError, InputError
from isinglct.lightcone.eigenstates import Eigenstates
from isinglct.lightcone.fermion_blocks import fermion_groups
from isinglct.lightcone.matrices import Matrices, log_cutoff, mass_blocks
from isinglct.limits import OPERATORS
from isinglct.observables.amplitudes import amplitudes
from isinglct.vacuum.magnetization import sigma_vev
from isinglct.whole_line import table

# Of ‖m² (M²)⁻¹u − u‖. It leaves masses good to 1e-8 and weights to 1e-4, far below the truncation's errors.
_RESIDUAL = 3e-4
# The first is what most truncations need, and none has needed half of the second.
_FEWEST_STEPS, _MOST_STEPS = 12, 40
# Up to this many states, a full diagonalization is the faster.
_LARGEST_DENSE = 700
# BᵀB differs from mass_log by 1e-10 through rounding, and by order one if the bases differ.
_LARGEST_MISMATCH = 1e-6


class BoxSpectrum(NamedTuple):
    """One truncation's levels, ascending, in units h = 1. Only those that were asked for have converged.

    `amplitudes[operator, level]` is ⟨0|O|level⟩ for Θ, σ and ε. `meson_parts[meson, level]` is the overlap
    with an eigenstate of two fermions alone. `vectors[state, level]` is in order of fermion number.
    """

    delta_max: int
    masses: Floats
    amplitudes: Floats
    meson_parts: Floats
    vectors: Floats

    def below(self, mass: float) -> "BoxSpectrum":
        """All that the fit of the elastic window needs."""
        low = self.masses < mass
        parts = self.masses[low], self.amplitudes[:, low], self.meson_parts[:, low], self.vectors[:0, low]
        return BoxSpectrum(self.delta_max, *parts)


class Truncations:
    """The matrices in order of fermion number, in which the mass term is block diagonal."""

    def __init__(self, matrices: Matrices, soft: SoftFermion) -> None:
        self._soft = soft = soft.truncate(matrices.delta_max)
        self._sigma, self._groups = matrices.sigma, fermion_groups(matrices.delta_max)
        self._finite, self._log = (part.blocks for part in mass_blocks(matrices))
        for number, block in soft.blocks.items():
            if not abs(block.T @ block.sum(axis=1) - self._log[number].sum(axis=1)).max() < _LARGEST_MISMATCH:
                raise InputError("the soft-fermion matrix is of another basis: build both from the same one")
        self._regulated: dict[int, dict[int, Floats]] = {}

    def mass_squared(self, delta_max: int, eta: float, vev: float, xi: float) -> tuple[Floats, Floats]:
        """M²/⟨σ⟩, and the row of sigma that belongs to T."""
        if delta_max not in self._regulated:
            soft = self._soft.truncate(delta_max)
            self._regulated[delta_max] = {
                number: soft.spectator_term(number) + self._finite[number][: block.shape[1], : block.shape[1]]
                for number, block in soft.blocks.items()
            }
        finite = self._regulated[delta_max]
        order = np.concatenate([self._groups[number][: len(block)] for number, block in finite.items()])
        operator = np.empty((len(order), len(order)))
        for row, index in zip(operator, order, strict=True):
            self._sigma[index].take(order, out=row, mode="clip")
        start = 0
        for number, block in finite.items():
            size = len(block)
            place = operator[start : start + size, start : start + size]
            place += eta**2 / vev * (block + log_cutoff(delta_max, xi) * self._log[number][:size, :size])
            start += size
        return operator, self._sigma[0, order]

    def spectrum(self, delta_max: int, eta: float, vev: float, xi: float, heaviest: float) -> BoxSpectrum:
        """With every level up to the mass `heaviest` converged."""
        operator, sigma_row = self.mass_squared(delta_max, eta, vev, xi)
        pairs = delta_max // 2
        mesons = np.linalg.eigh(operator[:pairs, :pairs])[1].T
        if len(operator) <= _LARGEST_DENSE:
            values, vectors = eigh(operator, overwrite_a=True, check_finite=False, driver="evd")
            if values[0] <= 0:
                raise CollapseError
        else:
            values, mixtures, rows = _lanczos(operator, pairs, heaviest**2 / vev)
            vectors = rows.T @ mixtures
        of_mass_term = (part[2][0, :pairs] @ vectors[:pairs] for part in (self._finite, self._log))
        overlaps = np.array([vectors[0], sigma_row @ vectors, *of_mass_term])
        states = Eigenstates(np.sqrt(vev * values), overlaps, vectors)
        created = np.array([amplitudes(name, states, eta, vev, xi, delta_max) for name in OPERATORS])
        return BoxSpectrum(delta_max, states.masses, created, mesons @ vectors[:pairs], vectors)


def _lanczos(operator: Floats, width: int, highest: float) -> tuple[Floats, Floats, Floats]:
    """The Ritz values, their vectors as columns of mixtures, and the rows that are mixed."""
    try:
        factor = cho_factor(operator.T, lower=True, overwrite_a=True, check_finite=False)
    except LinAlgError:
        raise CollapseError from None
    rows, projected = np.zeros((_MOST_STEPS * width, len(operator))), np.zeros((_MOST_STEPS * width,) * 2)
    rows[:width, :width] = np.eye(width)
    for step in range(1, _MOST_STEPS):
        size, last = step * width, slice((step - 1) * width, step * width)
        known, new = rows[:size], cho_solve(factor, rows[last].T, check_finite=False).T
        projected[last, :size] = new @ known.T
        new -= projected[last, :size] @ known
        if step >= _FEWEST_STEPS:
            inverses, mixtures = (part[..., ::-1] for part in np.linalg.eigh(projected[:size, :size], "L"))
            # Ritz values only fall, so the first level beyond the wanted ones must have settled too.
            wanted = np.sum(inverses > 1 / highest) + 1
            residuals = np.linalg.norm(mixtures[last, :wanted].T @ new, axis=1) / inverses[:wanted]
            if residuals.max() < _RESIDUAL:
                return 1 / inverses, mixtures, known
        # The block is nearly singular, so its orthonormal form must be cleaned once more.
        new = np.linalg.qr(new.T)[0].T
        rows[size : size + width] = np.linalg.qr((new - new @ known.T @ known).T)[0].T
    raise ConvergenceError("the levels above the threshold did not converge: use another delta_max")


def box_spectra(matrices: Matrices, soft: SoftFermion, eta: float, sizes: Iterable[int]) -> list[BoxSpectrum]:
    """At each of these truncations, with every level of the elastic window converged."""
    # Nothing in the solver depends on η.
    if (key := ("continuum", matrices.delta_max)) not in matrices.derived:
        matrices.derived[key] = Truncations(matrices, soft)
    solver, stable, vev = matrices.derived[key], table.point(eta).mass, sigma_vev(eta)
    xi, top = tuned_xi(matrices, eta, vev, stable.at(0)), stable.value[:2].sum()
    return [solver.spectrum(size, eta, vev, xi, top) for size in sizes]
