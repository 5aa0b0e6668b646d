"""This module solves one truncation for the extrapolation: its levels, its response, and their slopes.

It is solved at ξ = ξ* − offset/s, where s is the endpoint exponent. Each result is then carried back to ξ*
along its tangent. Everything here is in units ⟨σ⟩ = 1.
"""

import math
from typing import NamedTuple

import numpy as np

from isinglct.arrays import Floats
from isinglct.extrapolation.ladder_tuning import TUNED
from isinglct.extrapolation.quantities import Quantities, leading_count, resized
from isinglct.extrapolation.truncations import LEAST_SPAN
from isinglct.lightcone.low_states import RESIDUAL, LowStates, ideal_coefficients
from isinglct.lightcone.matrices import log_cutoff
from isinglct.lightcone.ritz import Ritz
from isinglct.lightcone.sigma_eff import WARD_FACTOR
from isinglct.observables.resolution import resolution
from isinglct.vacuum.endpoint import alpha_of, ideal_xi

# These are the residuals of the first levels, and the last serves all higher ones. The truncation error of a
# higher level dwarfs what its residual leaves, and the fit is told of that.
_RESIDUALS = RESIDUAL * np.array([1, 10, 30, 200])
# This is enough to say on which side of the threshold a level lies.
_COUNTING_RESIDUAL = 0.02
# χ/⟨σ⟩ is this times ⟨T|sigma (M²/⟨σ⟩)⁻¹ sigma|T⟩.
_RESPONSE_SCALE = 4 * math.pi / WARD_FACTOR**2


class SolvedTruncation(NamedTuple):
    """These are one truncation's results at ξ*. A level that its basis is too small to hold is NaN.

    Attributes:
        levels: The four `Quantities` of each level, as [quantity, level].
        level_slopes: Their derivatives by the offset.
        residuals: The length of each level's residual.
        response: ⟨σ⟩/χ.
        response_slope: Its derivative by the offset.
    """

    levels: Floats
    level_slopes: Floats
    residuals: Floats
    response: float
    response_slope: float


class _Projected(NamedTuple):
    """These are the three matrices within a subspace, whose first vector is T."""

    sigma: Floats
    mass_finite: Floats
    mass_log: Floats


def solve_truncation(solver: LowStates, s: float, offset: float, count: int) -> SolvedTruncation:
    """Solve for the lowest `count` levels and the response at this offset, and return them at ξ*."""
    tolerances = _RESIDUALS[np.minimum(np.arange(count), len(_RESIDUALS) - 1), None]

    def scaled_residuals(ritz: Ritz) -> Floats:
        residuals = ritz.residuals(count)
        return np.vstack([residuals / tolerances[: len(residuals)], ritz.response_residual() / RESIDUAL])

    coefficients = ideal_coefficients(solver.delta_max, s, offset)
    (ritz,) = solver.refined(solver.levels, [coefficients], scaled_residuals)
    projected = _Projected(*ritz.space.projected)
    levels, slopes = _levels_and_slopes(ritz, solver.delta_max, s, offset, count)
    at_ideal_xi = np.array(levels) + offset * np.array(slopes)
    residuals = np.linalg.norm(ritz.residuals(count), axis=1)
    response, response_slope = _response_and_slope(projected, ritz.response, s, offset)
    # A small basis may have fewer states than there are levels.
    return SolvedTruncation(
        levels=resized(at_ideal_xi, count, np.nan),
        level_slopes=resized(slopes, count, np.nan),
        residuals=resized(residuals, count, np.nan),
        response=response,
        response_slope=response_slope,
    )


def quick_response(solver: LowStates, s: float, offset: float) -> tuple[float, float]:
    """Return ⟨σ⟩/χ at ξ* and its slope, from the solver's trained subspace without refining it."""
    projected = _Projected(*solver.levels.projected)
    mass_squared = solver.levels.matrix(ideal_coefficients(solver.delta_max, s, offset))
    response_vector = np.linalg.solve(mass_squared, projected.sigma[0])
    return _response_and_slope(projected, response_vector, s, offset)


