"""The elastic phase shift from the rest-frame levels on a circle: a reference for the lightcone.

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
# The error of an energy is about the square of this residual.
_RESIDUAL, _ENERGY_NOISE = 5e-4, 1e-6
# The levels are counted at the lowest cutoff, among so many, and so many more are solved for.
_COUNTED, _SPARE = 30, 2
# A circle longer by this share, at this cutoff, shows how steep δ is at each level.
_STRETCH, _STRETCH_CUTOFF = 0.01, 28
# Below Tc the false vacuum lies at 2⟨σ⟩L. It spoils the count of levels from this far below.
_FALSE_VACUUM_MARGIN = 1.0


class _RestLevels(NamedTuple):
    """`masses[cutoff, level]`, and the vacuum's ⟨σ⟩ at the last cutoff."""

    masses: Floats
    vev: float


def phase_points(eta: float, volume: float, cutoff: int = 40) -> dict[str, Floats]:
    """The `COLUMNS`, at an infinite cutoff, for each level of the elastic window that the circle can hold.

    δ(0) = −π/2, and δ rises by π at each resonance. The bar holds the cutoff's error and the circle's.
    Where a level is only just stable or unstable, the circle may put it on the wrong side, and δ off by π.
    """
    for name, value in (("eta", eta), ("volume", volume), ("cutoff", cutoff)):
        lowest, highest = EQUAL_TIME_PHASE_RANGES[name]
        if not lowest <= value <= highest:
            fix = f"use {lowest:g} to {highest:g}"
            raise InputError(f"{name} = {value:g} is out of range for the equal-time phase: {fix}")
    cutoffs = cutoffs_from(_LOWEST_CUTOFF, cutoff)
    rough = _solved(eta, volume, [_LOWEST_CUTOFF], _COUNTED).masses[0]
    count = int(np.sum(rough < _top(rough))) + _SPARE
    levels = _solved(eta, volume, cutoffs.tolist(), count)
    masses, errors = np.transpose([_limit(values, cutoffs, volume) for values in levels.masses.T])
    top = _top(masses) if eta > 0 else min(_top(masses), 2 * levels.vev * volume - _FALSE_VACUUM_MARGIN)
    (inside,) = np.nonzero((masses > 2 * masses[0]) & (masses < top))

    mu, p = masses[inside], np.sqrt(masses[inside] ** 2 / 4 - masses[0] ** 2)
    slopes = _slopes(eta, volume, count)[inside]
    p_errors = np.hypot(mu * errors[inside] / 4, masses[0] * errors[0]) / p
    # The level moves along its line pL/2 + δ = nπ, and so leaves the true curve by the sum of both slopes.
    cutoff_errors = (volume / 2 + slopes) * p_errors
    # A meson's slope may hide behind that of the smooth part, which is of order 1.
    error = np.hypot(cutoff_errors, (slopes + 1) * _circle_errors(eta, volume, levels.vev, masses, mu))
    rapidity, delta = 2 * np.arcsinh(p / masses[0]), np.pi * np.arange(len(p)) - p * volume / 2
    columns = np.broadcast_arrays(eta, volume, cutoffs[-1], rapidity, mu, delta, error)
    return {name: part[error < LARGEST_ERROR] for name, part in zip(COLUMNS.split(), columns, strict=True)}


def _solved(eta: float, volume: float, cutoffs: Sequence[int], count: int) -> _RestLevels:
    depths = [cutoff // 2 for cutoff in cutoffs]
    solved = lowest_states(0, depths, eta > 0, Circle(abs(eta), volume), count + 1, _RESIDUAL)
    masses = np.array([rest.energies[1:] - rest.energies[0] for rest in solved])
    return _RestLevels(masses, solved[-1].sigma[0])


def _top(masses: Floats) -> float:
    """m1 + m2, or 3·m1 where there is no second particle."""
    return masses[0] + min(masses[1], 2 * masses[0])


def _limit(values: Floats, cutoffs: Ints, volume: float) -> Estimate:
    terms, noise = cutoff_terms(2 * np.pi * (cutoffs + 1) / volume, MASS_POWER, is_heavier=True)
    fit = constant_term(values, 1.0, terms, np.hypot(_ENERGY_NOISE, noise))
    # A level that crosses another as the cutoff grows follows no series, and is left out.
    return Estimate(fit.value, fit.error if fit.chi2_excess < LARGEST_CHI2_EXCESS else np.inf)


def _slopes(eta: float, volume: float, count: int) -> Floats:
    """|dδ/dp| at each level, from dp/dL = −p/(L + 2 dδ/dp). It is huge for one that ignores the circle."""
    volumes = volume, volume * (1 + _STRETCH)
    pair = np.vstack([_solved(eta, at, [_STRETCH_CUTOFF], count).masses for at in volumes])
    squares = np.maximum(pair**2 / 4 - pair[:, :1] ** 2, _ENERGY_NOISE)
    fall = np.log(squares[0] / squares[1]) / (2 * np.log1p(_STRETCH))
    return volume / 2 * abs(1 / np.maximum(fall, _ENERGY_NOISE) - 1)


def meson_shift(eta: float, volume: Numbers, vev: float, mass: Numbers) -> Numbers:
    """About how far the circle moves the mass of a meson, whose string may reach around it."""
    length = min(mass / (2 * vev), TUNED.longest_above_tc) if eta > 0 else (mass + 2 * eta) / (2 * vev)
    return TUNED.shift_size * np.exp(-TUNED.shift_rate * (volume - length))


def _circle_errors(eta: float, volume: float, vev: float, masses: Floats, mu: Floats) -> Floats:
    """In δ, for each unit of its slope."""
    lightest, top = masses[0], _top(masses)
    speed = np.sqrt(1 - (2 * lightest / mu) ** 2)
    shift = meson_shift(eta, volume, vev, top if eta > 0 else mu) / (2 * speed)
    closed = np.sqrt((top**2 - mu**2) * (mu**2 - (top - 2 * lightest) ** 2)) / (2 * mu)
    return np.hypot(shift, TUNED.closed_channel * np.exp(-closed * volume))
