"""The levels of a minimal model at Δmax = ∞, and which of them are particles.

The threshold need not lie at twice the lowest level, since the stress tensor does not create every particle.
But a particle's c_i tends to a constant, while that of a level in a continuum falls like a power of Δmax.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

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

_LOWEST_TRUNCATION, _TRUNCATION_STEP = 8, 2


@dataclass(frozen=True, eq=False, repr=False)
class ModelLimit(Displayed):
    """The particles at Δmax = ∞, and then the edge of the continuum, in units |λ⟨O⟩| = 1.

    A flag is "ok", "near_threshold", "unconverged", "undecided" or "continuum" (docs/minimal-models.md).
    """

    masses: Floats
    mass_errors: Floats
    c: Floats
    c_errors: Floats
    flags: tuple[str, ...]
    title: str

    def columns(self) -> dict[str, Any]:
        errors = {"mass_error": self.mass_errors, "c": self.c, "c_error": self.c_errors}
        return {"mass": self.masses, **errors, "flag": self.flags}

    def _title(self) -> str:
        return self.title

    def _cells(self) -> dict[str, list[str]]:
        return bracket_cells(self.columns(), "mass", "c")


def model_truncation_sizes(delta_max: int) -> list[int]:
    return list(range(_LOWEST_TRUNCATION, delta_max + 1, _TRUNCATION_STEP))


def extrapolate_model(ladder: Mapping[int, RealLevels], deformation: Deformation) -> ModelLimit:
    sizes, count = np.array(list(ladder)), len(ladder[max(ladder)].masses)
    # M² and c_i, by level and rung.
    table = np.full((2, count, len(sizes)), np.nan)
    for rung, (masses, c, _) in enumerate(ladder.values()):
        table[:, : len(masses), rung] = masses[:count] ** 2, c[:count]

    # Over two rungs, since the wiggles have period 4.
    step = sizes[-1] / sizes[-3]
    slopes = np.nan_to_num(abs(np.log(abs(table[1, :, -1] / table[1, :, -3])) / np.log(step)), nan=np.inf)
    bound = int(np.cumprod(slopes < TUNED.continuum_slope).sum())
    power = _observed_power(sizes, table[0, 0])
    is_slow = power < TUNED.slowest_in_series and not deformation.is_integrable
    remaining = (table[..., -1] - table[..., -3]) / (step ** (power if is_slow else 2) - 1)
    remaining = np.where(np.isnan(remaining), table[..., -1], remaining)
    edge = table[0, bound, -1] + remaining[0, bound] if bound < count else 4 * table[0, 0, -1]

    rows, flags = [], []
    for level in range(bound):
        binding = binding_of(table[0, level, -1], edge)
        fits, is_poor = _fits(deformation, sizes, table[:, level], binding)
        fits[:, 1] = np.hypot(fits[:, 1], is_slow * remaining[:, level])
        rows.append(fits)
        if slopes[: level + 1].max() >= TUNED.particle_slope:
            flags.append("undecided")
        elif is_slow or is_poor:
            flags.append("unconverged")
        else:
            flags.append("ok" if binding * sizes[-1] >= TUNED.resolved_binding else "near_threshold")
    if bound < count:
        # No series holds here, so these are the values at the largest Δmax. The edge may still move, and is
        # known no better than the spacing of the levels above it.
        flags.append("continuum")
        mass_squared, c = table[:, bound, -1]
        spacing = np.ptp(table[0, bound : bound + 2, -1])
        rows.append(np.array([[mass_squared, max(2 * abs(remaining[0, bound]), spacing)], [c, abs(c)]]))
    (squares, c), (square_errors, c_errors) = np.transpose(rows)
    title = f"{deformation}, extrapolated from delta_max <= {sizes[-1]}, {deformation.units}"
    masses = np.sqrt(squares)
    return ModelLimit(masses, square_errors / (2 * masses), c, c_errors, tuple(flags), title)


def _observed_power(sizes: Ints, values: Floats) -> float:
    """The power of 1/Δmax by which these values approach their limit, over the last eight levels."""
    earlier, later = np.diff(values[[-5, -3, -1]])
    power = np.log(abs(earlier / later)) / np.log(sizes[-2] / sizes[-4]) - 1
    return float(np.fmax(power, TUNED.slowest_power))


def _fits(deformation: Deformation, sizes: Ints, table: Floats, binding: float) -> tuple[Floats, bool]:
    """A row of value and error for each of one level's M² and c_i, and whether the series fits poorly."""
    used = np.isfinite(table[0])
    sizes, no_offset = sizes[used], Estimate(0.0, 0.0)
    fits = [
        fit_level(deformation.slow_exponent, sizes, values, 0.0 * sizes, no_offset, abs(values[-1]), noise)
        for values, noise in zip(table[:, used], threshold_errors(sizes, binding), strict=True)
    ]
    rows = np.array([[fit.value, TUNED.bar_factor * fit.error] for fit in fits])
    return rows, max(fit.chi2_excess for fit in fits) > LARGEST_CHI2_EXCESS
