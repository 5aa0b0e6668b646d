"""This module solves the ladder: the truncations at every fourth Δmax, from which the limit is fitted.

Each truncation is solved at ξ = ξ* − offset/s, where s is the endpoint exponent. The small offset is what a
fit of the susceptibility asks for. Everything here is in units ⟨σ⟩ = 1, and depends on s alone.
"""

from dataclasses import dataclass

import numpy as np

from isinglct.arrays import Floats, Ints
from isinglct.extrapolation.approach import Response, fit_response, offset_prior
from isinglct.extrapolation.ladder_tuning import TUNED
from isinglct.extrapolation.one_truncation import fittable_level_count, quick_response, solve_truncation
from isinglct.extrapolation.quantities import Quantities
from isinglct.extrapolation.truncations import truncation_sizes
from isinglct.lightcone.caches import once_per_truncation
from isinglct.lightcone.low_states import LowStates, low_states
from isinglct.lightcone.matrices import Matrices
from isinglct.numerics.estimate import Estimate
from isinglct.progress import progress
from isinglct.vacuum.curve import NODES
from isinglct.vacuum.endpoint import alpha_of

# The offset is fitted and put back so many times. Above Tc the levels feel it more strongly.
_TUNING_ROUNDS_BELOW_TC = 1
_TUNING_ROUNDS_ABOVE_TC = 4
# From here on, which is |η| ≈ 150, the two-fermion values are the better ones.
_LARGEST_ALPHA = 1e4


@dataclass(frozen=True, eq=False)
class Ladder:
    """This holds the results of all truncations, carried back to ξ*. They are each array's last axis.

    Attributes:
        delta_max: The Δmax of each truncation, ascending.
        levels: The quantities of each level.
        level_slopes: Their derivatives by the offset.
        residuals: The length of each level's residual.
        response: ⟨σ⟩/χ.
        response_slope: Its derivative by the offset.
        offset: What is known of the best offset before the fit.
    """

    delta_max: Ints
    levels: Quantities
    level_slopes: Quantities
    residuals: Floats
    response: Floats
    response_slope: Floats
    offset: Estimate

    def fitted_response(self, s: float) -> Response:
        """Fit ⟨σ⟩/χ along the ladder, and return its limit and the best offset."""
        return fit_response(s, self.delta_max, self.response, self.response_slope, self.offset)


def climb(matrices: Matrices, s: float, with_levels: bool = True) -> Ladder:
    """Solve every fourth truncation at the endpoint exponent s, and return their levels and responses.

    The levels are those that can be fitted. There are none without `with_levels`, or for very heavy quarks.
    """
    sizes = np.array(truncation_sizes(matrices.delta_max))
    if alpha_of(s) > _LARGEST_ALPHA:
        return _empty_ladder(sizes)
    solvers = _trained_solvers(matrices, sizes)
    is_near_tc = abs(s) < TUNED.smallest_fitted_exponent
    known_offset = _interpolated_offset(matrices, s) if is_near_tc else offset_prior(s)
    offsets = _tuned_offsets(solvers, s, known_offset)
    count = fittable_level_count(solvers[-1], s, offsets[-1]) if with_levels else 0
    solved = [
        solve_truncation(solver, s, offset, count) for solver, offset in zip(solvers, offsets, strict=True)
    ]
    return Ladder(
        delta_max=sizes,
        levels=Quantities(*np.stack([each.levels for each in solved], axis=-1)),
        level_slopes=Quantities(*np.stack([each.level_slopes for each in solved], axis=-1)),
        residuals=np.stack([each.residuals for each in solved], axis=-1),
        response=np.array([each.response for each in solved]),
        response_slope=np.array([each.response_slope for each in solved]),
        offset=known_offset,
    )


def response_columns(matrices: Matrices) -> dict[str, Floats]:
    """Return the columns s, g = χ/⟨σ⟩ at Δmax = ∞, and the best offset, the last two with their errors.

    The rows are the nodes from which vacuum/curve.py integrates ⟨σ⟩, and then s = 0.
    """
    exponents = [*NODES.tolist(), 0.0]
    fits = [_response_at(matrices, s) for s in progress(exponents, "susceptibility")]
    response = Estimate.joined(fit.limit for fit in fits)
    offset = Estimate.joined(fit.offset for fit in fits)
    g = Estimate(1 / response.value, TUNED.bar_factor * response.error / response.value**2)
    return {"s": np.array(exponents), **g.named("g"), **offset.named("offset")}


def _empty_ladder(sizes: Ints) -> Ladder:
    """Return a ladder that has no levels, and NaN for the response."""
    no_rows = np.zeros((0, len(sizes)))
    no_levels = Quantities(no_rows, no_rows, no_rows, no_rows)
    unknown = np.full(len(sizes), np.nan)
    return Ladder(sizes, no_levels, no_levels, no_rows, unknown, unknown, Estimate(0.0, 0.0))


def _trained_solvers(matrices: Matrices, sizes: Ints) -> list[LowStates]:
    """Return the solver of each truncation, with its subspace for the levels trained."""
    # The largest is made first, so that the blocks of the others are views of its blocks.
    solvers = [low_states(matrices.truncate(size)) for size in sizes[::-1]]
    solvers.reverse()
    for solver in progress(solvers, "preparing the truncations", sizes**8.0):
        _ = solver.levels  # The first use trains it.
    return solvers


def _response_at(matrices: Matrices, s: float) -> Response:
    """Return the limit of ⟨σ⟩/χ and the best offset, at the endpoint exponent s."""
    return climb(matrices, s, with_levels=False).fitted_response(s)


def _exponents_around_tc() -> Floats:
    """Return the two values of s on each side of 0 from which the offset is interpolated."""
    return TUNED.smallest_fitted_exponent * np.array([-2, -1, 1, 2])


@once_per_truncation
def _offsets_around_tc(matrices: Matrices) -> Estimate:
    """Return the fitted offset at each of the `_exponents_around_tc`."""
    return Estimate.joined(_response_at(matrices, s).offset for s in _exponents_around_tc().tolist())


def _interpolated_offset(matrices: Matrices, s: float) -> Estimate:
    """Return the best offset at an s that is too small to fit it, by interpolation from both sides.

    Its logarithm is smooth through s = 0. A straight line in place of the cubic gives the error.
    """
    nodes = _exponents_around_tc()
    offsets = _offsets_around_tc(matrices)
    logarithms = np.log(offsets.value)
    cubic = np.exp(np.polyval(np.polyfit(nodes, logarithms, 3), s))
    line = np.exp(np.interp(s, nodes[1:3], logarithms[1:3]))
    return Estimate(cubic, offsets.error.max() + abs(cubic - line))


def _tuned_offsets(solvers: list[LowStates], s: float, known_offset: Estimate) -> Floats:
    """Return the offset at which to solve each truncation, from fits of the response.

    Above Tc the spectrum feels ξ ever more strongly as Δmax grows, so one tangent is not enough.
    """
    sizes = np.array([solver.delta_max for solver in solvers])
    offsets = np.zeros(len(solvers))
    rounds = _TUNING_ROUNDS_BELOW_TC if s >= 0 else _TUNING_ROUNDS_ABOVE_TC
    for _ in range(rounds):
        pairs = [quick_response(solver, s, offset) for solver, offset in zip(solvers, offsets, strict=True)]
        responses, slopes = np.transpose(pairs)
        offsets = fit_response(s, sizes, responses, slopes, known_offset).offsets
    return offsets
