"""The levels of a minimal model at Δmax = ∞, and which of them are particles.

The threshold need not lie at twice the lowest level, since the stress tensor does not create every particle.
But a particle's c_i tends to a constant, while that of a level in a continuum falls like a power of Δmax.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from isinglct.arrays import Floats
from isinglct.display import Displayed, with_error
from isinglct.extrapolation.series import Estimate
from isinglct.extrapolation.truncation import RESOLVED_BINDING, fit_level, threshold_errors
from isinglct.minimal_models.kac import Deformation
from isinglct.minimal_models.levels import RealLevels

_LOWEST_RUNG, _RUNG_SPACING = 8, 2
# |d log c_i/d log Δmax| stays below the first for a particle, and exceeds the second in a continuum.
_PARTICLE_SLOPE, _CONTINUUM_SLOPE = 0.1, 0.9


@dataclass(frozen=True, eq=False, repr=False)
class ModelLimit(Displayed):
    """The particles at Δmax = ∞, and then the edge of the continuum, in units |λ⟨O⟩| = 1.

    A flag is "ok", "near_threshold", "undecided" or "continuum" (docs/minimal-models.md).
    """

    masses: Floats
    mass_errors: Floats
    c: Floats
    c_errors: Floats
    flags: tuple[str, ...]
    title: str

    def _title(self) -> str:
        return self.title

    def _cells(self) -> dict[str, list[str]]:
        masses, c = map(with_error, self.masses, self.mass_errors), map(with_error, self.c, self.c_errors)
        return {"mass": list(masses), "c": list(c), "flag": list(self.flags)}


def model_rungs(delta_max: int) -> list[int]:
    return list(range(_LOWEST_RUNG, delta_max + 1, _RUNG_SPACING))


def extrapolate_model(ladder: Mapping[int, RealLevels], deformation: Deformation) -> ModelLimit:
    sizes, count = np.array(list(ladder)), len(ladder[max(ladder)].masses)
    table = np.full((2, count, len(sizes)), np.nan)
    for rung, (masses, c) in enumerate(ladder.values()):
        table[:, : len(masses), rung] = masses[:count] ** 2, c[:count]

    # Over two rungs, since the wiggles have period 4.
    step = sizes[-1] / sizes[-3]
    slopes = np.nan_to_num(abs(np.log(abs(table[1, :, -1] / table[1, :, -3])) / np.log(step)), nan=np.inf)
    bound = int(np.cumprod(slopes < _CONTINUUM_SLOPE).sum())
    remaining = np.nan_to_num((table[..., -1] - table[..., -3]) / (step**2 - 1), nan=np.inf)
    edge = (
        table[0, bound, -1] + np.nan_to_num(remaining[0, bound], posinf=0)
        if bound < count
        else 4 * table[0, 0, -1]
    )

    rows, flags = [], []
    for level in range(bound):
        binding = np.sqrt(max(1 - table[0, level, -1] / edge, 0))
        is_particle = slopes[: level + 1].max() < _PARTICLE_SLOPE
        flags.append(
            "undecided"
            if not is_particle
            else "ok"
            if binding * sizes[-1] >= RESOLVED_BINDING
            else "near_threshold"
        )
        used = np.isfinite(table[0, level])
        noises = threshold_errors(sizes[used], binding)
        rows.append(
            [
                fit_level(
                    deformation.slow_exponent,
                    sizes[used],
                    values[used],
                    0.0 * sizes[used],
                    Estimate(0.0, 0.0),
                    abs(values[-1]),
                    noise,
                )
                for values, noise in zip(table[:, level], noises, strict=True)
            ]
        )
    if bound < count:
        # No series holds here, so these are the values at the largest Δmax, with the change that is still to
        # come.
        flags.append("continuum")
        mass_squared, c = table[:, bound, -1]
        rows.append([Estimate(mass_squared, 2 * abs(remaining[0, bound])), Estimate(c, abs(c))])
    (squares, c), (square_errors, c_errors) = np.transpose(rows)
    title = f"{deformation}, extrapolated from delta_max <= {sizes[-1]}, units |lambda <O>| = 1"
    return ModelLimit(
        np.sqrt(squares), square_errors / (2 * np.sqrt(squares)), c, c_errors, tuple(flags), title
    )
