"""This module collects the levels that the truncations have in the elastic window, for the fit."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from isinglct.arrays import Floats, Ints
from isinglct.continuum import fit_tuning
from isinglct.continuum.box.boundary import (
    mass_drift_terms,
    ripple_terms,
    smooth_boundary_terms,
    soft_factors,
)
from isinglct.continuum.box.box_tuning import TUNED
from isinglct.continuum.box_spectra import BoxSpectrum
from isinglct.continuum.levels import StableB, WindowLevels
from isinglct.continuum.window import Window
from isinglct.numerics.estimate import Estimate
from isinglct.observables.resolution import airy_tail

# The guesses of noise are stated at this N.
_REFERENCE_SIZE = 40.0


@dataclass(frozen=True, eq=False)
class BoxLevels(WindowLevels):
    """These are the levels of several truncations in the elastic window. `delta_max` is that of each one."""

    delta_max: Ints

    @classmethod
    def collect(cls, window: Window, spectra: Sequence[BoxSpectrum], stable_count: int) -> Self:
        """Return the levels of all these truncations that lie in the window and can be trusted."""
        below = []
        masses = []
        weights = []
        delta_max = []
        for spectrum in spectra:
            used = _usable_levels(window, spectrum, stable_count)
            below.append(used)
            masses.append(spectrum.masses[used])
            weights.append(spectrum.amplitudes[:, used].T ** 2)
            delta_max.append(np.full(len(used), spectrum.delta_max))
        return cls(
            window=window,
            below=np.concatenate(below),
            masses=np.concatenate(masses),
            weights=np.concatenate(weights),
            delta_max=np.concatenate(delta_max),
        )

    @property
    def sizes(self) -> Floats:
        """Return N = Δmax + ½ for each level."""
        return self.delta_max.astype(float) + 0.5

    @property
    def raw_phases(self) -> Floats:
        """Return δ − w at each level as the condition gives it, plus π for each stable level."""
        return (self.below + 0.5) * np.pi - self.sizes * self.angles

    def free_phase(self, angles: Floats) -> Floats:
        """Return Nφ − π/2, the left side of the condition for two particles that do not interact."""
        return self.sizes * angles - np.pi / 2

    def boundary_terms(self, angles: Floats) -> tuple[Floats, Floats]:
        """Return the terms [level, term] of −w: the smooth ones, and those that oscillate."""
        # Up to a common sign, this is the sign of the wave function at the boundary.
        parities = np.where(self.below % 2 == 1, -1.0, 1.0)
        smooth = smooth_boundary_terms(self.window, angles, self.sizes)
        ripples = ripple_terms(angles, self.sizes, parities)
        return -smooth, -ripples

    def meson_drifts(self) -> tuple[Floats, Floats]:
        """Return the series in 1/N of the relative error of a meson's m², and the one term of its width."""
        of_width = TUNED.width_drift / self.sizes[:, None] ** 2
        return mass_drift_terms(self.window, self.sizes), of_width

    def phase_noises(self, meson_masses: Floats, by_mass: Floats) -> list[Floats]:
        """Return four guesses of the scatter in the phase at each level, one for each source."""
        smallness = _REFERENCE_SIZE / self.sizes
        tails = self._airy_tails(meson_masses[:, None])
        of_phase = fit_tuning.TUNED.phase_noise * smallness**TUNED.phase_noise_power
        of_closed_channel = fit_tuning.TUNED.closed_noise * self.closed_tails
        of_unresolved_mesons = TUNED.unresolved_noise * np.linalg.norm(by_mass * tails, axis=0)
        of_mesons = TUNED.mass_noise * smallness**TUNED.mass_noise_power * np.linalg.norm(by_mass, axis=0)
        return [of_phase, of_closed_channel, of_unresolved_mesons, of_mesons]

    def angle_errors(self) -> Floats:
        """Return zeros, since a level of a truncation is an exact eigenvalue."""
        return np.zeros(len(self.masses))

    def stable_b(self, beta: float) -> StableB:
        """Return zero as the least b of the stable level and as its guess, whatever its depth β."""
        return StableB(least=0.0, guess=0.0)

    def weight(self, operator: int) -> Estimate:
        """Return each level's spectral weight for this operator, with no error of its own."""
        return Estimate(self.weights[:, operator], np.zeros(len(self.masses)))

    def amplitude_drifts(self, operator: int) -> Floats:
        """Return the shares [level, term] by which the truncation may move any operator's amplitude."""
        leading = TUNED.amplitude_drift / self.sizes**2
        next_order = leading * TUNED.boundary_scale / self.sizes
        of_soft_fermion = leading * soft_factors(self.window, self.sizes)
        return np.transpose([leading, next_order, of_soft_fermion])

    def amplitude_noises(self) -> tuple[Floats, Floats]:
        """Return the relative scatter of any amplitude, and that of one which the basis barely holds."""
        scatter = fit_tuning.TUNED.amplitude_noise * (_REFERENCE_SIZE / self.sizes) ** 2
        unresolved = TUNED.unresolved_amplitude_noise * self._airy_tails(self.masses)
        return scatter, unresolved

    def _airy_tails(self, masses: Floats) -> Floats:
        """Return the size, at each level's Δmax, of the wave function of two quarks with these masses."""
        return airy_tail(self.window.resolution(masses, self.delta_max))


def _usable_levels(window: Window, spectrum: BoxSpectrum, stable_count: int) -> Ints:
    """Return the indices of one truncation's levels that lie in the window and that it resolves."""
    lowest = window.mass_of_angle(TUNED.least_wave / spectrum.delta_max)
    inside = np.flatnonzero((spectrum.masses > lowest) & (spectrum.masses < window.top))
    # The truncation may lift a stable level into the window.
    inside = inside[inside >= stable_count]
    is_resolved = window.resolution(spectrum.masses[inside], spectrum.delta_max) > TUNED.least_resolution
    return inside[is_resolved]
