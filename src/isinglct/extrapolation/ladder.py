"""The ladder: the stable levels and the susceptibility at every fourth Δmax, from which the limit is fitted.

Each truncation, or rung, is solved at ξ = ξ* − offset/s, where s is the endpoint exponent. The small offset
is what a fit of the susceptibility asks for. Everything here is in units ⟨σ⟩ = 1, and depends on s alone.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from isinglct.arrays import Floats, Ints
from isinglct.extrapolation.approach import Response, any_offset, fit_response
from isinglct.extrapolation.ladder_tuning import TUNED
from isinglct.extrapolation.quantities import Quantities, resized
from isinglct.extrapolation.truncations import LEAST_SPAN, truncation_sizes
from isinglct.lightcone.low_states import RESIDUAL, LowStates, ideal_weights, low_states
from isinglct.lightcone.matrices import Matrices
from isinglct.lightcone.ritz import Ritz
from isinglct.lightcone.sigma_eff import WARD_FACTOR
from isinglct.numerics.estimate import Estimate
from isinglct.observables.resolution import resolution
from isinglct.progress import progress
from isinglct.vacuum.curve import NODES
from isinglct.vacuum.endpoint import alpha_of, ideal_xi

# How often the offset is fitted and put back. Above Tc the levels feel it more strongly.
_TUNING_ROUNDS_BELOW_TC, _TUNING_ROUNDS_ABOVE_TC = 1, 4
# By level. The truncation error of a higher one dwarfs what these leave, and the fit is told of them.
_RESIDUALS = RESIDUAL * np.array([1, 10, 30, 200])
# Enough to say on which side of the threshold a level lies.
_COUNTING_RESIDUAL = 0.02
# From here on, which is |η| ≈ 150, the two-fermion values are the better ones.
_LARGEST_ALPHA = 1e4
# χ/⟨σ⟩ is this times ⟨T|sigma (M²/⟨σ⟩)⁻¹ sigma|T⟩.
_RESPONSE_SCALE = 4 * math.pi / WARD_FACTOR**2


@dataclass(frozen=True, eq=False)
class Ladder:
    """The last axis of every array is the rung, whose truncation is `delta_max`.

    `response` is ⟨σ⟩/χ. It and the `levels` are carried back to ξ* along their tangents, whose slopes in the
    offset stand beside them. `offset` is what is known of that beforehand.
    """

    delta_max: Ints
    levels: Quantities
    level_slopes: Quantities
    residuals: Floats
    response: Floats
    response_slope: Floats
    offset: Estimate

    def fitted_response(self, s: float) -> Response:
        return fit_response(s, self.delta_max, self.response, self.response_slope, self.offset)


class _Truncation(NamedTuple):
    levels: Floats
    level_slopes: Floats
    residuals: Floats
    response: float
    response_slope: float


class _Projected(NamedTuple):
    """The three matrices within a subspace, whose first vector is T."""

    sigma: Floats
    mass_finite: Floats
    mass_log: Floats


def climb(matrices: Matrices, s: float, with_levels: bool = True) -> Ladder:
    """Of the levels that are stable or too near the threshold to tell, those that the basis resolves."""
    sizes = np.array(truncation_sizes(matrices.delta_max))
    if alpha_of(s) > _LARGEST_ALPHA:
        empty, unknown = np.zeros((0, len(sizes))), np.nan * sizes
        nothing = Quantities(empty, empty, empty, empty)
        return Ladder(sizes, nothing, nothing, empty, unknown, unknown, Estimate(0.0, 0.0))
    # From the top, so that the blocks of the lower rungs are slices of its blocks.
    solvers = [low_states(matrices.truncate(size)) for size in sizes[::-1]][::-1]
    for solver in progress(solvers, "preparing the truncations", sizes**8.0):
        _ = solver.levels
    known = _interpolated_offset(matrices, s) if abs(s) < TUNED.smallest_fitted_exponent else any_offset(s)
    offsets = _tuned_offsets(solvers, s, known)
    count = _level_count(solvers[-1], s, offsets[-1]) if with_levels else 0
    solved = [_solve_truncation(solver, s, offset, count) for solver, offset in zip(solvers, offsets, strict=True)]
    levels, slopes, residuals, response, slope = (
        np.stack(part, axis=-1) for part in zip(*solved, strict=True)
    )
    return Ladder(sizes, Quantities(*levels), Quantities(*slopes), residuals, response, slope, known)


def response_columns(matrices: Matrices) -> dict[str, Floats]:
    """g = χ/⟨σ⟩ at Δmax = ∞ and the offset, at the nodes of ⟨σ⟩ and then at s = 0."""
    exponents = [*NODES.tolist(), 0.0]
    fits = [_response_at(matrices, s) for s in progress(exponents, "susceptibility")]
    inverse, errors = Estimate.joined(fit.limit for fit in fits)
    g = Estimate(1 / inverse, TUNED.bar_factor * errors / inverse**2).named("g")
    return {"s": np.array(exponents), **g, **Estimate.joined(fit.offset for fit in fits).named("offset")}


def _response_at(matrices: Matrices, s: float) -> Response:
    return climb(matrices, s, with_levels=False).fitted_response(s)


def _interpolated_offset(matrices: Matrices, s: float) -> Estimate:
    """The logarithm of the offset is smooth through s = 0. A straight line in its place gives the error."""
    nodes = TUNED.smallest_fitted_exponent * np.array([-2, -1, 1, 2])
    if (key := ("offsets", matrices.delta_max)) not in matrices.derived:
        matrices.derived[key] = [_response_at(matrices, at).offset for at in nodes.tolist()]
    values, errors = np.transpose(matrices.derived[key])
    cubic = np.exp(np.polyval(np.polyfit(nodes, np.log(values), 3), s))
    line = np.exp(np.interp(s, nodes[1:3], np.log(values[1:3])))
    return Estimate(cubic, errors.max() + abs(cubic - line))


def _tuned_offsets(solvers: list[LowStates], s: float, known: Estimate) -> Floats:
    """Above Tc the spectrum feels ξ ever more strongly as Δmax grows, so one tangent is not enough."""
    sizes, offsets = np.array([solver.delta_max for solver in solvers]), np.zeros(len(solvers))
    for _ in range(_TUNING_ROUNDS_BELOW_TC if s >= 0 else _TUNING_ROUNDS_ABOVE_TC):
        responses = []
        for solver, offset in zip(solvers, offsets, strict=True):
            projected = _Projected(*solver.levels.projected)
            operator = solver.levels.matrix(ideal_weights(solver.delta_max, s, offset))
            response = np.linalg.solve(operator, projected.sigma[0])
            responses.append(_inverse_response(projected, response, s, offset))
        values, slopes = np.transpose(responses)
        offsets = fit_response(s, sizes, values, slopes, known).offsets
    return offsets


def _level_count(top: LowStates, s: float, offset: float) -> int:
    def count(ritz: Ritz) -> int:
        is_bound = (ritz.values / (4 * ritz.values[0]) - 1) * top.delta_max**2 < TUNED.too_near_to_tell
        lowest_needed = top.delta_max - LEAST_SPAN
        is_resolved = resolution(ritz.values, alpha_of(s), lowest_needed) > TUNED.least_resolution
        return int(np.cumprod(is_bound & is_resolved).sum())

    def excess(ritz: Ritz) -> Floats:
        return ritz.residuals(count(ritz) + 1) / _COUNTING_RESIDUAL

    (ritz,) = top.refined(top.levels, [ideal_weights(top.delta_max, s, offset)], excess)
    return count(ritz)


def _inverse_response(projected: _Projected, response: Floats, s: float, offset: float) -> Floats:
    """⟨σ⟩/χ, carried back to ξ*, and its slope."""
    overlap = projected.sigma[0] @ response
    inverse = 1 / (_RESPONSE_SCALE * overlap)
    slope = 4 * math.tan(math.pi * s) * inverse * (response @ projected.mass_log @ response) / overlap
    return np.array([inverse + offset * slope, slope])


def _solve_truncation(solver: LowStates, s: float, offset: float, count: int) -> _Truncation:
    tolerances = _RESIDUALS[np.minimum(np.arange(count), len(_RESIDUALS) - 1), None]

    def excess(ritz: Ritz) -> Floats:
        residuals = ritz.residuals(count)
        return np.vstack([residuals / tolerances[: len(residuals)], ritz.response_residual() / RESIDUAL])

    (ritz,) = solver.refined(solver.levels, [ideal_weights(solver.delta_max, s, offset)], excess)
    projected = _Projected(*ritz.space.projected)
    # Above Tc, u_T of the second level passes through zero, and so cannot fix the sign.
    vectors = ritz.mixtures[:count] * np.sign(ritz.mixtures[:count] @ projected.sigma[0])[:, None]
    # First-order perturbation theory gives the slopes.
    coupling = 4 * math.tan(math.pi * s) * vectors @ projected.mass_log @ ritz.mixtures.T
    gaps = ritz.values[:count, None] - ritz.values
    turning = np.divide(coupling, gaps, out=np.zeros_like(gaps), where=gaps != 0) @ ritz.mixtures

    # η K stays finite as η → 0, since ξ* grows like 1/s.
    eta_over_s = -2 * math.sqrt(math.tan(math.pi * s) / s if s else math.pi)
    logarithm = (s * (2 * math.log(solver.delta_max) + ideal_xi(s)) if s else 1.0) - offset
    epsilon = eta_over_s * (s * projected.mass_finite[0] + logarithm * projected.mass_log[0])
    probes = np.array([np.eye(1, len(epsilon))[0], projected.sigma[0], epsilon])
    levels = Quantities(ritz.values[:count], *probes @ vectors.T)
    slopes = Quantities(coupling.diagonal(), *probes @ turning.T)
    # ε itself holds ξ.
    slopes = slopes._replace(epsilon=slopes.epsilon + eta_over_s * vectors @ projected.mass_log[0])

    # A small basis may have fewer states than there are levels.
    parts = np.add(levels, offset * np.array(slopes)), slopes, np.linalg.norm(ritz.residuals(count), axis=1)
    inverse = _inverse_response(projected, ritz.response, s, offset)
    return _Truncation._make([*(resized(part, count, np.nan) for part in parts), *inverse])
