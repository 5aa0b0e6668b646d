"""This module names the four quantities of a level that are extrapolated, in units ⟨σ⟩ = 1."""

from typing import NamedTuple

import numpy as np

from isinglct.arrays import Bools, Floats, Numbers


class Quantities(NamedTuple):
    """These are the squared masses of some levels, and three overlaps of each eigenvector u with the state T.

    `stress` is u_T, `sigma` is (sigma u)_T, and `epsilon` is η times the same for the mass term. Each array's
    first axis is the level.
    """

    mass_squared: Floats
    stress: Floats
    sigma: Floats
    epsilon: Floats


class Measured(NamedTuple):
    """These are the quantities of some levels, with their error bars."""

    values: Quantities
    errors: Quantities

    @classmethod
    def of(cls, array: Floats) -> "Measured":
        """Build it from one array with the axes [value or error, quantity, level]."""
        values, errors = array
        return cls(Quantities(*values), Quantities(*errors))


def resized(values: Numbers, count: int, filler: float) -> Floats:
    """Return the values as floats, cut or padded with `filler` so that the last axis has `count` entries."""
    kept = np.asarray(values, float)[..., :count]
    missing = count - kept.shape[-1]
    padding = np.full((*kept.shape[:-1], missing), filler)
    return np.concatenate([kept, padding], axis=-1)


def leading_count(conditions: Bools) -> int:
    """Return how many entries are true before the first false one."""
    return int(np.logical_and.accumulate(conditions).sum())
