"""This module reads the elastic phase shift off the levels on one circle, as a reference for the lightcone.

Two lightest particles of momenta ±p on a circle of length L obey pL/2 + δ = nπ, where n = 0 for the first
level above 2·m1. That holds in both phases, up to terms that fall exponentially with L.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from isinglct.arrays import Floats, Ints, Numbers
from isinglct.equal_time.circle import Circle
from isinglct.equal_time.circle_tuning import TUNED
from isinglct.equal_time.cutoff_series import MASS_POWER, cutoff_terms, cutoffs_from
from isinglct.equal_time.davidson import lowest_states
from isinglct.errors import InputError
from isinglct.limits import EQUAL_TIME_PHASE_RANGES
from isinglct.numerics.estimate import Estimate
from isinglct.numerics.gaussian_fit import LARGEST_CHI2_EXCESS
from isinglct.numerics.series import constant_term

COLUMNS = "eta volume cutoff rapidity mu delta delta_error"
# A point with a wider bar lies in a resonance that the circle shifts, or near one, and is left out.
LARGEST_ERROR = 0.05

_LOWEST_CUTOFF = 16
_RESIDUAL = 5e-4
# The error of an energy is about the square of that residual.
_ENERGY_NOISE = 1e-6
# The levels in the window are counted at the lowest cutoff, among so many.
_COUNTED = 30
# So many more are solved for.
_SPARE = 2
# A circle longer by this share, at this cutoff, shows how steep δ is at each level.
_STRETCH = 0.01
_STRETCH_CUTOFF = 28
# Below Tc the false vacuum lies at 2⟨σ⟩L. It spoils the count of levels from this far below.
_FALSE_VACUUM_MARGIN = 1.0


class _RestLevels(NamedTuple):
    """This holds `masses[cutoff, level]`, and the vacuum's ⟨σ⟩ at the last cutoff."""

    masses: Floats
    vev: float


def phase_points(eta: float, volume: float, cutoff: int = 40) -> dict[str, Floats]:
    """Return the `COLUMNS` at an infinite cutoff, for each level of the elastic window on this circle.

    δ(0) = −π/2, and δ rises by π at each resonance. The bar holds the cutoff's error and the circle's.
    Where a level is only just stable or unstable, the circle may put it on the wrong side, and δ off by π.
    It raises InputError outside the verified ranges of its arguments.
    """
    _check_ranges(eta=eta, volume=volume, cutoff=cutoff)
    cutoffs = cutoffs_from(_LOWEST_CUTOFF, cutoff)
    rough = _solved(eta, volume, [_LOWEST_CUTOFF], _COUNTED).masses[0]
    count = int(np.sum(rough < _top_of_window(rough))) + _SPARE
    levels = _solved(eta, volume, cutoffs.tolist(), count)
    masses, errors = Estimate.joined(_limit(values, cutoffs, volume) for values in levels.masses.T)
    lightest = masses[0]
    top = _top_of_window(masses)
    if eta <= 0:
        top = min(top, 2 * levels.vev * volume - _FALSE_VACUUM_MARGIN)
    inside = np.flatnonzero((masses > 2 * lightest) & (masses < top))

    mu = masses[inside]
    p = np.sqrt(mu**2 / 4 - lightest**2)
    rapidity = 2 * np.arcsinh(p / lightest)
    delta = np.pi * np.arange(len(p)) - p * volume / 2

    slopes = _phase_slopes(eta, volume, count)[inside]
    p_errors = np.hypot(mu * errors[inside] / 4, lightest * errors[0]) / p
    # The level moves along its line pL/2 + δ = nπ, and so leaves the true curve by the sum of both slopes.
    from_cutoff = (volume / 2 + slopes) * p_errors
    # A meson's slope may hide behind that of the smooth part, which is of order 1.
    from_circle = (slopes + 1) * _circle_errors(eta, volume, levels.vev, masses, mu)
    error = np.hypot(from_cutoff, from_circle)

    columns = np.broadcast_arrays(eta, volume, cutoffs[-1], rapidity, mu, delta, error)
    is_kept = error < LARGEST_ERROR
    return {name: column[is_kept] for name, column in zip(COLUMNS.split(), columns, strict=True)}


