"""The four numbers of a level that are extrapolated, in units ⟨σ⟩ = 1."""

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


class Measured(NamedTuple):
    values: Quantities
    errors: Quantities

    @classmethod
    def of(cls, array: Floats) -> "Measured":
        """From [value or error, quantity, level]."""
        return cls(Quantities(*array[0]), Quantities(*array[1]))


def resized(values: Numbers, count: int, filler: float) -> Floats:
    """Cut or padded along its last axis."""
    kept = np.asarray(values, float)[..., :count]
    return np.concatenate([kept, np.full((*kept.shape[:-1], count - kept.shape[-1]), filler)], axis=-1)
