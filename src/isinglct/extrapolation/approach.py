"""This module writes how a quantity approaches Δmax = ∞ as a series, and fits it (docs/method.md).

    y(Δ) = y∞ + slope(Δ) · offset(Δ) + Δ^−2 {1, z, z log Δ, z²} × a series in 1/Δ + a wiggle

`slope` is the response of y to an offset of ξ from ξ*. The true offset is a constant, the same for all
quantities, plus {1, log Δ}/Δ² times a series. Each factor z = (Δ/8)^(−4s) − 1 is a soft fermion at the
cutoff. Above Tc no fit can see z², so `soft_pair_error` takes its place. One more small term is the square
of the slope. The other minimal models have no mass term, so their slope is 0.

In each fit, `sizes` are the Δmax of the truncations, and `values` and `slopes` have an entry for each.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from isinglct.arrays import Floats, Ints
from isinglct.extrapolation.ladder_tuning import TUNED
from isinglct.numerics.estimate import Estimate
from isinglct.numerics.series import Inferred, constant_term, guesses, infer, stacked
from isinglct.vacuum.endpoint import soft_factor

# This is the relative scatter of an eigenvalue from rounding alone.
_ROUNDING = 3e-13
# The sizes in `TUNED.wiggles` are those at this truncation.
_WIGGLE_DELTA_MAX = 36


class Errors(NamedTuple):
    """These are the relative errors of m² and of an overlap, at each truncation."""

    mass: Floats
    overlap: Floats


@dataclass(frozen=True, eq=False)
class Response:
    """This is what the fit of the response ⟨σ⟩/χ finds.

    Attributes:
        limit: The response at Δmax = ∞.
        offset: The constant part of the best offset.
        offsets: The whole best offset at each truncation.
    """

    limit: Estimate
    offset: Estimate
    offsets: Floats


def offset_prior(s: float) -> Estimate:
    """Return what is known of the offset before a fit: zero, with a bar that grows like s²."""
    return Estimate(0.0, TUNED.offset_prior * max(abs(s), TUNED.smallest_fitted_exponent) ** 2)


def fit_response(s: float, sizes: Ints, values: Floats, slopes: Floats, offset: Estimate) -> Response:
    """Fit the response ⟨σ⟩/χ at these truncations, and return its limit and the best offset.

    `offset` is what is known of that beforehand. A poor fit raises a ConvergenceError.
    """
    scale = values[-1]
    regular_prior = TUNED.response_prior * s**2
    offset_terms_prior = TUNED.softness_floor + TUNED.softness_prior * s**2
    series = _series(s, sizes, slopes / scale, offset, regular_prior, offset_terms_prior)
    # Term 0 is the limit, and term 1 the constant offset. The terms of the varying offset follow.
    terms = stacked(np.ones((1, len(sizes))), series.terms)
    varying_terms = slice(2, 2 + series.offset_terms.shape[1])

    # The wanted quantities are the limit, the constant offset, and the whole offset at each truncation.
    limit = 0
    constant = 1
    whole = slice(2, None)
    guess_count, term_count, _ = terms.shape
    wanted = np.zeros((guess_count, term_count, 2 + len(sizes)))
    wanted[:, 0, limit] = scale
    wanted[:, 1, constant] = offset.error
    wanted[:, 1, whole] = offset.error
    wanted[:, varying_terms, whole] = series.offset_terms

    data = (values - scale - offset.value * slopes) / scale
    fit = infer(data, terms, series.wiggle, wanted)
    change, error = fit.checked(f"the susceptibility at s = {s:.3g}", "use another delta_max")
    of_soft_pair = scale * soft_pair_error(s, sizes[-1], level=0)
    return Response(
        limit=Estimate(scale + change[limit], np.hypot(error[limit], of_soft_pair)),
        offset=Estimate(offset.value + change[constant], error[constant]),
        offsets=offset.value + change[whole],
    )


def fit_level(
    s: float, sizes: Ints, values: Floats, slopes: Floats, offset: Estimate, size: float, noise: Floats
) -> Inferred:
    """Fit one quantity of a level at these truncations, and return its limit at Δmax = ∞ with its bar.

    `size` is the natural size of the quantity, and `noise` the errors that are known, relative to it.
    """
    series = _series(s, sizes, slopes / size, offset)
    at_best_offset = values - offset.value * slopes
    whole_noise = size * np.hypot(series.wiggle, noise)
    return constant_term(at_best_offset, size, size * series.terms, whole_noise)


def fit_offset(s: float, sizes: Ints, values: Floats, slopes: Floats, limit: Estimate) -> float:
    """Return the constant offset, from how a quantity approaches a limit that is known.

    A poor fit raises a ConvergenceError.
    """
    prior = offset_prior(s)
    series = _series(s, sizes, slopes / limit.value, prior)
    error_of_limit = np.full((1, len(sizes)), limit.error / limit.value)
    terms = stacked(series.terms, error_of_limit)
    # The constant offset is the first term.
    wanted = prior.error * np.eye(terms.shape[1], 1)[None]
    fit = infer(values / limit.value - 1, terms, series.wiggle, wanted)
    offset = fit.checked(f"the lightest mass at s = {s:.3g}", "check the matrices")
    return float(offset.value[0])


def threshold_errors(sizes: Ints, binding: float) -> Errors:
    """Return the relative errors, at each truncation, of a level that is a loosely bound pair of particles.

    Such a pair fits into the basis only exponentially. Its m² is threshold² (1 − `binding`²).
    """
    in_mass = TUNED.threshold_size / sizes**2 * np.exp(-TUNED.threshold_decay * binding * sizes)
    in_overlap = in_mass / max(binding, TUNED.least_binding) ** 2
    return Errors(in_mass, in_overlap)


def soft_pair_error(s: float, delta_max: int, level: int) -> float:
    """Return the relative error that two soft fermions leave above Tc, or 0 below. Levels count from 0.

    Their term, Δ^(−2+8|s|), is so nearly constant that no fit can tell it from y∞.
    """
    if s >= 0:
        return 0.0
    size = TUNED.soft_pair_in_lightest if level == 0 else TUNED.soft_pair_in_others
    z = soft_factor(s, delta_max / TUNED.soft_scale)
    return size * (s * z / delta_max) ** 2


class _Series(NamedTuple):
    """This is the series of one quantity, relative to its size, in the form that `infer` takes.

    Attributes:
        terms: The terms as [guess, term, truncation]. The constant offset is the first, and the terms of the
            varying offset follow.
        wiggle: The guesses for the noise that four-fermion states leave.
        offset_terms: The terms of the varying offset itself, before they are multiplied by the slope.
    """

    terms: Floats
    wiggle: Floats
    offset_terms: Floats


def _series(
    s: float,
    sizes: Ints,
    slopes: Floats,
    offset: Estimate,
    regular_prior: float = 1.0,
    offset_terms_prior: float = 1.0,
) -> _Series:
    """Return the series at the top of this module. The last two arguments scale the priors of its terms."""
    ratio, first_term = guesses(TUNED.term_ratios, TUNED.first_terms)
    plain_count, soft_count, log_count = TUNED.term_counts
    powers = (ratio / sizes) ** np.arange(plain_count)[:, None] / sizes**2
    soft_powers = powers[:, :soft_count]
    log_powers = powers[:, :log_count]
    z = soft_factor(s, sizes / TUNED.soft_scale)
    logarithm = TUNED.log_strength * np.log(sizes / TUNED.log_scale)

    # Above Tc, `soft_pair_error` stands in for these terms.
    soft_pair = z**2 * log_powers if s > 0 else np.zeros_like(log_powers)
    regular = stacked(powers, z * soft_powers, z * logarithm * log_powers, soft_pair)
    constant_offset = offset.error * slopes[None]
    offset_terms = offset_terms_prior * stacked(soft_powers, logarithm * log_powers)
    # The response to the offset is not quite linear.
    curvature = (offset_terms_prior * slopes[None] / sizes**2) ** 2
    terms = stacked(constant_offset, offset_terms * slopes, regular_prior * first_term * regular, curvature)
    return _Series(terms, _wiggle(sizes), offset_terms)


def _wiggle(sizes: Ints) -> Floats:
    """Return the guesses for the relative noise at each truncation, as [1, guess, truncation]."""
    amplitudes, powers = guesses(TUNED.wiggles, TUNED.wiggle_powers)
    wiggle = amplitudes.reshape(1, -1, 1) * (_WIGGLE_DELTA_MAX / sizes) ** powers.reshape(1, -1, 1)
    return np.hypot(wiggle, _ROUNDING)
