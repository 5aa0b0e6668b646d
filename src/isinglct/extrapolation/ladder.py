"""The stable levels and the susceptibility at every fourth Δmax: the data of an extrapolation.

Each truncation is solved at ξ = ξ* − offset/s, with the small offset that a fit of the susceptibility asks
for. Everything here is in units ⟨σ⟩ = 1, and depends on the endpoint exponent s alone.
"""

import math
from dataclasses import dataclass

import numpy as np

from isinglct.accuracy import resolution
from isinglct.arrays import Floats, Ints
from isinglct.extrapolation.rungs import LEAST_SPAN, rungs
from isinglct.extrapolation.series import Estimate
from isinglct.extrapolation.truncation import Response, any_offset, fit_response
from isinglct.lightcone.endpoint import alpha_of, ideal_xi
from isinglct.lightcone.low_states import RESIDUAL, LowStates, ideal_weights, low_states
from isinglct.lightcone.matrices import Matrices
from isinglct.lightcone.ritz import Ritz
from isinglct.lightcone.sigma_eff import WARD_FACTOR
from isinglct.progress import progress

_TUNING_ROUNDS_BELOW_TC, _TUNING_ROUNDS_ABOVE_TC = 1, 4
_NEAR_CRITICAL = (-0.04, -0.02, 0.02, 0.04)
# By level. The truncation error of a higher one dwarfs what these leave, and the fit is told of them.
_RESIDUALS = RESIDUAL * np.array([1, 10, 30, 200])
_COUNTING_RESIDUAL = 0.02
# (m²/4m1² − 1) Δmax² is about 4 for a level that is just leaving the spectrum, and over 13 for the
# continuum's edge.
_TOO_NEAR_TO_TELL = 6.0
LEAST_RESOLUTION = 0.5
# From here on, which is |η| ≈ 150, the two-fermion values are the better ones.
_LARGEST_ALPHA = 1e4
_RESPONSE_SCALE = 4 * math.pi / WARD_FACTOR**2


@dataclass(frozen=True, eq=False)
class Ladder:
    """The last axis of every array but `offset` is the truncation, `delta_max`.

    `levels[quantity, level]` holds m², u_T, (sigma u)_T and (η K u)_T, with K the mass term, and `response`
    is ⟨σ⟩/χ. Each is carried back to ξ* along its tangent, which is its `…_slope`. `offset` is what is known
    of it beforehand, and its error.
    """

    delta_max: Ints
    levels: Floats
    levels_slope: Floats
    residuals: Floats
    response: Floats
    response_slope: Floats
    offset: Floats

    def fitted_response(self, s: float) -> Response:
        return fit_response(s, self.delta_max, self.response, self.response_slope, Estimate(*self.offset))


def climb(matrices: Matrices, s: float, with_levels: bool = True) -> Ladder:
    """Of the levels that are stable or too near the threshold to tell, those that the basis resolves."""
    sizes = np.array(rungs(matrices.delta_max))
    if alpha_of(s) > _LARGEST_ALPHA:
        nothing = np.zeros((4, 0, len(sizes)))
        return Ladder(sizes, nothing, nothing, nothing[0], np.nan * sizes, np.nan * sizes, np.zeros(2))
    solvers = [low_states(matrices.truncate(size)) for size in sizes]
    for solver in progress(solvers, "preparing the truncations", sizes**8.0):
        _ = solver.levels
    known = _interpolated_offset(matrices, s) if abs(s) < _NEAR_CRITICAL[2] else any_offset(s)
    offsets = _tuned_offsets(solvers, s, known)
    count = _level_count(solvers[-1], s, offsets[-1]) if with_levels else 0
    observed = [_observe(solver, s, offset, count) for solver, offset in zip(solvers, offsets, strict=True)]
    levels, slopes, residuals, response, slope = (
        np.stack(part, axis=-1) for part in zip(*observed, strict=True)
    )
    return Ladder(sizes, levels, slopes, residuals, response, slope, np.array(known))


def _interpolated_offset(matrices: Matrices, s: float) -> Estimate:
    """Near s = 0 no fit can tell the offset from y∞, but the offset is smooth there."""
    if (key := ("offsets", matrices.delta_max)) not in matrices.derived:
        matrices.derived[key] = [
            climb(matrices, at, False).fitted_response(at).offset for at in _NEAR_CRITICAL
        ]
    values, errors = np.transpose(matrices.derived[key])
    cubic, line = (
        np.exp(np.polyval(np.polyfit(_NEAR_CRITICAL[part], np.log(values[part]), degree), s))
        for part, degree in ((slice(4), 3), (slice(1, 3), 1))
    )
    return Estimate(cubic, errors.max() + abs(cubic - line))


