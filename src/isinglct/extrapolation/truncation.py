"""How a quantity approaches Δmax = ∞, as a series for `series.infer`.

    y(Δ) = y∞ + slope(Δ) · offset(Δ) + Δ^−2 {1, z, z log Δ, z²} × a series in 1/Δ + a wiggle

`slope` is the response of y to an offset of ξ from ξ*. The true offset is a constant, the same for all
quantities, plus {1, log Δ}/Δ² times a series. Each factor z = (Δ/8)^(−4s) − 1 is a soft fermion at the
cutoff. The other minimal models have no mass term, so their slope is 0.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from isinglct.arrays import Floats, Ints
from isinglct.extrapolation.series import Estimate, guesses, infer, stacked

_SOFT_SCALE, _LOG_SCALE, _LOG_STRENGTH = 8.0, 20.0, 0.6
_ROUNDING = 3e-13
# A weakly bound level follows the series only once κ·Δmax exceeds about this.
RESOLVED_BINDING = 8.0
# The ratio of one term to the next times Δ, and the first term.
_SCALE, _STRENGTH = guesses((1.5, 2.5, 4, 7, 11), (0.03, 0.2, 1.3, 8, 50))
# The wiggle at Δ = 36, and the power by which it falls.
_WIGGLE, _WIGGLE_POWER = (
    axis.reshape(1, -1, 1) for axis in guesses((1e-12, 2e-11, 4e-10, 8e-9, 1.6e-7, 3e-6, 6e-5), (5, 13))
)


@dataclass(frozen=True, eq=False)
class Response:
    """The limit of ⟨σ⟩/χ, the constant part of the offset, and the whole offset at each truncation."""

    limit: Estimate
    offset: Estimate
    offsets: Floats


def any_offset(s: float) -> Estimate:
    """What is known of the offset before a fit."""
    return Estimate(0.0, 1e-3 + 4 * s**2)


def fit_response(s: float, sizes: Ints, values: Floats, slopes: Floats, offset: Estimate) -> Response:
    # At s = 0 the susceptibility is exact at every Δmax, so its terms vanish with s.
    strength, softness = 1e-3 + 0.3 * s**2 * (1 + 30 * max(s, 0) ** 2), min(3.0, 0.03 + 30 * s**2)
    size = values[-1]
    terms, noise, bracket = _series(s, sizes, slopes / size, offset, strength, softness)
    wanted = np.zeros((*terms.shape[:2], 2 + len(sizes)))
    wanted[:, 0, 0], wanted[:, 1, 1:], wanted[:, 2 : 2 + bracket.shape[1], 2:] = size, offset.error, bracket
    mean, error = infer((values - size - offset.value * slopes) / size, terms, noise, wanted)
    offsets = offset.value + mean[1:]
    return Response(
        Estimate(size + mean[0], np.hypot(error[0], size * soft_pair_error(s, sizes[-1], 0))),
        Estimate(offsets[0], error[1]),
        offsets[1:],
    )


def fit_level(
    s: float, sizes: Ints, values: Floats, slopes: Floats, offset: Estimate, size: float, noise: Floats
) -> Estimate:
    """`size` is the natural size of the quantity, and `noise` the errors that are known, relative to it."""
    terms, wiggle, _ = _series(s, sizes, slopes / size, offset, 1.0, 1.0)
    data = (values - values[-1] - offset.value * slopes) / size
    mean, error = infer(data, terms, np.hypot(wiggle, noise), size * np.eye(terms.shape[1], 1)[None])
    return Estimate(values[-1] + mean[0], error[0])


def threshold_errors(sizes: Ints, binding: float) -> Floats:
    """The relative errors outside the series, of m² and of an overlap, if m² = threshold² (1 − κ²).

    `binding` is κ. A loose pair of particles fits into the basis only exponentially. The factors are
    observed.
    """
    errors = 8 / sizes**2 * np.exp(-1.3 * binding * sizes)
    return np.array([errors, errors / max(binding, 0.03) ** 2])


def soft_pair_error(s: float, delta_max: int, level: int) -> float:
    """The relative error that two soft fermions leave above Tc. Levels count from 0.

    Their term, Δ^(−2+8|s|), is so nearly constant that no fit can tell it from y∞. Its size is set by the
    differences from equal-time truncation, which are 30 times smaller for the lightest level than for the
    next.
    """
    return (s < 0) * (25.0 if level else 0.75) * (s * _soft_factor(s, delta_max) / delta_max) ** 2


def _soft_factor(s: float, sizes: Any) -> Any:
    return (sizes / _SOFT_SCALE) ** (-4 * s) - 1


def _series(
    s: float, sizes: Ints, slopes: Floats, offset: Estimate, strength: float, softness: float
) -> tuple[Floats, Floats, Floats]:
    """The terms, which begin with y∞ and the constant offset; the noise; and the offset's other terms."""
    powers = (_SCALE / sizes) ** np.arange(7)[:, None] / sizes**2
    z, logarithm = _soft_factor(s, sizes), _LOG_STRENGTH * np.log(sizes / _LOG_SCALE)
    bracket = softness * stacked(powers[:, :4], logarithm * powers[:, :2])
    regular = stacked(
        powers, z * powers[:, :4], z * logarithm * powers[:, :2], (s > 0) * z**2 * powers[:, :2]
    )
    beyond_tangent = (softness * slopes[None] / sizes**2) ** 2
    constants = np.array([np.ones(len(sizes)), offset.error * slopes])
    terms = stacked(constants, bracket * slopes, strength * _STRENGTH * regular, beyond_tangent)
    return terms, np.hypot(_WIGGLE * (36 / sizes) ** _WIGGLE_POWER, _ROUNDING), bracket
