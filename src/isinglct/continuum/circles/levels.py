"""This module solves several circles, and collects their levels in the elastic window for the fit."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from isinglct.arrays import Floats, Ints
from isinglct.continuum import fit_tuning
from isinglct.continuum.circles.scan_tuning import TUNED
from isinglct.continuum.levels import StableB, WindowLevels
from isinglct.continuum.window import Window, u_of
from isinglct.equal_time import circle_tuning
from isinglct.equal_time.circle_phase import meson_shift
from isinglct.equal_time.cutoff_series import CircleLevels, PairLevel, cutoffs_from
from isinglct.equal_time.solver import SIGMA_IN_THETA
from isinglct.numerics.estimate import Estimate
from isinglct.whole_line import table

_LOWEST_CUTOFF = 20
_CIRCLES = 7
# A narrow resonance needs the longest of the circles, and beyond it the cutoff's error grows.
_LONGEST_OVER_SHORTEST = 26 / 18


class _ScannedLevel(NamedTuple):
    """This is one level of one circle. `weights` are those of Θ, σ and ε."""

    length: float
    below: int
    mass: Estimate
    weights: Estimate


@dataclass(frozen=True, eq=False)
class ScannedLevels(WindowLevels):
    """These are the levels of several circles in the elastic window, each at an infinite cutoff.

    `lengths` has the L of each level. The errors of its mass and weights are those of the cutoff.
    """

    lengths: Floats
    mass_errors: Floats
    weight_errors: Floats

    @classmethod
    def solve(cls, window: Window, stable_count: int, cutoff: int) -> Self:
        """Solve each circle at the cutoffs up to this one, and return the levels that lie in the window."""
        cutoffs = cutoffs_from(_LOWEST_CUTOFF, cutoff)
        found: list[_ScannedLevel] = []
        for length in _lengths(window):
            found += _levels_on_circle(window, length, cutoffs, stable_count)
        return cls(
            window=window,
            below=np.array([level.below for level in found]),
            masses=np.array([level.mass.value for level in found]),
            weights=np.array([level.weights.value for level in found]),
            lengths=np.array([level.length for level in found]),
            mass_errors=np.array([level.mass.error for level in found]),
            weight_errors=np.array([level.weights.error for level in found]),
        )

    @property
    def sizes(self) -> Floats:
        """Return N = m1·L/2 for each level."""
        return self.window.lightest * self.lengths / 2

    def free_phase(self, angles: Floats) -> Floats:
        """Return pL/2 = N tan φ, which the condition has for two particles that do not interact."""
        return self.sizes * np.tan(angles)

    def boundary_terms(self, angles: Floats) -> tuple[Floats, Floats]:
        """Return one smooth term for the common cause of the cutoff's errors, and no oscillating term."""
        common = self.angle_errors() * self.sizes / np.cos(self.angles) ** 2
        return common[:, None], np.zeros((len(angles), 0))

    def meson_drifts(self) -> tuple[Floats, Floats]:
        """Return the shares [level, term] by which a circle may move a meson's m², and its width."""
        shifts = self._meson_shifts()
        other_rate = shifts * (self.lengths - self.lengths.min())
        return np.column_stack([shifts, other_rate]), shifts[:, None]

    def phase_noises(self, meson_masses: Floats, by_mass: Floats) -> list[Floats]:
        """Return three guesses of the scatter in the phase at each level, one for each source."""
        of_phase = np.full(len(self.masses), fit_tuning.TUNED.phase_noise)
        of_closed_channel = fit_tuning.TUNED.closed_noise * self.closed_tails
        of_resonances = np.linalg.norm(by_mass[1:], axis=0) * TUNED.shift_noise * self._meson_shifts()
        return [of_phase, of_closed_channel, of_resonances]

    def angle_errors(self) -> Floats:
        """Return the error that the cutoff leaves in each level's φ."""
        return self.mass_errors / (self.masses * np.tan(self.angles))

    def stable_b(self, beta: float) -> StableB:
        """Return the least b of the stable level at u = iβ, and a guess from the lowest level.

        Above Tc its mirror image, at u = −iβ′, is a level that has left the spectrum and may lie at the
        threshold. It adds arctan(u/β′) to δ, and each stable level takes such a term away.
        """
        stable_masses = table.point(self.window.eta).mass.value
        lowest = self.angles.argmin()
        u = u_of(self.angles[lowest])
        phase = np.pi * (self.below[lowest] - len(stable_masses)) - self.free_phase(self.angles)[lowest]
        of_mirror = phase + np.pi / 2 + np.arctan2(u, self.window.depth(stable_masses)).sum()
        mirror_depth = u / np.tan(np.clip(of_mirror, np.arctan(u), np.pi / 2))
        return StableB(least=-beta / 2, guess=(mirror_depth - beta) / 2)

    def weight(self, operator: int) -> Estimate:
        """Return each level's spectral weight for this operator, with the error that the cutoff leaves."""
        return Estimate(self.weights[:, operator], self.weight_errors[:, operator])

    def amplitude_drifts(self, operator: int) -> Floats:
        """Return one share [level, 1] by which the cutoff may move all amplitudes of an operator together."""
        weights, errors = self.weight(operator)
        return np.full((len(weights), 1), np.median(errors / weights) / 2)

    def amplitude_noises(self) -> tuple[Floats, Floats]:
        """Return the relative scatter of any amplitude, and that from a meson which fills the circle."""
        return np.full(len(self.masses), fit_tuning.TUNED.amplitude_noise), self._meson_shifts()

    def _meson_shifts(self) -> Floats:
        """Return the share by which each level's circle may move a meson's m²."""
        window = self.window
        if window.eta >= circle_tuning.TUNED.one_particle_eta:
            # Far above Tc there is no meson.
            return np.zeros(len(self.lengths))
        return 2 * meson_shift(window.eta, self.lengths, window.vev, window.top) / window.top


