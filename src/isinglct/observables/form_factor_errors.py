"""This module estimates a form factor's error, from how it changes in smaller bases at the ideal ξ*."""

import math
from typing import Protocol

import numpy as np

from isinglct.arrays import Floats
from isinglct.lightcone.counting import state_count
from isinglct.lightcone.eigenstates import diagonalize
from isinglct.lightcone.fermion_blocks import Streamed
from isinglct.lightcone.matrices import Matrices
from isinglct.observables.accuracy_tuning import TUNED
from isinglct.observables.form_factors import FormFactor, StressElements
from isinglct.observables.resolution import resolution
from isinglct.vacuum.endpoint import exponent, ideal_xi

# The smaller bases have about these shares of Δmax.
_SHARES_OF_DELTA_MAX = (0.85, 0.7)
# Two curves agree where they cross, so each difference is also taken at these multiples of s.
_NEIGHBOURS = (0.6, 1.0, 1.6)
# The form factor of a barely resolved level has many such crossings, and needs this wider set.
_FAR_NEIGHBOURS = (0.15, 0.25, 0.4, 0.6, 1.0, 1.6, 2.5, 4.0, 6.5)
_ROUNDING = 1e-9
# Beyond this endpoint exponent, the spectrum does not feel ξ, and the exponent has lost its digits.
_LARGEST_EXPONENT = 0.499


class Truncatable(Protocol):
    """This is a set of matrices, or a way to read those of a lower Δmax."""

    @property
    def delta_max(self) -> int:
        """Return the largest Δmax that is available."""

    def truncate(self, delta_max: int) -> Matrices:
        """Return the matrices at this Δmax."""


class FormFactorErrors:
    """This estimates the errors of the form factors at one η. It solves each smaller basis only once."""

    def __init__(
        self, matrices: Truncatable, stress: Floats | Streamed, eta: float, vev: float, masses: Floats
    ) -> None:
        """Prepare the estimates for the levels that have these `masses`. Nothing is solved yet."""
        self._matrices = matrices
        self._stress = stress
        self._eta = eta
        self._vev = vev
        self._masses = masses
        if eta == 0:
            self._xi = math.nan
        else:
            self._xi = ideal_xi(min(float(exponent(eta, vev)), _LARGEST_EXPONENT))
        self._smaller_elements: dict[int, StressElements] = {}

    def __call__(self, ours: FormFactor, a: int, b: int, s: Floats) -> Floats:
        """Return the error of the form factor `ours` between the levels a and b, at each s.

        It is infinite if no smaller basis has those levels.
        """
        higher_level = max(a, b)
        factors = self._inverse_square_factors(higher_level)
        is_well_resolved = len(factors) == len(_SHARES_OF_DELTA_MAX)
        neighbours = _NEIGHBOURS if is_well_resolved else _FAR_NEIGHBOURS
        if not factors:
            even_delta_max = self._matrices.delta_max // 2 * 2
            next_sizes = (even_delta_max - 2, even_delta_max - 4)
            factors = dict(zip(next_sizes, TUNED.changes_to_come, strict=True))

        nearby_s = np.clip(np.multiply.outer(neighbours, s), *ours.reach)
        our_values = ours.unchecked(nearby_s)
        changes_to_come = []
        for size, factor in factors.items():
            if state_count(size) >= higher_level:
                smaller_values = self._smaller_form_factor(size, a, b).unchecked(nearby_s)
                changes_to_come.append(factor * abs(smaller_values - our_values).max(axis=0))
        if not changes_to_come:
            return np.full(s.shape, np.inf)
        return TUNED.bar_factor * np.max(changes_to_come, axis=0) + _ROUNDING

    def _inverse_square_factors(self, level: int) -> dict[int, float]:
        """Return, for each smaller Δmax, the factor that turns the change since then into that to come.

        This assumes an error that falls like 1/Δmax². A basis that resolves the level too poorly is left out.
        """
        delta_max = self._matrices.delta_max
        alpha = self._eta**2 / self._vev
        mass_squared = self._masses[level - 1] ** 2 / self._vev
        factors = {}
        for share in _SHARES_OF_DELTA_MAX:
            size = 2 * math.ceil(share * delta_max / 2 - 0.5)  # This is the nearest even number.
            if size < delta_max and resolution(mass_squared, alpha, size) > TUNED.resolution_of_the_law:
                factors[size] = 1 / ((delta_max / size) ** 2 - 1)
        return factors

    def _smaller_form_factor(self, size: int, a: int, b: int) -> FormFactor:
        """Return the form factor between the levels a and b at Δmax = `size`."""
        if size not in self._smaller_elements:
            count = min(len(self._masses), state_count(size))
            matrices = self._matrices.truncate(size)
            states = diagonalize(matrices, self._eta, self._vev, self._xi, levels=count, vectors_of=count)
            self._smaller_elements[size] = StressElements(size, self._stress, states, count)
        return FormFactor(self._smaller_elements[size], a, b)
