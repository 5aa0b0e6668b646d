"""What either method finds at one η in its limit, read from the columns under which it is stored."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from isinglct.arrays import Floats, Words
from isinglct.numerics.estimate import Estimate


class Observables(NamedTuple):
    """What the tables say of a level: its mass, its part of the central charge, ⟨0|σ|i⟩ and ⟨0|ε|i⟩."""

    mass: Floats
    c: Floats
    sigma: Floats
    epsilon: Floats


@dataclass(frozen=True, eq=False)
class LimitPoint:
    """The first four have an entry for each level. The next two have one, or none if the method lacks it."""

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
        estimates = {
            name: Estimate(*(np.ravel(columns.get(key, [])) for key in (name, f"{name}_error")))
            for name in (*Observables._fields, "sigma_vev", "susceptibility")
        }
        shape = estimates["mass"].value.shape
        methods = np.broadcast_to(columns.get("method", "equal_time"), shape)
        return cls(**estimates, methods=methods, flags=np.broadcast_to(columns.get("flag", "ok"), shape))

    def __len__(self) -> int:
        return len(self.methods)

    def __getitem__(self, name: str) -> Estimate:
        return getattr(self, name)


# By η.
LimitPoints = Mapping[float, LimitPoint]


def limit_points(stored: Mapping[float, Mapping[str, ArrayLike]]) -> LimitPoints:
    return {eta: LimitPoint.from_columns(columns) for eta, columns in stored.items()}
