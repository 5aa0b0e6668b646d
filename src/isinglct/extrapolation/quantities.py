"""The four numbers of a level that are extrapolated, in units ⟨σ⟩ = 1."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from isinglct.arrays import Floats, Numbers


class Quantities(NamedTuple):
    """Each array's first axis is the level. With u its eigenvector, K the mass term, and T the first state,

    `stress` is u_T, `sigma` is (sigma u)_T, and `epsilon` is (η K u)_T.
    """

    mass_squared: Floats
    stress: Floats
    sigma: Floats
    epsilon: Floats

    @classmethod
    def each(cls, function: Callable[..., Floats], *sets: "Quantities") -> "Quantities":
        """Apply a function to the same quantity of each set."""
        return cls(*(function(*arrays) for arrays in zip(*sets, strict=True)))

    @property
    def level_count(self) -> int:
        return len(self.mass_squared)

    def resized(self, count: int, filler: float) -> "Quantities":
        return self.each(lambda values: resized(values, count, filler), self)


class Measured(NamedTuple):
    values: Quantities
    errors: Quantities


def resized(values: Numbers, count: int, filler: float) -> Floats:
    return np.append(values[:count], [filler] * (count - len(values)))
