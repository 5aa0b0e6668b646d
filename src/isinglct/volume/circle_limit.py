"""This module extrapolates the levels of a circle to an infinite depth, with error bars.

With x = 1/(2·depth + 1), the error of the vacuum's energy goes like x^(7/4), and so do those of ⟨σ⟩ and of
its amplitudes. In a gap that term cancels, and x^(11/4) is left. Further whole powers follow. The change that
is seen between the depths sets the size of the series, so the fit needs no unit of energy.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from isinglct.arrays import Floats, Ints
from isinglct.equal_time.circle import Circle
from isinglct.equal_time.cutoff_series import MASS_POWER
from isinglct.numerics.estimate import Estimate
from isinglct.numerics.series import constant_term, guesses, stacked
from isinglct.volume.followed import RESIDUAL, FollowedLevel, energy_scale, followed_levels, vacuum_energies
from isinglct.volume.volume_tuning import TUNED

COLUMNS = (
    "eta length momentum level parity energy energy_error gap gap_error magnetization magnetization_error "
    "weight weight_error"
)
_VACUUM_POWER = 7 / 4
# The solver gives a massless fermion the mass 1e-9, and rounds an energy to about this share of its scale.
_LEAST_ENERGY_ERROR = 1e-9
_ROUNDING = 1e-11


class CircleLevel(NamedTuple):
    """This is a level at an infinite depth. The fields are those of `FollowedLevel`."""

    parity: int
    gap: Estimate
    magnetization: Estimate
    amplitude: Estimate


def usual_depths(momentum: int) -> list[int]:
    """Return the ascending depths at which a circle is solved at this momentum."""
    if momentum == 0:
        highest = TUNED.resting_depth
        count = TUNED.resting_depths
    else:
        highest = TUNED.moving_depth - (abs(momentum) + 2) // 3
        count = TUNED.moving_depths
    return list(range(highest - count + 1, highest + 1))


def energy_constant(eta: float, length: float) -> float:
    """Return L η² ln η²/8π, which the solver leaves out. With it, E0/L tends to the free energy."""
    if eta == 0:
        return 0.0
    return length * eta**2 * np.log(eta**2) / (8 * np.pi)


def field_energies(eta: float, length: float) -> Floats:
    """Return what the field adds to the energy of the ground state, at each of the usual depths at rest."""
    free = Circle(abs(eta), length).casimir_energy(ramond=False)
    return vacuum_energies(eta, length, usual_depths(0)) - free


def vacuum_limit(values: Floats, least_error: float) -> Estimate:
    """Return the limit of a ground state's energy or of its derivative, given at the usual depths at rest."""
    return depth_limit(values, np.array(usual_depths(0)), _VACUUM_POWER, least_error)


def least_energy_error(scale: float) -> float:
    """Return the error that the solver leaves in an energy, on a circle with this `energy_scale`."""
    return _LEAST_ENERGY_ERROR + _ROUNDING * scale


def circle_columns(
    eta: float, length: float, momentum: int, count: int, depths: Sequence[int] | None = None
) -> dict[str, Any]:
    """Return the `COLUMNS` of the lowest `count` levels of one circle at one momentum.

    The ground state is level 0, so the moving levels count from 1. `depths` replace the usual ones.
    """
    followed = followed_levels(eta, length, abs(momentum), count, depths or usual_depths(momentum))
    scale = energy_scale(eta, length)
    levels = extrapolated_levels(followed, scale)[:count]
    if momentum == 0:
        vacuum = _vacuum_energy(followed[0], scale)
        # The ground state has no gap, and its amplitude is no part of the connected correlator.
        levels[0] = levels[0]._replace(gap=Estimate(0.0, 0.0), amplitude=Estimate(0.0, 0.0))
        numbers = np.arange(count)
    else:
        vacuum = vacuum_limit(vacuum_energies(eta, length, usual_depths(0)), least_energy_error(scale))
        numbers = np.arange(1, count + 1)
    gaps = Estimate.joined(level.gap for level in levels)
    energies = vacuum.value + energy_constant(eta, length) + gaps.value
    return {
        "eta": eta,
        "length": length,
        "momentum": momentum,
        "level": numbers,
        "parity": np.array([level.parity for level in levels]),
        **Estimate(energies, np.hypot(vacuum.error, gaps.error)).named("energy"),
        **gaps.named("gap"),
        **Estimate.joined(level.magnetization for level in levels).named("magnetization"),
        **Estimate.joined(level.amplitude for level in levels).squared().named("weight"),
    }


