"""This module reads what the lightcone or equal time finds at one η in its limit, from stored columns."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from isinglct.arrays import Floats, Words
from isinglct.numerics.estimate import Estimate


class Observables(NamedTuple):
    """These are a level's observables: its mass, its part of the central charge, ⟨0|σ|i⟩ and ⟨0|ε|i⟩."""

    mass: Floats
    c: Floats
    sigma: Floats
    epsilon: Floats


@dataclass(frozen=True, eq=False)
class LimitPoint:
    """This holds one method's results at one η, extrapolated to an infinite basis, with their bars.

    `sigma_vev` and `susceptibility` have one entry, or none if the method lacks them. The other attributes
    have an entry for each level.
    """

    mass: Estimate
    c: Estimate
    sigma: Estimate
    epsilon: Estimate
    sigma_vev: Estimate
    susceptibility: Estimate
    methods: Words
    flags: Words

    @classmethod
    def from_columns(cls, columns: Mapping[str, ArrayLike]) -> Self:
        """Build the point from its stored columns. A quantity that they lack becomes an empty array."""
        estimates = {}
        for name in (*Observables._fields, "sigma_vev", "susceptibility"):
            values = np.ravel(columns.get(name, []))
            errors = np.ravel(columns.get(f"{name}_error", []))
            estimates[name] = Estimate(values, errors)
        shape = estimates["mass"].value.shape
        methods = np.broadcast_to(columns.get("method", "equal_time"), shape)
        flags = np.broadcast_to(columns.get("flag", "ok"), shape)
        return cls(**estimates, methods=methods, flags=flags)

    def __len__(self) -> int:
        """Return the number of levels."""
        return len(self.methods)

    def __getitem__(self, name: str) -> Estimate:
        """Return the quantity of this name, such as "mass", with its bars."""
        return getattr(self, name)


# The key is η.
LimitPoints = Mapping[float, LimitPoint]


def limit_points(stored: Mapping[float, Mapping[str, ArrayLike]]) -> LimitPoints:
    """Return the `LimitPoint` at each η, from the stored columns at each η."""
    return {eta: LimitPoint.from_columns(columns) for eta, columns in stored.items()}
