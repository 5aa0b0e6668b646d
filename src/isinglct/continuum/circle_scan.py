"""Above Tc: the elastic window from the equal-time levels on circles of several lengths L.

Two lightest particles of momenta ±p = ±m1 tan φ obey pL/2 + δ = nπ. That is the condition of the box with
another free term and no wall, so the same fit gives δ, the densities and the resonances.
"""

from dataclasses import dataclass, replace

import numpy as np

from isinglct.arrays import Floats
from isinglct.continuum.box import BoxLevels, Window, u_of
from isinglct.continuum.box_tuning import TUNED
from isinglct.continuum.condition import Condition, smooth_terms
from isinglct.continuum.density import DensityCurve
from isinglct.continuum.fit import fit_levels
from isinglct.continuum.poles import Resonance
from isinglct.continuum.scattering import DENSITIES, Scattering
from isinglct.equal_time import circle_tuning
from isinglct.equal_time.circle_phase import meson_shift
from isinglct.equal_time.cutoff_series import CircleLevels, cutoffs_from
from isinglct.numerics.estimate import Estimate
from isinglct.whole_line import table

CUTOFF, _LOWEST_CUTOFF = 36, 20
# A narrow resonance needs the longest of these circles, and beyond them the cutoff's error grows.
_CIRCLES, _LONGEST_OVER_SHORTEST = 7, 26 / 18
# Beyond this η, δ + π/2 is under 1e-4 and falls like h², and each density follows its power of η.
_LARGEST_SOLVED_ETA, _FREE_POWERS = 30.0, (2.0, -11 / 2, 0.0)
# The share by which the field still moves an amplitude there.
_FIELD_EFFECT = 1e-4
# The resonance of the window is the meson that is particle 4 at η = 0.
_RESONANCE_LEVEL = 4
# A level whose phase lies so far above that of all lower ones is within a resonance's step of π, or past it.
_PART_OF_A_STEP = np.pi / 4


@dataclass(frozen=True, eq=False)
class ScannedLevels(BoxLevels):
    """Each level is at an infinite cutoff, and has its own errors. `delta_max` holds the cutoff."""

    lengths: Floats
    mass_errors: Floats
    weight_errors: Floats

    @property
    def walls(self) -> Floats:
        """m1·L/2, which takes the place of N."""
        return self.window.lightest * self.lengths / 2

    def weight(self, operator: int) -> Estimate:
        return Estimate(self.weights[:, operator], self.weight_errors[:, operator])

    def amplitude_drifts(self, operator: int) -> Floats:
        """The cutoff's errors have a common cause."""
        weights, errors = self.weight(operator)
        return np.full((len(weights), 1), np.median(errors / weights) / 2)

    def amplitude_noises(self) -> tuple[Floats, Floats]:
        return np.full(len(self.masses), TUNED.amplitude_noise), _shifts(self)


class CircleCondition(Condition):
    levels: ScannedLevels

    def _free(self, angles: Floats) -> Floats:
        return self.levels.walls * np.tan(angles)

    def _parts(self, angles: Floats) -> list[Floats]:
        """The cutoff's errors have a common cause, and so get a term in the wall's place."""
        common = self.angle_errors() * self.levels.walls / np.cos(self.angles) ** 2
        return [smooth_terms(self.levels.window, angles), common[:, None], np.zeros((len(angles), 0))]

    def _drifts(self) -> tuple[Floats, Floats]:
        shifts, lengths = _shifts(self.levels), self.levels.lengths
        return np.column_stack([shifts, shifts * (lengths - lengths.min())]), shifts[:, None]

    def noises(self, by_mass: Floats) -> list[Floats]:
        of_mesons = np.linalg.norm(by_mass[1:], axis=0) * TUNED.shift_noise * _shifts(self.levels)
        return [
            np.full(len(of_mesons), TUNED.phase_noise),
            TUNED.closed_noise * self.levels.closed_tails,
            of_mesons,
        ]

    def angle_errors(self) -> Floats:
        return self.levels.mass_errors / (self.levels.masses * np.tan(self.angles))

    def first_b(self, beta: float) -> tuple[float, float]:
        """Above Tc the mirror image is a level that has left the spectrum, and may lie at the threshold.

        It adds arctan(u/β′) to δ, and each stable level takes such a term away. The lowest level shows β′.
        """
        window, lowest = self.levels.window, self.angles.argmin()
        u, stable = u_of(self.angles[lowest]), table.point(window.eta).mass.value
        phase = np.pi * (self.levels.below[lowest] - len(stable)) - self._free(self.angles)[lowest]
        added = phase + np.pi / 2 + np.arctan2(u, window.depth(stable)).sum()
        return -beta / 2, (u / np.tan(np.clip(added, np.arctan(u), np.pi / 2)) - beta) / 2


def _shifts(levels: ScannedLevels) -> Floats:
    """The share by which a circle may move a meson's m². Far above Tc there is no meson."""
    window = levels.window
    is_meson = window.eta < circle_tuning.TUNED.one_particle_eta
    return is_meson * 2 * meson_shift(window.eta, levels.lengths, window.vev, window.top) / window.top


