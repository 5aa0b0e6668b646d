"""This module extrapolates the levels of a minimal model to Δmax = ∞, and says which are particles.

The threshold need not lie at twice the lowest level, since the stress tensor does not create every particle.
But a particle's c_i tends to a constant, while that of a level in a continuum falls like a power of Δmax.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from isinglct.arrays import Floats, Ints
from isinglct.display import Displayed, bracket_cells
from isinglct.extrapolation.approach import fit_level, threshold_errors
from isinglct.extrapolation.ladder_tuning import TUNED
from isinglct.minimal_models.kac import Deformation
from isinglct.minimal_models.real_levels import RealLevels
from isinglct.numerics.estimate import Estimate
from isinglct.numerics.gaussian_fit import LARGEST_CHI2_EXCESS
from isinglct.observables.resolution import binding_of

_LOWEST_TRUNCATION = 8
_TRUNCATION_STEP = 2


@dataclass(frozen=True, eq=False, repr=False)
class ModelLimit(Displayed):
    """This holds the particles at Δmax = ∞, and then the edge of the continuum, in units |λ⟨O⟩| = 1.

    A flag is "ok", "near_threshold", "unconverged", "undecided" or "continuum" (docs/minimal-models.md).
    """

    masses: Floats
    mass_errors: Floats
    c: Floats
    c_errors: Floats
    flags: tuple[str, ...]
    title: str

    def columns(self) -> dict[str, Any]:
        """Return the columns mass, mass_error, c, c_error and flag, each with an entry for every level."""
        return {
            "mass": self.masses,
            "mass_error": self.mass_errors,
            "c": self.c,
            "c_error": self.c_errors,
            "flag": self.flags,
        }

    def _title(self) -> str:
        return self.title

    def _cells(self) -> dict[str, list[str]]:
        return bracket_cells(self.columns(), "mass", "c")


class _LevelLimit(NamedTuple):
    """This is one level at Δmax = ∞."""

    mass_squared: Estimate
    c: Estimate
    flag: str


def model_truncation_sizes(delta_max: int) -> list[int]:
    """Return the Δmax from which a model is extrapolated: every even one from 8 up to `delta_max`."""
    return list(range(_LOWEST_TRUNCATION, delta_max + 1, _TRUNCATION_STEP))


def extrapolate_model(ladder: Mapping[int, RealLevels], deformation: Deformation) -> ModelLimit:
    """Return a model's particles and the edge of its continuum at Δmax = ∞, from its levels at each Δmax."""
    trends = _Trends(ladder, deformation)
    limits = [trends.particle(level) for level in range(trends.particle_count)]
    if trends.has_continuum:
        limits.append(trends.continuum_edge())
    squares = Estimate.joined(limit.mass_squared for limit in limits)
    c = Estimate.joined(limit.c for limit in limits)
    flags = tuple(limit.flag for limit in limits)
    masses = np.sqrt(squares.value)
    title = f"{deformation}, extrapolated from delta_max <= {max(ladder)}, {deformation.units}"
    return ModelLimit(masses, squares.error / (2 * masses), c.value, c.error, flags, title)