def fittable_level_count(solver: LowStates, s: float, offset: float) -> int:
    """Return how many levels can be fitted, judged at the largest truncation, whose solver this is.

    They are stable or too near the threshold to tell, and the three largest truncations resolve them.
    """

    def count(ritz: Ritz) -> int:
        above_threshold = ritz.values / (4 * ritz.values[0]) - 1
        may_be_bound = above_threshold * solver.delta_max**2 < TUNED.too_near_to_tell
        smallest_needed = solver.delta_max - LEAST_SPAN
        is_resolved = resolution(ritz.values, alpha_of(s), smallest_needed) > TUNED.least_resolution
        return leading_count(may_be_bound & is_resolved)

    def scaled_residuals(ritz: Ritz) -> Floats:
        return ritz.residuals(count(ritz) + 1) / _COUNTING_RESIDUAL

    coefficients = ideal_coefficients(solver.delta_max, s, offset)
    (ritz,) = solver.refined(solver.levels, [coefficients], scaled_residuals)
    return count(ritz)


def _alpha_over_s(s: float) -> float:
    """Return α/s = 4 tan πs. Carrying a result back by a unit offset adds this times mass_log to M²/⟨σ⟩."""
    return 4 * math.tan(math.pi * s)


def _response_and_slope(
    projected: _Projected, vector: Floats, s: float, offset: float
) -> tuple[float, float]:
    """Return ⟨σ⟩/χ carried back to ξ*, and its slope. `vector` is (M²/⟨σ⟩)⁻¹ sigma |T⟩ at this offset."""
    overlap = projected.sigma[0] @ vector
    response = 1 / (_RESPONSE_SCALE * overlap)
    slope = _alpha_over_s(s) * response * (vector @ projected.mass_log @ vector) / overlap
    return response + offset * slope, slope


def _levels_and_slopes(
    ritz: Ritz, delta_max: int, s: float, offset: float, count: int
) -> tuple[Quantities, Quantities]:
    """Return the quantities of the lowest levels at this offset, and their slopes by perturbation theory."""
    projected = _Projected(*ritz.space.projected)
    # Above Tc, u_T of the second level passes through zero, and so cannot fix the sign.
    signs = np.sign(ritz.mixtures[:count] @ projected.sigma[0])
    vectors = ritz.mixtures[:count] * signs[:, None]

    perturbation = _alpha_over_s(s) * vectors @ projected.mass_log @ ritz.mixtures.T
    gaps = ritz.values[:count, None] - ritz.values
    admixtures = np.divide(perturbation, gaps, out=np.zeros_like(gaps), where=gaps != 0)
    vector_slopes = admixtures @ ritz.mixtures

    # ε is η times the mass term. That stays finite as η → 0, since ξ* grows like 1/s.
    if s == 0:
        eta_over_s = -2 * math.sqrt(math.pi)
        s_times_cutoff = 1.0 - offset
    else:
        eta_over_s = -2 * math.sqrt(math.tan(math.pi * s) / s)
        s_times_cutoff = s * log_cutoff(delta_max, ideal_xi(s)) - offset
    epsilon_row = eta_over_s * (s * projected.mass_finite[0] + s_times_cutoff * projected.mass_log[0])
    stress_row = np.eye(1, len(epsilon_row))[0]
    rows = np.array([stress_row, projected.sigma[0], epsilon_row])

    stress, sigma, epsilon = rows @ vectors.T
    stress_slope, sigma_slope, epsilon_slope = rows @ vector_slopes.T
    # The operator ε itself holds ξ.
    epsilon_slope = epsilon_slope + eta_over_s * vectors @ projected.mass_log[0]
    levels = Quantities(ritz.values[:count], stress, sigma, epsilon)
    slopes = Quantities(perturbation.diagonal(), stress_slope, sigma_slope, epsilon_slope)
    return levels, slopes