def scan_circles(eta: float, cutoff: int = CUTOFF) -> Scattering:
    if eta > _LARGEST_SOLVED_ETA:
        return _nearly_free(scan_circles(_LARGEST_SOLVED_ETA, cutoff), eta)
    window, stable = Window.at(eta), table.point(eta)
    levels = _scanned(window, len(stable), cutoff)
    fit = fit_levels(levels, len(stable), stable.mass.at(-1), _rough_masses(levels), CircleCondition)
    result = Scattering.of(fit, stable.mass.value)
    rows = [row._replace(level=_RESONANCE_LEVEL) for row in result.resonances]
    # Below the resonance, a level has left the spectrum. Far above Tc, that level is all there is to list.
    virtual = _virtual_level(result)
    is_listed = virtual.level < _RESONANCE_LEVEL and (rows or "unmeasured" not in virtual.flag)
    return replace(result, resonances=(virtual, *rows) if is_listed else tuple(rows))


def _scanned(window: Window, stable_count: int, cutoff: int) -> ScannedLevels:
    eta, lightest, tuned = window.eta, window.lightest, circle_tuning.TUNED
    shortest = tuned.mass_times_small_volume / lightest
    shortest = max(shortest, tuned.least_volume) if eta < tuned.one_particle_eta else shortest
    cutoffs, rows = cutoffs_from(_LOWEST_CUTOFF, cutoff), []
    for length in np.geomspace(shortest, _LONGEST_OVER_SHORTEST * shortest, _CIRCLES).tolist():
        # δ stays above −3π/2 and one resonance may add π, so no more levels lie in the window.
        count = stable_count + int(lightest * np.tan(window.angle(window.top)) * length / (2 * np.pi)) + 2
        circle = CircleLevels.solve(eta, length, cutoffs, count)
        for level in range(stable_count, count):
            if (found := circle.above_threshold(level)) is None:
                continue
            excess, (theta, sigma, mass_term) = found
            # Near Tc the sum of the two parts of Θ is known better than Θ itself.
            field_term = sigma.times(15 * np.pi / 4)
            summed = Estimate(field_term.value + mass_term.value, np.hypot(field_term.error, mass_term.error))
            theta = min(theta, summed, key=lambda each: each.error)
            if 2 * excess.error < excess.value < window.top - 2 * lightest:
                weights = [each.squared() for each in (theta, sigma, mass_term.times(1 / eta))]
                (values, errors), mass = np.transpose(weights), 2 * lightest + excess.value
                rows.append((cutoff, level, mass, values, length, excess.error, errors))
    return ScannedLevels(window, *map(np.array, zip(*rows, strict=True)))


def _rough_masses(levels: ScannedLevels) -> Floats:
    """That of the resonance, if there is one: where the phase turns upwards."""
    order = np.argsort(levels.masses)
    phases = np.pi * levels.below - levels.walls * np.tan(levels.angles)
    masses, phases = levels.masses[order], phases[order]
    rise = phases - np.minimum.accumulate(phases)
    if rise.max() < _PART_OF_A_STEP:
        return np.zeros(0)
    # The longest circles move it least.
    inside = (rise > _PART_OF_A_STEP) & (rise < np.pi - _PART_OF_A_STEP)
    if inside.any():
        return masses[inside][[levels.lengths[order][inside].argmax()]]
    return np.array([masses[np.argmax(rise > _PART_OF_A_STEP) + np.array([-1, 0])].mean()])


def _virtual_level(result: Scattering) -> Resonance:
    """The mirror image of the heaviest stable level, at u = −iβ′ with β′ = β + 2b. Its width is exactly 0."""
    window, phase = result.window, result.phase
    beta = window.depth(result.stable_masses[-1])
    # At β′ = 1 the mass turns back, and the smooth part of δ can take this term's place.
    mirror, *ends = beta + 2 * (phase.b[0] + 2 * phase.b_error[0] * np.array([0, -1, 1]))
    mass, *others = window.mass_at(-(np.clip([mirror, *ends], 0, 1) ** 2))
    is_lost = ends[1] > TUNED.smooth_poles[1]
    reach = 2 * window.lightest - window.mass_at(-1.0) if is_lost else abs(np.array(others) - mass).max()
    flag = "virtual+unmeasured" if is_lost else "virtual"
    return Resonance(len(result.stable_masses) + 1, float(mass), float(reach / 2), 0.0, 0.0, flag)


def _nearly_free(solved: Scattering, eta: float) -> Scattering:
    densities = {}
    for name, power in zip(DENSITIES, _FREE_POWERS, strict=True):
        curve, factor = getattr(solved, name), (eta / solved.eta) ** (power / 2)
        root = np.column_stack([curve.root, _FIELD_EFFECT * curve.mean])
        densities[name] = DensityCurve(factor * curve.mean, factor * root)
    phase = replace(solved.phase, strength=(solved.eta / eta) ** (15 / 4))
    return Scattering(Window.at(eta), table.point(eta).mass.value, (), phase, **densities)