def meson_shift(eta: float, volume: Numbers, vev: float, mass: Numbers) -> Numbers:
    """Return about how far a circle moves the mass of a meson, whose string may reach around it."""
    tension = 2 * vev
    longest_string = min(mass / tension, TUNED.longest_above_tc) if eta > 0 else (mass + 2 * eta) / tension
    return TUNED.shift_size * np.exp(-TUNED.shift_rate * (volume - longest_string))


def _check_ranges(**arguments: float) -> None:
    for name, value in arguments.items():
        lowest, highest = EQUAL_TIME_PHASE_RANGES[name]
        if not lowest <= value <= highest:
            fix = f"use {lowest:g} to {highest:g}"
            raise InputError(f"{name} = {value:g} is out of range for the equal-time phase: {fix}")


def _solved(eta: float, volume: float, cutoffs: Sequence[int], count: int) -> _RestLevels:
    """Return the `count` lowest masses at rest at each cutoff. The false vacuum may be among them."""
    depths = [cutoff // 2 for cutoff in cutoffs]
    solved = lowest_states(0, depths, eta > 0, Circle(abs(eta), volume), count + 1, _RESIDUAL)
    masses = np.array([rest.energies[1:] - rest.energies[0] for rest in solved])
    return _RestLevels(masses, solved[-1].sigma[0])


def _top_of_window(masses: Floats) -> float:
    """Return m1 + m2, or 3·m1 where there is no second particle."""
    return masses[0] + min(masses[1], 2 * masses[0])


def _limit(masses: Floats, cutoffs: Ints, volume: float) -> Estimate:
    """Return one level's mass at an infinite cutoff. Its bar is infinite if it follows no series."""
    energies = 2 * np.pi * (cutoffs + 1) / volume
    terms, noise = cutoff_terms(energies, MASS_POWER, is_heavier=True)
    fit = constant_term(masses, 1.0, terms, np.hypot(_ENERGY_NOISE, noise))
    # That happens to a level which crosses another as the cutoff grows.
    return Estimate(fit.value, fit.error if fit.chi2_excess < LARGEST_CHI2_EXCESS else np.inf)


def _phase_slopes(eta: float, volume: float, count: int) -> Floats:
    """Return |dδ/dp| at each level, from dp/dL = −p/(L + 2 dδ/dp). It is huge if a level ignores L."""

    def squared_momenta(length: float) -> Floats:
        masses = _solved(eta, length, [_STRETCH_CUTOFF], count).masses[0]
        return np.maximum(masses**2 / 4 - masses[0] ** 2, _ENERGY_NOISE)

    ratio = squared_momenta(volume) / squared_momenta(volume * (1 + _STRETCH))
    # This is −d log p/d log L.
    fall = np.log(ratio) / (2 * np.log1p(_STRETCH))
    return volume / 2 * abs(1 / np.maximum(fall, _ENERGY_NOISE) - 1)


def _circle_errors(eta: float, volume: float, vev: float, masses: Floats, mu: Floats) -> Floats:
    """Return the error that the circle gives to δ at each mass μ, for each unit of the slope dδ/dp."""
    lightest = masses[0]
    top = _top_of_window(masses)
    speed = np.sqrt(1 - (2 * lightest / mu) ** 2)
    meson_mass = top if eta > 0 else mu
    from_mesons = meson_shift(eta, volume, vev, meson_mass) / (2 * speed)
    closed_momentum = np.sqrt((top**2 - mu**2) * (mu**2 - (top - 2 * lightest) ** 2)) / (2 * mu)
    from_closed_channel = TUNED.closed_channel * np.exp(-closed_momentum * volume)
    return np.hypot(from_mesons, from_closed_channel)