class _Trends:
    """This follows M² and c_i of each level as Δmax grows. Levels count from 0.

    A trend is taken from the last truncation but two to the last, since the wiggles have period 4 in Δmax.
    """

    def __init__(self, ladder: Mapping[int, RealLevels], deformation: Deformation) -> None:
        self._deformation = deformation
        self._sizes = np.array(list(ladder))
        self._squares, self._c = _by_level_and_truncation(ladder)
        self._size_ratio = self._sizes[-1] / self._sizes[-3]

        # The c_i of a particle tends to a constant, so its slope against Δmax is small on logarithmic axes.
        c_ratios = abs(self._c[:, -1] / self._c[:, -3])
        self._c_slopes = np.nan_to_num(abs(np.log(c_ratios) / np.log(self._size_ratio)), nan=np.inf)
        is_particle = np.logical_and.accumulate(self._c_slopes < TUNED.continuum_slope)
        self.particle_count = int(is_particle.sum())
        self.has_continuum = not is_particle.all()

        observed_power = _observed_power(self._sizes, self._squares[0])
        self._is_slow = observed_power < TUNED.slowest_in_series and not deformation.is_integrable
        self._power = observed_power if self._is_slow else 2

    def particle(self, level: int) -> _LevelLimit:
        """Return the limit of a level that is a particle, from the series in 1/Δmax."""
        squares = self._squares[level]
        binding = binding_of(squares[-1], self._threshold())
        is_present = np.isfinite(squares)
        sizes = self._sizes[is_present]
        no_offset = Estimate(0.0, 0.0)
        estimates = []
        is_poor_fit = False
        for values, noise in zip((squares, self._c[level]), threshold_errors(sizes, binding), strict=True):
            used = values[is_present]
            exponent = self._deformation.slow_exponent
            fit = fit_level(exponent, sizes, used, 0.0 * sizes, no_offset, abs(used[-1]), noise)
            error = TUNED.bar_factor * fit.error
            if self._is_slow:
                error = np.hypot(error, self._remaining_change(values))
            estimates.append(Estimate(fit.value, error))
            is_poor_fit = is_poor_fit or fit.chi2_excess > LARGEST_CHI2_EXCESS
        mass_squared, c = estimates
        return _LevelLimit(mass_squared, c, self._flag(level, binding, is_poor_fit))

    def continuum_edge(self) -> _LevelLimit:
        """Return the first level that is no particle, at the largest Δmax, since no series holds for it."""
        level = self.particle_count
        # The edge may still move, and is known no better than the spacing of the levels above it.
        movement = 2 * abs(self._remaining_change(self._squares[level]))
        spacing = np.ptp(self._squares[level : level + 2, -1])
        mass_squared = Estimate(self._squares[level, -1], max(movement, spacing))
        c = self._c[level, -1]
        return _LevelLimit(mass_squared, Estimate(c, abs(c)), "continuum")

    def _threshold(self) -> float:
        """Return the M² at which the continuum begins at Δmax = ∞, or 4 m1² if no level shows it."""
        if not self.has_continuum:
            return 4 * self._squares[0, -1]
        squares = self._squares[self.particle_count]
        return squares[-1] + self._remaining_change(squares)

    def _remaining_change(self, values: Floats) -> float:
        """Return how much values by truncation have yet to change, if they follow one power of 1/Δmax.

        For a level that has only just appeared, that is its whole value.
        """
        change = (values[-1] - values[-3]) / (self._size_ratio**self._power - 1)
        return values[-1] if np.isnan(change) else change

    def _flag(self, level: int, binding: float, is_poor_fit: bool) -> str:
        """Return the flag of a particle whose binding momentum is `binding`."""
        if self._c_slopes[: level + 1].max() >= TUNED.particle_slope:
            return "undecided"
        if self._is_slow or is_poor_fit:
            return "unconverged"
        if binding * self._sizes[-1] >= TUNED.resolved_binding:
            return "ok"
        return "near_threshold"


def _by_level_and_truncation(ladder: Mapping[int, RealLevels]) -> tuple[Floats, Floats]:
    """Return M² and c_i as arrays [level, truncation], with NaN where a truncation lacks the level."""
    count = len(ladder[max(ladder)].masses)
    squares = np.full((count, len(ladder)), np.nan)
    c = np.full((count, len(ladder)), np.nan)
    for column, levels in enumerate(ladder.values()):
        present = slice(min(count, len(levels.masses)))
        squares[present, column] = levels.masses[present] ** 2
        c[present, column] = levels.c[present]
    return squares, c


def _observed_power(sizes: Ints, values: Floats) -> float:
    """Return the power of 1/Δmax by which the values approach their limit, over the last eight in Δmax."""
    earlier, later = np.diff(values[[-5, -3, -1]])
    power = np.log(abs(earlier / later)) / np.log(sizes[-2] / sizes[-4]) - 1
    return float(np.fmax(power, TUNED.slowest_power))
