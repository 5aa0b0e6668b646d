"""How a quantity approaches Δmax = ∞, as a series for `series.infer`.

    y(Δ) = y∞ + slope(Δ) · offset(Δ) + Δ^−2 {1, z, z log Δ, z²} × a series in 1/Δ + a wiggle

`slope` is the response of y to an offset of ξ from ξ*. The true offset is a constant, the same for all
quantities, plus {1, log Δ}/Δ² times a series. Each factor z = (Δ/8)^(−4s) − 1 is a soft fermion at the
cutoff. Above Tc no fit can see z², so `soft_pair_error` takes its place. One more small term is the square
of the slope. The other minimal models have no mass term, so their slope is 0.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from isinglct.arrays import Floats, Ints
from isinglct.extrapolation.ladder_tuning import TUNED
from isinglct.numerics.estimate import Estimate
from isinglct.numerics.series import Inferred, constant_term, guesses, infer, stacked
from isinglct.vacuum.endpoint import soft_factor

# The relative scatter of an eigenvalue from rounding alone.
_ROUNDING = 3e-13
_WIGGLE_DELTA_MAX = 36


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
    return Estimate(0.0, TUNED.offset_prior * max(abs(s), TUNED.smallest_fitted_exponent) ** 2)


def fit_response(s: float, sizes: Ints, values: Floats, slopes: Floats, offset: Estimate) -> Response:
    size, softness = values[-1], TUNED.softness_floor + TUNED.softness_prior * s**2
    series = _series(s, sizes, slopes / size, offset, TUNED.response_prior * s**2, softness)
    terms = stacked(np.ones((1, len(sizes))), series.terms)
    # What each term adds to the limit, to the constant offset, and to the whole offset at each truncation.
    # The first two of these are also the first two terms.
    wanted = np.zeros((*terms.shape[:2], 2 + len(sizes)))
    limit, constant, by_size = 0, 1, slice(2, None)
    wanted[:, limit, limit], wanted[:, constant, constant:] = size, offset.error
    wanted[:, 2 : 2 + series.offset_terms.shape[1], by_size] = series.offset_terms
    fit = infer((values - size - offset.value * slopes) / size, terms, series.wiggle, wanted)
    mean, error = fit.checked(f"the susceptibility at s = {s:.3g}", "use another delta_max")
    return Response(
        limit=Estimate(size + mean[limit], np.hypot(error[limit], size * soft_pair_error(s, sizes[-1], 0))),
        offset=Estimate(offset.value + mean[constant], error[constant]),
        offsets=offset.value + mean[by_size],
    )


def fit_level(
    s: float, sizes: Ints, values: Floats, slopes: Floats, offset: Estimate, size: float, noise: Floats
) -> Inferred:
    """`size` is the natural size of the quantity, and `noise` the errors that are known, relative to it."""
    series = _series(s, sizes, slopes / size, offset)
    data = values - offset.value * slopes
    return constant_term(data, size, size * series.terms, size * np.hypot(series.wiggle, noise))


def fit_offset(s: float, sizes: Ints, values: Floats, slopes: Floats, limit: Estimate) -> float:
    """The constant offset, from how a quantity approaches a limit that is known."""
    prior = any_offset(s)
    series = _series(s, sizes, slopes / limit.value, prior)
    terms = stacked(series.terms, np.full((1, len(sizes)), limit.error / limit.value))
    fit = infer(values / limit.value - 1, terms, series.wiggle, prior.error * np.eye(terms.shape[1], 1)[None])
    return float(fit.checked(f"the lightest mass at s = {s:.3g}", "check the matrices").value[0])


def threshold_errors(sizes: Ints, binding: float) -> Errors:
    """A loose pair of particles fits into the basis only exponentially. m² = threshold² (1 − `binding`²)."""
    errors = TUNED.threshold_size / sizes**2 * np.exp(-TUNED.threshold_decay * binding * sizes)
    return Errors(errors, errors / max(binding, TUNED.least_binding) ** 2)


def soft_pair_error(s: float, delta_max: int, level: int) -> float:
    """The relative error that two soft fermions leave above Tc. Levels count from 0.

    Their term, Δ^(−2+8|s|), is so nearly constant that no fit can tell it from y∞.
    """
    size = TUNED.soft_pair_in_others if level else TUNED.soft_pair_in_lightest
    return (s < 0) * size * (s * soft_factor(s, delta_max / TUNED.soft_scale) / delta_max) ** 2


class _Series(NamedTuple):
    """Relative to the quantity. `terms` begin with the constant offset and the `offset_terms`."""

    terms: Floats
    wiggle: Floats
    offset_terms: Floats


def _series(
    s: float, sizes: Ints, slopes: Floats, offset: Estimate, strength: float = 1.0, softness: float = 1.0
) -> _Series:
    """`strength` scales the priors of the regular terms, and `softness` those of the offset's."""
    ratio, first = guesses(TUNED.term_ratios, TUNED.first_terms)
    plain, with_soft, with_log = TUNED.term_counts
    powers = (ratio / sizes) ** np.arange(plain)[:, None] / sizes**2
    z = soft_factor(s, sizes / TUNED.soft_scale)
    logarithm = TUNED.log_strength * np.log(sizes / TUNED.log_scale)
    soft, few = powers[:, :with_soft], powers[:, :with_log]
    offset_terms = softness * stacked(soft, logarithm * few)
    regular = stacked(powers, z * soft, z * logarithm * few, (s > 0) * z**2 * few)
    # The response to the offset is not quite linear.
    curvature = (softness * slopes[None] / sizes**2) ** 2
    terms = stacked(offset.error * slopes[None], offset_terms * slopes, strength * first * regular, curvature)
    wiggle, power = (axis.reshape(1, -1, 1) for axis in guesses(TUNED.wiggles, TUNED.wiggle_powers))
    return _Series(terms, np.hypot(wiggle * (_WIGGLE_DELTA_MAX / sizes) ** power, _ROUNDING), offset_terms)