def _lengths(window: Window) -> list[float]:
    """Return the ascending lengths of the circles that are solved."""
    tuned = circle_tuning.TUNED
    shortest = tuned.mass_times_small_volume / window.lightest
    if window.eta < tuned.one_particle_eta:
        shortest = max(shortest, tuned.least_volume)
    return np.geomspace(shortest, _LONGEST_OVER_SHORTEST * shortest, _CIRCLES).tolist()


def _levels_on_circle(
    window: Window, length: float, cutoffs: Ints, stable_count: int
) -> Iterator[_ScannedLevel]:
    """Solve one circle, and yield its levels that lie in the window and follow a series in the cutoff."""
    threshold = 2 * window.lightest
    highest_momentum = window.lightest * np.tan(window.angle(window.top))
    # δ stays above −3π/2 and one resonance may add π, so no more levels lie in the window.
    count = stable_count + int(highest_momentum * length / (2 * np.pi)) + 2
    circle = CircleLevels.solve(window.eta, length, cutoffs, count)
    for index in range(stable_count, count):
        level = circle.above_threshold(index)
        if level is None:
            continue
        excess = level.excess
        if 2 * excess.error < excess.value < window.top - threshold:
            mass = Estimate(threshold + excess.value, excess.error)
            yield _ScannedLevel(length, index, mass, _spectral_weights(level, window.eta))


def _spectral_weights(level: PairLevel, eta: float) -> Estimate:
    """Return |⟨0|O|level⟩|² for Θ, σ and ε."""
    # Near Tc the sum of the two parts of Θ is known better than Θ itself.
    field_term = level.sigma.times(SIGMA_IN_THETA)
    mass_term = level.mass_term
    summed = Estimate(field_term.value + mass_term.value, np.hypot(field_term.error, mass_term.error))
    theta = summed if summed.error < level.theta.error else level.theta
    epsilon = mass_term.times(1 / eta)
    return Estimate.joined(amplitude.squared() for amplitude in (theta, level.sigma, epsilon))
