"""The three matrices that make up the mass-squared operator."""

import math
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from isinglct.arrays import Floats
from isinglct.errors import InputError
from isinglct.lightcone.counting import state_count
from isinglct.limits import checked_delta_max


@dataclass(frozen=True, eq=False)
class Matrices:
    """M² = ⟨σ⟩ sigma + η² (mass_finite + (2 log Δmax + ξ) mass_log), in units h = 1."""

    delta_max: int
    sigma: Floats = field(repr=False)
    mass_finite: Floats = field(repr=False)
    mass_log: Floats = field(repr=False)
    # What has been derived from these matrices or their slices, by Δmax. Every slice shares it.
    derived: dict[object, Any] = field(default_factory=dict, init=False, repr=False)

    def __post_init__(self) -> None:
        # An edit in place would leave `derived` out of date, and change every slice.
        for value in vars(self).values():
            if isinstance(value, np.ndarray):
                value.flags.writeable = False

    def __len__(self) -> int:
        return len(self.sigma)

    def truncate(self, delta_max: int) -> Self:
        """The same operator at a lower Δmax: the leading block of each matrix, not a copy.

        >>> len(H.truncate(10))
        7
        """
        if (delta_max := checked_delta_max(delta_max)) > self.delta_max:
            raise InputError(
                f"cannot truncate delta_max = {self.delta_max} to {delta_max}: build the larger one instead"
            )
        size = state_count(delta_max)
        blocks = {name: value[:size, :size] for name, value in vars(self).items() if hasattr(value, "shape")}
        smaller = replace(self, delta_max=delta_max, **blocks)
        object.__setattr__(smaller, "derived", self.derived)
        return smaller

    def first_rows(self) -> Floats:
        """The state T, and what each of the three matrices makes of it."""
        return np.vstack([np.eye(1, len(self)), self.sigma[0], self.mass_finite[0], self.mass_log[0]])

    def mass_squared(self, eta: float, vev: float, xi: float) -> Floats:
        operator = vev * self.sigma
        if eta != 0:
            operator += eta**2 * self.mass_finite
            operator += eta**2 * log_cutoff(self.delta_max, xi) * self.mass_log
        return operator


def log_cutoff(delta_max: int, xi: float) -> float:
    """−log ε, where ε is the smallest momentum fraction that a fermion may carry."""
    return 2 * math.log(delta_max) + xi
