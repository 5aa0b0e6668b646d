"""This module picks the resonances out of the absorber's lines, and gives them their bars and flags."""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import linear_sum_assignment

from isinglct.arrays import Floats, Ints
from isinglct.continuum.absorber.absorber_tuning import TUNED
from isinglct.continuum.absorber.lines import Lines, mass_drift
from isinglct.continuum.resonance import Resonance, ResonanceFlag
from isinglct.continuum.verified import REACH
from isinglct.continuum.window import Window
from isinglct.numerics.estimate import Estimate
from isinglct.numerics.series import constant_term

# These are guesses for the scatter of a pole between the set-ups, over its mass. They span all that can be
# told, so the fit cannot fail: a poor one gives a wide bar.
_SCATTERS = np.geomspace(1e-6, 0.1, 11)
# A line with one of these flags only tiles the continuum, so its width means nothing.
_DOUBTS = {ResonanceFlag.THRESHOLD_BUMP, ResonanceFlag.UNMEASURED}


def resonances(
    setups: Sequence[Lines], window: Window, stable_masses: Floats, mesons: range
) -> tuple[Resonance, ...]:
    """Return the resonance of each of these mesons that is unstable and within the reach.

    The mesons are counted from 0. The best of the `setups` comes first.
    """
    best = setups[0]
    thresholds = np.append(np.add.outer(stable_masses, stable_masses), 3 * stable_masses[0])
    rows = []
    for meson, line in zip(mesons, _lines_of_mesons(best, mesons), strict=True):
        level = meson + 1
        mass, width = _mass_and_width(setups, best.poles[line])
        is_listed = level > len(stable_masses) and mass.value < REACH * window.lightest
        if not is_listed:
            continue
        heights = mass.value - thresholds
        flags = set()
        if abs(heights).min() < width.value + 2 * mass.error:
            flags.add(ResonanceFlag.NEAR_THRESHOLD)
        if mass.value > window.top:
            flags.add(ResonanceFlag.INELASTIC)
        is_mostly_a_pair = best.meson_weights[meson, line] < 1 / 2
        is_just_above = np.any((heights > -mass.error) & (heights < width.value + mass.error))
        if is_mostly_a_pair and is_just_above:
            flags.add(ResonanceFlag.THRESHOLD_BUMP)
        if abs(best.shares[line]) > TUNED.largest_share:
            flags.add(ResonanceFlag.UNMEASURED)
        rows.append(_resonance(level, mass, width, flags))
    while rows and _is_drowned(rows[-1]):
        rows.pop()
    return tuple(rows)


def _lines_of_mesons(lines: Lines, mesons: range) -> Ints:
    """Return the indices of the lines that hold most of these mesons and least of the absorber, by mass."""
    scores = lines.meson_weights[mesons] / (abs(lines.shares) + TUNED.largest_share / 2)
    _, chosen = linear_sum_assignment(np.log(scores), maximize=True)
    return chosen[lines.poles[chosen].real.argsort()]


def _resonance(level: int, mass: Estimate, width: Estimate, flags: set[ResonanceFlag]) -> Resonance:
    """Return the row of one line. If the line is in doubt, its bars span its whole width."""
    if flags.isdisjoint(_DOUBTS):
        return Resonance.measured(level, mass, width, flags)
    extent = max(width.value, width.error)
    return Resonance(level, mass.value, max(mass.error, extent / 2), width.value, extent, frozenset(flags))


def _is_drowned(row: Resonance) -> bool:
    """Return whether a line above the window is lost in the continuum. A bump is a true peak, and is not."""
    is_lost = {ResonanceFlag.INELASTIC, ResonanceFlag.UNMEASURED} <= row.flags
    return is_lost and ResonanceFlag.THRESHOLD_BUMP not in row.flags


def _mass_and_width(setups: Sequence[Lines], pole: complex) -> tuple[Estimate, Estimate]:
    """Return M and Γ at Δmax = ∞ and W = 0, from the line of each set-up that is nearest to this pole."""
    nearest = [abs(lines.poles - pole).argmin() for lines in setups]
    poles = np.array([lines.poles[line] for lines, line in zip(setups, nearest, strict=True)])
    absorbers_effect = abs(poles[0] - np.sqrt(setups[0].squares[nearest[0]]))
    drift = pole.real * mass_drift(np.array([lines.delta_max for lines in setups]))
    noise = np.broadcast_to(pole.real * _SCATTERS[None, :, None], (1, len(_SCATTERS), len(setups)))

    def limit(values: Floats, drift: Floats) -> Estimate:
        # The fit wants the best set-up last.
        fit = constant_term(values[::-1], pole.real, drift[None, None, ::-1], noise)
        # What is left of the absorber's effect may be as large as what was removed, in all set-ups alike.
        largest_correction = max(absorbers_effect, abs(fit.value - values[0]))
        error = np.hypot(fit.error, largest_correction)
        return Estimate(float(fit.value), TUNED.bar_factor * float(error))

    mass = limit(poles.real, drift)
    # A width gets the same relative drift as the mass. It moves more than that, which the scatter takes up.
    half_width = limit(-poles.imag, abs(pole.imag) / pole.real * drift)
    return mass, Estimate(2 * max(half_width.value, 0.0), 2 * half_width.error)
