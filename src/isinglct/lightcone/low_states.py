"""The low states at any η, from one subspace that serves them all.

M²/⟨σ⟩ = sigma + α mass_finite + α (2 log Δmax + ξ) mass_log depends on two numbers only, so its low states at
a fixed set of couplings span those at all others. That subspace depends on Δmax alone. Every use of it is
tested by its residual, and what a point has to add is thrown away afterwards, so no result depends on any
other point.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np

from isinglct.arrays import Floats
from isinglct.errors import ConvergenceError
from isinglct.lightcone.matrices import Matrices, log_cutoff
from isinglct.lightcone.memory import KEPT_BYTES
from isinglct.lightcone.ritz import Ritz
from isinglct.lightcone.subspace import Operator, Subspace
from isinglct.threads import cached_property
from isinglct.vacuum.endpoint import alpha_of, ideal_xi

MOST_ITERATIONS = 100
# Of ‖M²u − m²u‖/m². The relative error of m² is less than a tenth of its square.
RESIDUAL, GROUND_RESIDUAL = 1e-5, 1e-6
_ROUGHEST_RESIDUAL = 2e-3
_LARGEST_WHOLE = 120
# Residuals are nearly parallel, so each step corrects only their leading directions.
_WEAKEST_DIRECTION = 1e-3
_STANDARD_RATIO, _STANDARD_XI, _STRONGEST_STANDARD = 3.4, 5.0, 240.0

# The couplings at which a subspace is trained, as (s, offset) of `ideal_weights`. They run from η = +1 to −6,
# and cover the ξ of both regulators. Those of one row share a preconditioner.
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
# In units of the residual that is asked for later.
_TRAINING_RESIDUAL, _SMALLEST_KEPT = 0.03, 1e-3
# Levels just above the threshold are trained too, more roughly: at a nearby η they are stable.
_SPARE_LEVELS, _SPARE_ROUGHNESS = 2, 10.0


def weights_of(delta_max: int, alpha: float, xi: float) -> Floats:
    """The coefficients of the three matrices in M²/⟨σ⟩."""
    return np.array([1.0, alpha, alpha * log_cutoff(delta_max, xi) if alpha else 0.0])


def ideal_weights(delta_max: int, s: float, offset: float = 0.0) -> Floats:
    """The same for the endpoint exponent s, with ξ = ξ* − offset/s."""
    return weights_of(delta_max, alpha_of(s), ideal_xi(s) - offset / s if s else 0.0)


class LowStates:
    """The solver for one truncation. Each of its two subspaces is trained when it is first needed."""

    def __init__(self, matrices: Matrices) -> None:
        self.operator, self.delta_max = Operator(matrices), matrices.delta_max
        self._standard: dict[int, Callable[[Floats], Floats]] = {}

    @cached_property
    def levels(self) -> Subspace:
        """For the stable levels and the susceptibility."""
        if len(self.operator.matrices) <= _LARGEST_WHOLE:
            return Subspace.whole(self.operator)
        return self._trained(_LEVEL_ANCHORS, _stable_levels, RESIDUAL)

    @cached_property
    def ground(self) -> Subspace:
        """For the lowest level alone, over a wide range of ξ."""
        if len(self.operator.matrices) <= _LARGEST_WHOLE // 2:
            return Subspace.whole(self.operator)
        return self._trained(_GROUND_ANCHORS, lambda at: (at.mixtures[:1], at.residuals(1)), GROUND_RESIDUAL)

    def solve(self, weights: Floats, count: int | None) -> Ritz:
        """With the lowest `count` levels converged, or else the stable ones."""

        def excess(ritz: Ritz) -> Floats:
            wanted = count or ritz.stable_count
            residuals = ritz.residuals(wanted + 1) / RESIDUAL
            # Estimates only fall, so the next level must be shown to lie beyond the wanted ones.
            if wanted < len(residuals):
                last = ritz.values[count - 1] if count else 4 * ritz.values[0]
                residuals[wanted] *= RESIDUAL / np.clip(
                    1 - last / ritz.values[wanted], RESIDUAL, _ROUGHEST_RESIDUAL
                )
            return residuals

        return self.refined(self.levels, [weights], excess)[0]

    def with_ground_state(self, space: Subspace, weights: Floats) -> Subspace:
        return self.refined(space, [weights], lambda ritz: ritz.residuals(1) / GROUND_RESIDUAL)[0].space

    def refined(
        self, space: Subspace, couplings: Sequence[Floats], excess: Callable[[Ritz], Floats]
    ) -> list[Ritz]:
        """Grow the subspace until, at each coupling, no row of `excess` is longer than 1."""
        correct = None
        for _ in range(MOST_ITERATIONS):
            solutions = [Ritz.within(space, weights) for weights in couplings]
            residuals = np.vstack(list(map(excess, solutions)))
            if not len(residuals := residuals[np.linalg.norm(residuals, axis=1) > 1]):
                return solutions
            correct = correct or self._preconditioner(solutions[len(solutions) // 2])
            squares, mixtures = np.linalg.eigh(residuals @ residuals.T)
            leading = mixtures[:, squares > _WEAKEST_DIRECTION**2 * squares[-1]]
            space = space.extended(self.operator, correct(leading.T @ residuals))
        fix = "ask for levels = all"
        raise ConvergenceError(f"the low states did not converge at delta_max = {self.delta_max}: {fix}")

    def _preconditioner(self, ritz: Ritz) -> Callable[[Floats], Floats]:
        """Below Tc, that of the nearest standard coupling, since factoring takes longer than solving."""
        if not 0 <= (strength := ritz.weights[2]) < _STRONGEST_STANDARD:
            self._make_room()
            return self.operator.preconditioner(ritz.weights, ritz.values[0])
        step = round(math.log1p(strength) / math.log(_STANDARD_RATIO))
        if step not in self._standard:
            self._make_room()
            strength = _STANDARD_RATIO**step - 1
            weights = np.array([1.0, strength / log_cutoff(self.delta_max, _STANDARD_XI), strength])
            self._standard[step] = self.operator.preconditioner(weights, 0.0)
        return self._standard[step]

    def _make_room(self) -> None:
        """For one more preconditioner. A job takes neighbouring η, and seldom needs an earlier one again."""
        while self._standard and (len(self._standard) + 1) * self.operator.preconditioner_bytes > KEPT_BYTES:
            del self._standard[next(iter(self._standard))]

    def _trained(
        self, anchors: Anchors, wanted: Callable[[Ritz], tuple[Floats, Floats]], residual: float
    ) -> Subspace:
        """The two-fermion block, and the span of the states that `wanted` gives with their residuals."""
        space = Subspace.of_two_fermions(self.operator)
        fixed, states, tolerance = len(space), np.zeros((0, 0)), _TRAINING_RESIDUAL * residual
        for row in anchors:
            couplings = [ideal_weights(self.delta_max, *anchor) for anchor in row]
            solutions = self.refined(space, couplings, lambda ritz: wanted(ritz)[1] / tolerance)
            space = solutions[0].space
            earlier = np.pad(states, [(0, 0), (0, len(space) - fixed - states.shape[1])])
            states = np.vstack([earlier, *(wanted(ritz)[0][:, fixed:] for ritz in solutions)])
            _, sizes, directions = np.linalg.svd(states, full_matrices=False)
            kept = directions[sizes > _SMALLEST_KEPT * residual]
            space, states = space.narrowed(fixed, kept), states @ kept.T
            self._standard.clear()
        return space


def _stable_levels(ritz: Ritz) -> tuple[Floats, Floats]:
    residuals = ritz.residuals(ritz.stable_count + _SPARE_LEVELS)
    residuals[ritz.stable_count :] /= _SPARE_ROUGHNESS
    states = np.vstack([ritz.mixtures[: len(residuals)], ritz.response])
    return states, np.vstack([residuals, ritz.response_residual()])


def low_states(matrices: Matrices) -> LowStates:
    if matrices.delta_max not in matrices.derived:
        matrices.derived[matrices.delta_max] = LowStates(matrices)
    return matrices.derived[matrices.delta_max]
