"""One row of checks.csv."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

# For each η, the columns of a table.
Points = Mapping[float, Mapping[str, Any]]


@dataclass(frozen=True)
class Check:
    """`tolerance` bounds the absolute difference. A NaN fails."""

    quantity: str
    computed: float
    expected: float
    tolerance: float
    source: str

    @property
    def passed(self) -> bool:
        return bool(abs(self.computed - self.expected) <= self.tolerance)


def printed(quantity: str, computed: float, digits: str, source: str, last_places: float = 0.5) -> Check:
    """Against a printed number, to within so many units of its last place."""
    tolerance = float(f"{last_places}e-{len(digits.partition('.')[2])}")
    return Check(quantity, float(computed), float(digits), tolerance, source)


def largest(quantity: str, deviations: ArrayLike, tolerance: float, source: str) -> Check:
    return Check(quantity, float(np.max(np.abs(deviations))), 0.0, tolerance, source)


def relative(quantity: str, computed: float, expected: float, tolerance: float, source: str) -> Check:
    return Check(quantity, float(computed), float(expected), float(tolerance * abs(expected)), source)


def within_bars(quantity: str, computed: float, expected: float, source: str, *bars: float) -> Check:
    """Within two of the combined error bars."""
    return Check(
        quantity, float(computed), float(expected), 2 * math.hypot(*bars), f"{source}, within two error bars"
    )
