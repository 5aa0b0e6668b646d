"""This module solves one η with the circles: from the equal-time levels to the results of the window."""

from dataclasses import replace

import numpy as np

from isinglct.arrays import Floats
from isinglct.continuum import fit_tuning
from isinglct.continuum.circles.levels import ScannedLevels
from isinglct.continuum.density import DensityCurve
from isinglct.continuum.fit import fit_levels
from isinglct.continuum.resonance import Resonance, ResonanceFlag
from isinglct.continuum.scattering import Scattering
from isinglct.continuum.window import Window
from isinglct.whole_line import table

CUTOFF = 36
# Beyond this η, δ + π/2 is under 1e-4 and falls like h², and each density follows its power of η.
_LARGEST_SOLVED_ETA = 30.0
_FREE_POWERS = {"rho_theta": 2.0, "rho_sigma": -11 / 2, "rho_epsilon": 0.0}
# The field still moves an amplitude by this share there.
_FIELD_EFFECT = 1e-4
# The resonance of the window is the meson that is particle 4 at η = 0.
_RESONANCE_LEVEL = 4
# A level whose phase lies so far above that of all lower ones is within a resonance's step of π, or past it.
_PART_OF_A_STEP = np.pi / 4


def solve_circles(eta: float, cutoff: int = CUTOFF) -> Scattering:
    """Return the phase shift, the densities and the resonances of the elastic window, for η > 0.

    `cutoff` is the highest equal-time cutoff from which each level is extrapolated.
    """
    if eta > _LARGEST_SOLVED_ETA:
        return _nearly_free(solve_circles(_LARGEST_SOLVED_ETA, cutoff), eta)
    stable = table.point(eta)
    levels = ScannedLevels.solve(Window.at(eta), len(stable), cutoff)
    fit = fit_levels(levels, len(stable), stable.mass.at(-1), _rough_masses(levels))
    result = Scattering.of(fit, stable.mass.value)
    rows = [row._replace(level=_RESONANCE_LEVEL) for row in result.resonances]
    # Below the resonance, a level has left the spectrum. Far above Tc, that level is all there is to list.
    virtual = _virtual_level(result)
    is_measured = ResonanceFlag.UNMEASURED not in virtual.flags
    if virtual.level < _RESONANCE_LEVEL and (rows or is_measured):
        rows.insert(0, virtual)
    return replace(result, resonances=tuple(rows))


def _rough_masses(levels: ScannedLevels) -> Floats:
    """Return the mass at which the phase turns upwards, which marks a resonance. It is empty if none does."""
    order = np.argsort(levels.masses)
    masses = levels.masses[order]
    phases = (np.pi * levels.below - levels.free_phase(levels.angles))[order]
    rise = phases - np.minimum.accumulate(phases)
    if rise.max() < _PART_OF_A_STEP:
        return np.zeros(0)
    is_within_step = (rise > _PART_OF_A_STEP) & (rise < np.pi - _PART_OF_A_STEP)
    if is_within_step.any():
        # The longest circle moves the resonance least.
        longest = levels.lengths[order][is_within_step].argmax()
        return np.array([masses[is_within_step][longest]])
    first_past = np.argmax(rise > _PART_OF_A_STEP)
    return np.array([(masses[first_past - 1] + masses[first_past]) / 2])


def _virtual_level(result: Scattering) -> Resonance:
    """Return the mirror image of the heaviest stable level, which lies at u = −iβ′ with β′ = β + 2b.

    Its width is exactly 0.
    """
    window = result.window
    beta = window.depth(result.stable_masses[-1])
    # These are the best b, and the values two bars below and above it.
    b = result.phase.b[0] + 2 * result.phase.b_error[0] * np.array([0, -1, 1])
    depths = beta + 2 * b
    # At β′ = 1 the mass turns back.
    masses = window.mass_of_u_squared(-(np.clip(depths, 0, 1) ** 2))
    flags = {ResonanceFlag.VIRTUAL}
    if depths.max() > fit_tuning.TUNED.smooth_poles[1]:
        # So far from the threshold, the smooth part of δ can take this term's place.
        flags.add(ResonanceFlag.UNMEASURED)
        two_bars = 2 * window.lightest - window.mass_of_u_squared(-1.0)
    else:
        two_bars = abs(masses[1:] - masses[0]).max()
    level = len(result.stable_masses) + 1
    return Resonance(level, float(masses[0]), float(two_bars / 2), 0.0, 0.0, frozenset(flags))


def _nearly_free(solved: Scattering, eta: float) -> Scattering:
    """Return the results at a larger η than the `solved` one, by the powers of the free fermion."""
    densities = {}
    for name, power in _FREE_POWERS.items():
        curve = getattr(solved, name)
        # A curve holds the amplitude, whose square is the density.
        factor = (eta / solved.eta) ** (power / 2)
        root = np.column_stack([curve.root, _FIELD_EFFECT * curve.mean])
        densities[name] = DensityCurve(factor * curve.mean, factor * root)
    phase = replace(solved.phase, strength=(solved.eta / eta) ** (15 / 4))
    return Scattering(Window.at(eta), table.point(eta).mass.value, (), phase, **densities)
