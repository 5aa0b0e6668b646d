"""This module extrapolates the paper's form factors to Δmax = ∞, with the fit that serves the masses."""

from typing import NamedTuple

import numpy as np

from isinglct.arrays import Bools, Floats
from isinglct.extrapolation.approach import fit_level, soft_pair_error, threshold_errors
from isinglct.extrapolation.ladder import climb
from isinglct.extrapolation.ladder_tuning import TUNED as LADDER
from isinglct.lightcone.eigenstates import Eigenstates
from isinglct.lightcone.fermion_blocks import Streamed
from isinglct.lightcone.low_states import ideal_coefficients, low_states
from isinglct.lightcone.matrices import Matrices
from isinglct.lightcone.ritz import Ritz
from isinglct.numerics.estimate import Estimate
from isinglct.numerics.gaussian_fit import LARGEST_CHI2_EXCESS
from isinglct.observables.form_factors import FormFactor, StressElements
from isinglct.observables.resolution import airy_tail, binding_of, resolution
from isinglct.particles.particle_tuning import TUNED
from isinglct.vacuum.endpoint import alpha_of, exponent
from isinglct.vacuum.magnetization import sigma_vev

# So many of the largest truncations are fitted. A smaller one has too few terms for its Padé sum.
_TRUNCATIONS = 7
# A form factor is linear in the error of a vector, so these are smaller than the masses need. The first is
# the lightest level's, and the second serves all others.
_RESIDUALS = (1e-7, 1e-6)
# The derivative by the offset of ξ is taken over this share of the exponent.
_OFFSET_STEP = 1e-3
# A Padé sum may keep spikes of this relative height, which near s = 0 are much alike at all truncations.
_PADE_ERROR = 1e-8


class _Truncation(NamedTuple):
    """These are the stress tensor's elements at one Δmax: at the best offset of ξ, and one step beyond it."""

    offset: float
    at_offset: StressElements
    beyond: StressElements


class LightconeFormFactors:
    """These are the form factors among the lowest `count` levels at one η, at any momentum transfer."""

    def __init__(self, matrices: Matrices, stress: Floats | Streamed, eta: float, count: int) -> None:
        self._exponent = float(exponent(eta, sigma_vev(eta)))
        self._step = _OFFSET_STEP * max(abs(self._exponent), LADDER.smallest_fitted_exponent)
        ladder = climb(matrices, self._exponent, with_levels=False)
        response = ladder.fitted_response(self._exponent)
        self._offset = response.offset
        self._sizes = ladder.delta_max[-_TRUNCATIONS:]
        self._truncations = [
            self._solved(matrices.truncate(size), stress, offset, count)
            for size, offset in zip(self._sizes, response.offsets[-_TRUNCATIONS:], strict=True)
        ]

    def at(self, a: int, b: int, s: Floats) -> tuple[Estimate, Bools]:
        """Return F_ab at Δmax = ∞ for each s, and for each whether its fit is poor. Levels count from 1."""
        values, slopes = self._at_each_truncation(a, b, s)
        heavier = max(a, b) - 1
        noise = self._known_errors(heavier)
        # F_aa(0) is m_a², which sets the size of all form factors of a level.
        masses = self._truncations[-1].at_offset.masses
        size = masses[a - 1] * masses[b - 1] / masses[0] ** 2
        fits = [
            fit_level(self._exponent, self._sizes, value, slope, self._offset, size, noise)
            for value, slope in zip(values.T, slopes.T, strict=True)
        ]
        limits = np.array([fit.value for fit in fits])
        of_soft_pair = size * soft_pair_error(self._exponent, self._sizes[-1], heavier)
        unseen = np.hypot(of_soft_pair, size * _PADE_ERROR)
        errors = TUNED.bar_factor * np.hypot([fit.error for fit in fits], unseen)
        is_poor = np.array([fit.chi2_excess > LARGEST_CHI2_EXCESS for fit in fits], bool)
        return Estimate(limits, errors), is_poor

    def _solved(
        self, matrices: Matrices, stress: Floats | Streamed, offset: float, count: int
    ) -> _Truncation:
        """Solve one truncation at this offset of ξ, and again one step beyond it in the same subspace."""
        size = matrices.delta_max
        solver = low_states(matrices)
        tolerances = np.where(np.arange(count) == 0, *_RESIDUALS)[:, None]
        coefficients = ideal_coefficients(size, self._exponent, offset)
        (ritz,) = solver.refined(solver.levels, [coefficients], lambda at: at.residuals(count) / tolerances)
        moved = Ritz.within(ritz.space, ideal_coefficients(size, self._exponent, offset + self._step))
        return _Truncation(
            offset, _elements(ritz, size, stress, count), _elements(moved, size, stress, count)
        )

    def _at_each_truncation(self, a: int, b: int, s: Floats) -> tuple[Floats, Floats]:
        """Return F_ab carried back to ξ*, and its slope, each as [truncation, s].

        As for the masses, the slope is by how much a unit of offset lowers the value.
        """
        values = []
        slopes = []
        for offset, at_offset, beyond in self._truncations:
            here = FormFactor(at_offset, a, b)
            # The Padé sum is not smooth enough for so small a difference.
            change = FormFactor(beyond, a, b).unchecked(s, improved=False) - here.unchecked(s, improved=False)
            slopes.append(-change / self._step)
            values.append(here.unchecked(s) + offset * slopes[-1])
        return np.array(values), np.array(slopes)

    def _known_errors(self, level: int) -> Floats:
        """Return the relative error at each Δmax from what the basis lacks of a level, counted from 0."""
        squares = self._truncations[-1].at_offset.masses ** 2
        tail = airy_tail(resolution(squares[level], alpha_of(self._exponent), self._sizes))
        of_tail = LADDER.tail_in_overlaps * LADDER.tail_squared * tail**2
        of_loose_pair = threshold_errors(self._sizes, binding_of(squares[level], 4 * squares[0])).overlap
        return np.hypot(of_tail, of_loose_pair)


def _elements(ritz: Ritz, delta_max: int, stress: Floats | Streamed, count: int) -> StressElements:
    """Return the stress tensor between the lowest states, each with the sign that makes ⟨0|σ|i⟩ positive."""
    mixtures = ritz.mixtures[:count]
    signs = np.sign(mixtures @ ritz.space.projected[0, 0])
    vectors = (signs[:, None] * mixtures) @ ritz.space.vectors
    states = Eigenstates(
        np.sqrt(ritz.values[:count]), overlaps=np.zeros((0, count)), stable_vectors=vectors.T
    )
    return StressElements(delta_max, stress, states)
