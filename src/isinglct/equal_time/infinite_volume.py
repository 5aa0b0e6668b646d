"""The rest frame at an infinite cutoff and volume, with error bars: a reference for the lightcone."""

import numpy as np

from isinglct.arrays import Floats, Ints
from isinglct.equal_time.solver import at_rest
from isinglct.numerics.series import guesses, infer, stacked

_LOWEST_CUTOFF, _CUTOFF_STEP = 12, 4
# m1·R on the smaller circle. A smaller one converges faster in the cutoff, but binds the particles wrongly.
_MASS_TIMES_VOLUME, _LEAST_VOLUME, _VOLUME_RATIO = 22.0, 5.7, 4 / 3
# By more than this share, no circle moves a mass: it is the spacing of two-particle levels.
_LARGEST_MASS_SHIFT = 0.01
# The leading power of 1/cutoff in the error of each quantity. ε is the most singular operator.
_POWERS = {"mass": 11 / 4, "c": 1.0, "sigma": 7 / 4, "epsilon": 1.0, "sigma_vev": 7 / 4}
# Against E8, and against a cutoff higher by 8, the fit's own errors are too small by about this factor,
# and by twice that for the amplitudes of the heavier particles.
_WIDENING = 1.5
# What the solver's residual leaves, relative to the first level.
_NOISE = {"mass": 3e-9, "c": 1e-6, "sigma": 1e-6, "epsilon": 1e-6, "sigma_vev": 5e-8}


def rest_frame_limit(eta: float, cutoff: int) -> dict[str, Floats]:
    """The columns of equal_time_limit.csv, for those of the three lowest levels that may be particles."""
    cutoffs = np.arange(cutoff, _LOWEST_CUTOFF - 1, -_CUTOFF_STEP)[::-1]
    rough_mass = next(at_rest([_LOWEST_CUTOFF], _LEAST_VOLUME, eta)).masses[0]
    volumes = max(_LEAST_VOLUME, round(_MASS_TIMES_VOLUME / rough_mass, 1)) * np.array([1, _VOLUME_RATIO])
    solved = [levels for volume in volumes for levels in at_rest(cutoffs.tolist(), volume, eta)]
    amplitudes = np.array([levels.amplitudes for levels in solved])
    data = {
        "mass": np.array([levels.masses for levels in solved]),
        "c": np.array([levels.c for levels in solved]),
        "sigma": amplitudes[:, 0],
        # At η = 0 the mass term vanishes, and with it our only handle on ε.
        "epsilon": amplitudes[:, 1] / (eta or np.nan),
        "sigma_vev": np.array([[levels.sigma_vev] for levels in solved]),
    }
    masses = solved[-1].masses
    # The volume's effect falls like exp(−κR), where κ is the momentum with which two lightest particles bind.
    decays = np.sqrt(np.maximum(masses[0] ** 2 - masses**2 / 4, 1e-4))
    columns = {}
    for name, values in data.items():
        limits = [
            _limit(name, values, level, cutoffs, volumes, decays[level]) for level in range(values.shape[1])
        ]
        columns[name], columns[f"{name}_error"] = np.transpose(limits)
    count = np.cumprod(columns["mass"] - columns["mass_error"] < 2 * columns["mass"][0]).sum()
    return {name: values[:count] for name, values in columns.items()}


def _limit(
    name: str, table: Floats, level: int, cutoffs: Ints, volumes: Floats, decay: float
) -> tuple[float, float]:
    """The rows of `table` are every cutoff on the first circle, and then on the second."""
    values = table[:, level]
    if np.isnan(size := abs(values).max()):
        return np.nan, np.nan
    circles = np.repeat(np.eye(2), len(cutoffs), axis=1)
    energies = np.tile(2 * np.pi * (cutoffs + 1), 2) / (volumes @ circles)
    scale, strength, binding = guesses((5, 8, 12, 18), (1e-3, 0.01, 0.1, 1, 10), (30, 300))
    series = strength * size * (scale / energies) ** (_POWERS[name] + np.arange(7)[:, None])
    # A heavier particle holds more fermions, which follow the series less closely.
    noise = np.hypot(_NOISE[name] * abs(table[-1, 0]), series[:, [4 if level else 6]])

    shift = np.minimum(binding * np.exp(-decay * volumes[0]), _LARGEST_MASS_SHIFT if name == "mass" else 1.0)
    finite_size = size * shift * (np.exp(-decay * (volumes - volumes[0])) @ circles)
    # The exponential is only the leading form, and a poor one for a particle that fills the circle.
    roughness = min(1.0, 2 / (decay * volumes[0])) * finite_size * circles

    constant = np.full((1, len(values)), size)
    terms = stacked(constant, series * circles[0], series * circles[1], finite_size, roughness)
    wanted = size * np.eye(terms.shape[1], 1)[None]
    change = infer(values - values[-1], terms, noise, wanted)
    return values[-1] + change.value[0], _WIDENING * (
        2 if level and name in ("sigma", "epsilon") else 1
    ) * change.error[0]
