"""An estimate of a form factor's error, from smaller bases at the closed-form ξ*."""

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

_SHARES_OF_DELTA_MAX = (0.85, 0.7)
# Two curves agree where they cross, so each difference is also taken on both sides of s.
# The form factor of a barely resolved level has many such crossings, and needs the wider set.
_NEIGHBOURS, _FAR_NEIGHBOURS = (0.6, 1.0, 1.6), (0.15, 0.25, 0.4, 0.6, 1.0, 1.6, 2.5, 4.0, 6.5)
_ROUNDING = 1e-9
# Beyond this, the spectrum does not feel ξ, and s has lost its digits.
_LARGEST_EXPONENT = 0.499


class Truncatable(Protocol):
    """Matrices, or a way to read those of a lower Δmax."""

    @property
    def delta_max(self) -> int: ...

    def truncate(self, delta_max: int) -> Matrices: ...


class FormFactorErrors:
    def __init__(
        self, matrices: Truncatable, stress: Floats | Streamed, eta: float, vev: float, masses: Floats
    ) -> None:
        """`masses` are those of the levels that will be asked about."""
        self._matrices, self._stress, self._eta, self._vev, self._masses = matrices, stress, eta, vev, masses
        self._xi = ideal_xi(min(float(exponent(eta, vev)), _LARGEST_EXPONENT)) if eta else math.nan
        self._smaller: dict[int, StressElements] = {}

    def __call__(self, ours: FormFactor, a: int, b: int, s: Floats) -> Floats:
        """Infinite if no smaller basis has the levels."""
        factors = self._factors_under_the_law(max(a, b))
        neighbours = _NEIGHBOURS if len(factors) == len(_SHARES_OF_DELTA_MAX) else _FAR_NEIGHBOURS
        top = self._matrices.delta_max // 2 * 2
        factors = factors or dict(zip((top - 2, top - 4), TUNED.changes_to_come, strict=True))
        around = np.clip(np.multiply.outer(neighbours, s), *ours.reach)
        values = ours.unchecked(around)
        changes = [
            factor * abs(self._form_factor(size, a, b).unchecked(around) - values).max(axis=0)
            for size, factor in factors.items()
            if state_count(size) >= max(a, b)
        ]
        return TUNED.bar_factor * np.max(changes, axis=0) + _ROUNDING if changes else np.full(s.shape, np.inf)

    def _factors_under_the_law(self, level: int) -> dict[int, float]:
        """For each smaller basis, the factor that turns a change into what is still to come."""
        top, alpha = self._matrices.delta_max, self._eta**2 / self._vev
        sizes = (2 * math.ceil(share * top / 2 - 0.5) for share in _SHARES_OF_DELTA_MAX)
        mass_squared = self._masses[level - 1] ** 2 / self._vev
        return {
            size: 1 / ((top / size) ** 2 - 1)
            for size in sizes
            if size < top and resolution(mass_squared, alpha, size) > TUNED.resolution_of_the_law
        }

    def _form_factor(self, size: int, a: int, b: int) -> FormFactor:
        if size not in self._smaller:
            count = min(len(self._masses), state_count(size))
            states = diagonalize(self._matrices.truncate(size), self._eta, self._vev, self._xi, count, count)
            self._smaller[size] = StressElements(size, self._stress, states, count)
        return FormFactor(self._smaller[size], a, b)