def columns_of_circles(
    eta: float, lengths: Sequence[float], momenta: Sequence[int], count: int
) -> dict[str, Any]:
    """Return the `COLUMNS` of every length and momentum at one η, each with an entry for every row."""
    circles = [circle_columns(eta, length, momentum, count) for length in lengths for momentum in momenta]
    return {
        name: np.concatenate([np.broadcast_to(circle[name], count) for circle in circles])
        for name in COLUMNS.split()
    }


def extrapolated_levels(followed: list[FollowedLevel], scale: float) -> list[CircleLevel]:
    """Return the levels at an infinite depth, in the order of their gaps. `scale` is the `energy_scale`."""
    levels = sorted((_extrapolated(level, scale) for level in followed), key=lambda level: level.gap.value)
    return [_widened_by_neighbours(level, levels) for level in levels]


def depth_limit(values: Floats, depths: Ints, power: float, least_error: float) -> Estimate:
    """Return the limit of values that approach it with this leading power of 1/cutoff."""
    change = max(np.ptp(values), least_error)
    first, ratio = guesses(TUNED.first_terms, TUNED.ratios)
    inverse_cutoffs = (2 * depths[0] + 1) / (2 * depths + 1)
    orders = np.arange(TUNED.terms)[:, None]
    series = change * first * ratio**orders * inverse_cutoffs ** (power + orders)
    # At short distance ⟨σσ⟩ has a term m r log(m r), which brings logarithms from the second term on.
    logarithms = series[:, 1:] * np.log(inverse_cutoffs)
    scatters = change * np.array(TUNED.scatters)[:, None] * inverse_cutoffs ** (power + 1)
    noise = np.hypot(scatters, least_error / 10)[None]
    fit = constant_term(values, 100 * change, stacked(series, logarithms), noise)
    return Estimate(fit.value, np.hypot(TUNED.bar_factor * fit.error, least_error))


def _vacuum_energy(vacuum: FollowedLevel, scale: float) -> Estimate:
    return depth_limit(vacuum.energies, vacuum.depths, _VACUUM_POWER, least_energy_error(scale))


def _extrapolated(level: FollowedLevel, scale: float) -> CircleLevel:
    """Return one level at an infinite depth."""
    # σ has the dimension 1/8, and an amplitude has that less 1/2.
    of_sigma = RESIDUAL * scale ** (1 / 8)
    of_amplitude = of_sigma / np.sqrt(scale)
    gap = depth_limit(level.gaps, level.depths, MASS_POWER, least_energy_error(scale))
    magnetization = depth_limit(level.magnetizations, level.depths, _VACUUM_POWER, of_sigma)
    if level.parity < 0:
        return CircleLevel(level.parity, gap, magnetization, Estimate(0.0, 0.0))
    amplitude = depth_limit(level.amplitudes, level.depths, _VACUUM_POWER, of_amplitude)
    return CircleLevel(level.parity, gap, magnetization, amplitude)


def _widened_by_neighbours(level: CircleLevel, levels: list[CircleLevel]) -> CircleLevel:
    """Return a level whose bars allow for its mixing with any other that the bars of the gaps let it meet."""
    magnetization_error = level.magnetization.error
    amplitude_error = level.amplitude.error
    for other in levels:
        distance = abs(other.gap.value - level.gap.value)
        may_meet = distance < np.hypot(other.gap.error, level.gap.error)
        if may_meet and other.parity == level.parity:
            difference = abs(other.magnetization.value - level.magnetization.value)
            magnetization_error = max(magnetization_error, difference / 2)
            if other is not level:
                amplitude_error = max(amplitude_error, abs(other.amplitude.value) / 2)
    return level._replace(
        magnetization=Estimate(level.magnetization.value, magnetization_error),
        amplitude=Estimate(level.amplitude.value, amplitude_error),
    )