def _tuned_offsets(solvers: list[LowStates], s: float, known: Estimate) -> Floats:
    """Above Tc the spectrum feels ξ ever more strongly as Δmax grows, so one tangent is not enough."""
    sizes, offsets = np.array([solver.delta_max for solver in solvers]), np.zeros(len(solvers))
    for _ in range(_TUNING_ROUNDS_BELOW_TC if s >= 0 else _TUNING_ROUNDS_ABOVE_TC):
        responses = []
        for solver, offset in zip(solvers, offsets, strict=True):
            projected, weights = solver.levels.projected, ideal_weights(solver.delta_max, s, offset)
            response = np.linalg.solve(solver.levels.matrix(weights), projected[0, 0])
            responses.append(_inverse_response(projected, response, s, offset))
        values, slopes = np.transpose(responses)
        offsets = fit_response(s, sizes, values, slopes, known).offsets
    return offsets


def _level_count(top: LowStates, s: float, offset: float) -> int:
    def count(ritz: Ritz) -> int:
        is_bound = (ritz.values / (4 * ritz.values[0]) - 1) * top.delta_max**2 < _TOO_NEAR_TO_TELL
        lowest_needed = top.delta_max - LEAST_SPAN
        is_resolved = resolution(ritz.values, alpha_of(s), lowest_needed) > LEAST_RESOLUTION
        return int(np.cumprod(is_bound & is_resolved).sum())

    def excess(ritz: Ritz) -> Floats:
        return ritz.residuals(count(ritz) + 1) / _COUNTING_RESIDUAL

    (ritz,) = top.refined(top.levels, [ideal_weights(top.delta_max, s, offset)], excess)
    return count(ritz)


def _inverse_response(projected: Floats, response: Floats, s: float, offset: float) -> tuple[float, float]:
    overlap = projected[0, 0] @ response
    inverse = 1 / (_RESPONSE_SCALE * overlap)
    slope = 4 * math.tan(math.pi * s) * inverse * (response @ projected[2] @ response) / overlap
    return inverse + offset * slope, slope


def _observe(solver: LowStates, s: float, offset: float, count: int) -> tuple[Floats | float, ...]:
    tolerances = _RESIDUALS[np.minimum(np.arange(count), len(_RESIDUALS) - 1), None]

    def excess(ritz: Ritz) -> Floats:
        residuals = ritz.residuals(count)
        return np.vstack([residuals / tolerances[: len(residuals)], ritz.response_residual() / RESIDUAL])

    (ritz,) = solver.refined(solver.levels, [ideal_weights(solver.delta_max, s, offset)], excess)
    projected = ritz.space.projected
    # Above Tc, u_T of the second level passes through zero, and so cannot fix the sign.
    vectors = ritz.mixtures[:count] * np.sign(ritz.mixtures[:count] @ projected[0, 0])[:, None]
    # First-order perturbation theory gives the slopes.
    coupling = 4 * math.tan(math.pi * s) * vectors @ projected[2] @ ritz.mixtures.T
    gaps = ritz.values[:count, None] - ritz.values
    turning = np.divide(coupling, gaps, out=np.zeros_like(gaps), where=gaps != 0) @ ritz.mixtures

    # η K stays finite as η → 0, since ξ* grows like 1/s.
    size = -2 * math.sqrt(math.tan(math.pi * s) / s if s else math.pi)
    logarithm = (s * (2 * math.log(solver.delta_max) + ideal_xi(s)) if s else 1.0) - offset
    epsilon = size * (s * projected[1, 0] + logarithm * projected[2, 0])
    probes = np.array([np.eye(1, len(epsilon))[0], projected[0, 0], epsilon])
    levels = np.vstack([ritz.values[:count], probes @ vectors.T])
    slopes = np.vstack([coupling.diagonal(), probes @ turning.T])
    slopes[3] += size * vectors @ projected[2, 0]

    def padded(array: Floats) -> Floats:
        return np.concatenate([array, np.full((*array.shape[:-1], count - len(vectors)), np.nan)], axis=-1)

    residuals = np.linalg.norm(ritz.residuals(count), axis=1)
    response = _inverse_response(projected, ritz.response, s, offset)
    return padded(levels + offset * slopes), padded(slopes), padded(residuals), *response
