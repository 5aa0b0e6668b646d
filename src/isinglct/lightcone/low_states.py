"""This module finds the low states at any η, from one subspace that serves them all.

M²/⟨σ⟩ depends on two numbers only, α and ξ. So its low states at a fixed set of couplings, the *anchors*,
nearly span those at all others. That subspace depends on Δmax alone. Every use of it is tested by its
residual, and what a point has to add is thrown away afterwards, so no result depends on any other point.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from isinglct.arrays import Floats
from isinglct.errors import ConvergenceError
from isinglct.lightcone.caches import once_per_truncation
from isinglct.lightcone.matrices import Coefficients, Matrices
from isinglct.lightcone.memory import KEPT_BYTES
from isinglct.lightcone.ritz import Ritz
from isinglct.lightcone.subspace import BlockPreconditioner, Operator, Subspace
from isinglct.threads import cached_property
from isinglct.vacuum.endpoint import alpha_of, ideal_xi

MOST_ITERATIONS = 100
# These bound ‖M²u − m²u‖/m². The relative error of m² is less than a tenth of its square.
RESIDUAL = 1e-5
GROUND_RESIDUAL = 1e-6
_ROUGHEST_RESIDUAL = 2e-3
# Up to this many states, the subspace for the levels is the whole space.
_LARGEST_WHOLE = 120
# Residuals are nearly parallel, so each step corrects only their leading directions.
_WEAKEST_DIRECTION = 1e-3

# Preconditioners are kept for standard couplings. These have a fixed ξ, and one plus their coefficient of
# mass_log is a power of the ratio.
_STANDARD_RATIO = 3.4
_STANDARD_XI = 5.0
_STRONGEST_STANDARD = 240.0

# Each anchor is the (s, offset) of `ideal_coefficients`. They run from η = +1 to −6, and cover the ξ of the
# goldilocks and matched regulators. Those of one row share a preconditioner.
Anchors = Sequence[Sequence[tuple[float, float]]]
_LEVEL_ANCHORS: Anchors = (
    ((-0.25, 0.0), (-0.225, 0.0), (-0.19, 0.0)),
    ((-0.13, 0.0), (-0.06, 0.0), (0.0, 0.0), (0.04, 0.1)),
    ((0.1, 0.0), (0.16, 0.1), (0.22, 0.0), (0.27, 0.1)),
    ((0.32, 0.0), (0.36, 0.15), (0.39, 0.0), (0.415, 0.2)),
    ((0.435, 0.0), (0.45, 0.2), (0.463, 0.0)),
)
_GROUND_ANCHORS: Anchors = [
    [(s, offset) for s in row for offset in (0.02, 0.1, 0.2, 0.35)]
    for row in ((0.008, 0.03, 0.07, 0.12), (0.18, 0.24, 0.3, 0.35), (0.39, 0.425, 0.45, 0.47, 0.49))
]
# These two are in units of the residual that is asked for later.
_TRAINING_RESIDUAL = 0.03
_SMALLEST_KEPT = 1e-3
# Levels just above the threshold are trained too, more roughly: at a nearby η they are stable.
_SPARE_LEVELS = 2
_SPARE_ROUGHNESS = 10.0


def ideal_coefficients(delta_max: int, s: float, offset: float = 0.0) -> Coefficients:
    """Return the coefficients of M²/⟨σ⟩ for the endpoint exponent s, at ξ = ξ* − offset/s."""
    xi = ideal_xi(s) - offset / s if s != 0 else 0.0
    return Coefficients.at(delta_max, alpha_of(s), xi)


class _Targets(NamedTuple):
    """These are the vectors that a subspace is trained to hold, and their residuals, with a row for each."""

    mixtures: Floats
    residuals: Floats


class LowStates:
    """This is the iterative solver for one truncation. It trains each subspace when that is first needed."""

    def __init__(self, matrices: Matrices) -> None:
        self.operator = Operator(matrices)
        self.delta_max = matrices.delta_max
        self._standard_preconditioners: dict[int, BlockPreconditioner] = {}

    @cached_property
    def levels(self) -> Subspace:
        """Return the subspace that holds the stable levels and the susceptibility at every η."""
        if len(self.operator.matrices) <= _LARGEST_WHOLE:
            return Subspace.whole(self.operator)
        return self._trained(_LEVEL_ANCHORS, _stable_levels_and_response, RESIDUAL)

    @cached_property
    def ground(self) -> Subspace:
        """Return the subspace that holds the lowest level alone, over a wide range of ξ."""
        if len(self.operator.matrices) <= _LARGEST_WHOLE // 2:
            return Subspace.whole(self.operator)
        return self._trained(_GROUND_ANCHORS, _lowest_level, GROUND_RESIDUAL)

    def solve(self, coefficients: Coefficients, count: int | None) -> Ritz:
        """Return the Ritz pairs with the lowest `count` levels converged, or all stable ones for None."""

        def scaled_residuals(ritz: Ritz) -> Floats:
            wanted = count or ritz.stable_count
            residuals = ritz.residuals(wanted + 1) / RESIDUAL
            # Ritz values only fall, so the next level must be shown to lie beyond the wanted ones.
            if wanted < len(residuals):
                boundary = ritz.values[count - 1] if count else 4 * ritz.values[0]
                relative_gap = 1 - boundary / ritz.values[wanted]
                tolerance = np.clip(relative_gap, RESIDUAL, _ROUGHEST_RESIDUAL)
                residuals[wanted] *= RESIDUAL / tolerance
            return residuals

        return self.refined(self.levels, [coefficients], scaled_residuals)[0]

    def with_ground_state(self, space: Subspace, coefficients: Coefficients) -> Subspace:
        """Return the subspace, grown until the lowest level has converged in it."""
        (solution,) = self.refined(space, [coefficients], lambda ritz: ritz.residuals(1) / GROUND_RESIDUAL)
        return solution.space

    def refined(
        self, space: Subspace, couplings: Sequence[Coefficients], scaled_residuals: Callable[[Ritz], Floats]
    ) -> list[Ritz]:
        """Grow the subspace until it has converged at every coupling, and return the Ritz pairs at each.

        `scaled_residuals` gives the residuals that matter as rows, each divided by its tolerance.
        """
        preconditioner = None
        for _ in range(MOST_ITERATIONS):
            solutions = [Ritz.within(space, coefficients) for coefficients in couplings]
            residuals = np.vstack([scaled_residuals(ritz) for ritz in solutions])
            is_too_long = np.linalg.norm(residuals, axis=1) > 1
            if not is_too_long.any():
                return solutions
            residuals = residuals[is_too_long]
            if preconditioner is None:
                middle = solutions[len(solutions) // 2]
                preconditioner = self._preconditioner(middle)
            corrections = preconditioner.corrections(_leading_directions(residuals))
            space = space.extended(self.operator, corrections)
        raise ConvergenceError(
            f"the low states did not converge at delta_max = {self.delta_max}: ask for levels = all"
        )

    def _preconditioner(self, ritz: Ritz) -> BlockPreconditioner:
        """Return a preconditioner for the coupling of these Ritz pairs.

        Factoring takes longer than solving. So below Tc it is that of the nearest standard coupling.
        """
        strength = ritz.coefficients.mass_log
        if not 0 <= strength < _STRONGEST_STANDARD:
            self._make_room_for_a_preconditioner()
            return self.operator.preconditioner(ritz.coefficients, shift=ritz.values[0])
        power = round(math.log1p(strength) / math.log(_STANDARD_RATIO))
        if power not in self._standard_preconditioners:
            self._make_room_for_a_preconditioner()
            standard = Coefficients.with_mass_log(self.delta_max, _STANDARD_RATIO**power - 1, _STANDARD_XI)
            self._standard_preconditioners[power] = self.operator.preconditioner(standard, shift=0.0)
        return self._standard_preconditioners[power]

    def _make_room_for_a_preconditioner(self) -> None:
        """Drop the oldest preconditioners. A job takes neighbouring η, and seldom needs them again."""
        kept = self._standard_preconditioners
        while kept and (len(kept) + 1) * self.operator.preconditioner_bytes > KEPT_BYTES:
            oldest = next(iter(kept))
            del kept[oldest]

    def _trained(self, anchors: Anchors, targets_of: Callable[[Ritz], _Targets], residual: float) -> Subspace:
        """Return the subspace of the two-fermion states and of the targets at all anchors.

        `residual` is the accuracy that will later be asked of it.
        """
        space = Subspace.of_two_fermions(self.operator)
        fixed = len(space)
        tolerance = _TRAINING_RESIDUAL * residual
        # This has a row for each target so far: its components beyond the two-fermion states.
        targets = np.zeros((0, 0))
        for row in anchors:
            couplings = [ideal_coefficients(self.delta_max, s, offset) for s, offset in row]
            solutions = self.refined(space, couplings, lambda ritz: targets_of(ritz).residuals / tolerance)
            space = solutions[0].space

            added_vectors = len(space) - fixed - targets.shape[1]
            earlier_targets = np.pad(targets, [(0, 0), (0, added_vectors)])
            new_targets = [targets_of(ritz).mixtures[:, fixed:] for ritz in solutions]
            targets = np.vstack([earlier_targets, *new_targets])

            # Only the directions that some target needs are kept.
            _, singular_values, directions = np.linalg.svd(targets, full_matrices=False)
            kept = directions[singular_values > _SMALLEST_KEPT * residual]
            space = space.narrowed(fixed, kept)
            targets = targets @ kept.T
            self._standard_preconditioners.clear()
        return space


@once_per_truncation
def low_states(matrices: Matrices) -> LowStates:
    """Return the iterative solver of this truncation. It is made once, and keeps its trained subspaces."""
    return LowStates(matrices)


def _leading_directions(rows: Floats) -> Floats:
    """Return the few orthogonal combinations of these rows that hold nearly all of their length."""
    squared_lengths, combinations = np.linalg.eigh(rows @ rows.T)
    is_leading = squared_lengths > _WEAKEST_DIRECTION**2 * squared_lengths[-1]
    return combinations[:, is_leading].T @ rows


def _lowest_level(ritz: Ritz) -> _Targets:
    return _Targets(ritz.mixtures[:1], ritz.residuals(1))


def _stable_levels_and_response(ritz: Ritz) -> _Targets:
    residuals = ritz.residuals(ritz.stable_count + _SPARE_LEVELS)
    residuals[ritz.stable_count :] /= _SPARE_ROUGHNESS
    mixtures = np.vstack([ritz.mixtures[: len(residuals)], ritz.response])
    return _Targets(mixtures, np.vstack([residuals, ritz.response_residual()]))
