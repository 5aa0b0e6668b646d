"""An estimate of a form factor's error, from two smaller bases at the closed-form ξ*."""

import math

import numpy as np

from isinglct.arrays import Floats
from isinglct.lightcone.counting import state_count
from isinglct.lightcone.eigenstates import Eigenstates, diagonalize
from isinglct.lightcone.endpoint import exponent, ideal_xi
from isinglct.lightcone.matrices import Matrices
from isinglct.observables.form_factors import FormFactor

_SHARES_OF_DELTA_MAX = (0.7, 0.85)
# Two curves agree where they cross, so each difference is also taken on both sides of s.
_NEIGHBOURS = (0.6, 1.0, 1.6)
_ROUNDING = 1e-9
# Beyond this, the spectrum does not feel ξ, and s has lost its digits.
_LARGEST_EXPONENT = 0.499


class FormFactorErrors:
    def __init__(self, matrices: Matrices, stress: Floats, eta: float, vev: float, levels: int) -> None:
        self._delta_max, self._stress = matrices.delta_max, stress
        xi = ideal_xi(min(float(exponent(eta, vev)), _LARGEST_EXPONENT)) if eta else math.nan
        sizes = {2 * math.ceil(share * matrices.delta_max / 2 - 0.5) for share in _SHARES_OF_DELTA_MAX}
        self._smaller: dict[int, Eigenstates] = {
            size: diagonalize(matrices.truncate(size), eta, vev, xi, levels, vectors_of=levels)
            for size in sizes
            if size < matrices.delta_max and state_count(size) >= levels
        }

    def __call__(self, ours: FormFactor, a: int, b: int, s: Floats) -> Floats:
        """Twice the change that a 1/Δmax² law still expects. Infinite if no smaller basis has the levels."""
        around = np.clip(np.multiply.outer(_NEIGHBOURS, s), *ours.reach)
        values, changes = ours.unchecked(around), []
        for size, states in self._smaller.items():
            count = state_count(size)
            theirs = FormFactor(size, self._stress[:count, :count], states, a, b).unchecked(around)
            changes.append(2 * abs(theirs - values).max(axis=0) / ((self._delta_max / size) ** 2 - 1))
        return np.max(changes, axis=0) + _ROUNDING if changes else np.full(s.shape, np.inf)
