"""How a quantity approaches Δmax = ∞, as a series for `series.infer`.

    y(Δ) = y∞ + slope(Δ) · offset(Δ) + Δ^−2 {1, z, z log Δ, z²} × a series in 1/Δ + a wiggle

`slope` is the response of y to an offset of ξ from ξ*. The true offset is a constant, the same for all
quantities, plus {1, log Δ}/Δ² times a series. Each factor z = (Δ/8)^(−4s) − 1 is a soft fermion at the
cutoff. The other minimal models have no mass term, so their slope is 0.

The priors below are broad. They were chosen so that the bars from Δmax = 28 to 48 cover the results from 60,
which benchmarks/accuracy.py measures.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from isinglct.arrays import Floats, Ints
from isinglct.numerics.series import Estimate, guesses, infer, stacked

# The Δ at which z and the logarithm vanish, chosen to keep the terms apart; and the logarithm's weight.
_SOFT_SCALE, _LOG_SCALE, _LOG_STRENGTH = 8.0, 20.0, 0.6
# How many powers of 1/Δ go with 1, with z or the offset, and with a logarithm or z².
_PLAIN_TERMS, _SOFT_TERMS, _LOG_TERMS = 7, 4, 2
# The relative scatter of an eigenvalue from rounding alone.
_ROUNDING = 3e-13
# Guesses for the ratio of one term to the next times Δ, and for the first term. They span all levels seen.
_SCALE, _STRENGTH = guesses((1.5, 2.5, 4, 7, 11), (0.03, 0.2, 1.3, 8, 50))
# Guesses for the wiggle that four-fermion states leave at the Δ named last, and for the power of its fall.
_WIGGLE, _WIGGLE_POWER = (
    axis.reshape(1, -1, 1) for axis in guesses((1e-12, 2e-11, 4e-10, 8e-9, 1.6e-7, 3e-6, 6e-5), (5, 13))
)
_WIGGLE_DELTA_MAX = 36
# The prior of the offset is the first plus the second times s². The fitted offsets are about a tenth of it.
_OFFSET_AT_TC, _OFFSET_GROWTH = 1e-3, 4.0
# At s = 0 the susceptibility is exact at every Δmax, so its terms shrink with s, down to these floors.
_RESPONSE_FLOOR, _RESPONSE_GROWTH, _RESPONSE_GROWTH_OF_HEAVY_QUARKS = 1e-3, 0.3, 30.0
_SOFTNESS_FLOOR, _SOFTNESS_GROWTH, _LARGEST_SOFTNESS = 0.03, 30.0, 3.0
# A loose pair moves m² by the first over Δ², times exp(−second · κΔ), as seen for E8's third particle. An
# overlap moves 1/κ² times more, down to the κ named third.
_THRESHOLD_SIZE, _THRESHOLD_DECAY, _LEAST_BINDING = 8.0, 1.3, 0.03
# The size of the term of two soft fermions, in the lightest level and in the others. They are set by the
# differences from equal-time truncation between η = 0.5 and 1.
_SOFT_PAIR_IN_LIGHTEST, _SOFT_PAIR_IN_OTHERS = 0.75, 25.0


class Errors(NamedTuple):
    """Relative errors at each truncation: of m², and of an overlap."""

    mass: Floats
    overlap: Floats


@dataclass(frozen=True, eq=False)
class Response:
    """The limit of ⟨σ⟩/χ, the constant part of the offset, and the whole offset at each truncation."""

    limit: Estimate
    offset: Estimate
    offsets: Floats


def any_offset(s: float) -> Estimate:
    """What is known of the offset before a fit."""
    return Estimate(0.0, _OFFSET_AT_TC + _OFFSET_GROWTH * s**2)


def fit_response(s: float, sizes: Ints, values: Floats, slopes: Floats, offset: Estimate) -> Response:
    heavy = 1 + _RESPONSE_GROWTH_OF_HEAVY_QUARKS * max(s, 0) ** 2
    strength = _RESPONSE_FLOOR + _RESPONSE_GROWTH * s**2 * heavy
    softness, size = min(_LARGEST_SOFTNESS, _SOFTNESS_FLOOR + _SOFTNESS_GROWTH * s**2), values[-1]
    terms, noise, bracket = _series(s, sizes, slopes / size, offset, strength, softness)
    # What each term adds to the limit, to the constant offset, and to the whole offset at each truncation.
    wanted = np.zeros((*terms.shape[:2], 2 + len(sizes)))
    limit, constant, by_size = 0, 1, slice(2, None)
    wanted[:, limit, limit], wanted[:, constant, constant:] = size, offset.error
    wanted[:, 2 : 2 + bracket.shape[1], by_size] = bracket
    mean, error = infer((values - size - offset.value * slopes) / size, terms, noise, wanted)
    return Response(
        limit=Estimate(size + mean[limit], np.hypot(error[limit], size * soft_pair_error(s, sizes[-1], 0))),
        offset=Estimate(offset.value + mean[constant], error[constant]),
        offsets=offset.value + mean[by_size],
    )


def fit_level(
    s: float, sizes: Ints, values: Floats, slopes: Floats, offset: Estimate, size: float, noise: Floats
) -> Estimate:
    """`size` is the natural size of the quantity, and `noise` the errors that are known, relative to it."""
    terms, wiggle, _ = _series(s, sizes, slopes / size, offset, 1.0, 1.0)
    data = (values - values[-1] - offset.value * slopes) / size
    mean, error = infer(data, terms, np.hypot(wiggle, noise), size * np.eye(terms.shape[1], 1)[None])
    return Estimate(values[-1] + mean[0], error[0])


def threshold_errors(sizes: Ints, binding: float) -> Errors:
    """A loose pair of particles fits into the basis only exponentially. m² = threshold² (1 − `binding`²)."""
    errors = _THRESHOLD_SIZE / sizes**2 * np.exp(-_THRESHOLD_DECAY * binding * sizes)
    return Errors(errors, errors / max(binding, _LEAST_BINDING) ** 2)


def soft_pair_error(s: float, delta_max: int, level: int) -> float:
    """The relative error that two soft fermions leave above Tc. Levels count from 0.

    Their term, Δ^(−2+8|s|), is so nearly constant that no fit can tell it from y∞.
    """
    size = _SOFT_PAIR_IN_OTHERS if level else _SOFT_PAIR_IN_LIGHTEST
    return (s < 0) * size * (s * _soft_factor(s, delta_max) / delta_max) ** 2


def _soft_factor(s: float, sizes: Any) -> Any:
    return (sizes / _SOFT_SCALE) ** (-4 * s) - 1


def _series(
    s: float, sizes: Ints, slopes: Floats, offset: Estimate, strength: float, softness: float
) -> tuple[Floats, Floats, Floats]:
    """The terms, which begin with y∞ and the constant offset; the noise; and the offset's other terms."""
    powers = (_SCALE / sizes) ** np.arange(_PLAIN_TERMS)[:, None] / sizes**2
    z, logarithm = _soft_factor(s, sizes), _LOG_STRENGTH * np.log(sizes / _LOG_SCALE)
    soft, few = powers[:, :_SOFT_TERMS], powers[:, :_LOG_TERMS]
    bracket = softness * stacked(soft, logarithm * few)
    regular = stacked(powers, z * soft, z * logarithm * few, (s > 0) * z**2 * few)
    beyond_tangent = (softness * slopes[None] / sizes**2) ** 2
    constants = np.array([np.ones(len(sizes)), offset.error * slopes])
    terms = stacked(constants, bracket * slopes, strength * _STRENGTH * regular, beyond_tangent)
    return terms, np.hypot(_WIGGLE * (_WIGGLE_DELTA_MAX / sizes) ** _WIGGLE_POWER, _ROUNDING), bracket
