"""One row of checks.csv, and where its tolerance comes from.

No tolerance is set from the difference that was seen. It is a few error bars, or the size of the error that
the method is known to have, or the last printed digit. tests/workflow/test_digits.py holds the differences.
"""

import math
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from isinglct.arrays import Floats
from isinglct.numerics.estimate import Estimate

COLUMNS = "quantity computed expected tolerance source passed reference bears_on"
# A Gaussian error passes the first once in 400 times. The largest of 100 passes the second once in 160.
BARS, BARS_OF_THE_LARGEST = 3.0, 4.0
# What a sum of 1e5 terms may lose in double precision.
ROUNDING = 1e5 * np.finfo(float).eps


class Source(NamedTuple):
    """What a value is compared with.

    A `calibrated` one helped to set our constants, and `same_method` recomputes the shipped table. Those two
    notice a fault, but are no independent evidence.
    """

    reference: Literal["exact", "published", "our_other_method", "calibrated", "same_method"]
    name: str


E8 = Source("exact", "E8 theory")
REST_FRAME = Source("our_other_method", "equal-time rest frame")


@dataclass(frozen=True)
class Check:
    """`tolerance` bounds the absolute difference. A NaN fails."""

    quantity: str
    computed: float
    expected: float
    tolerance: float
    source: Source

    @property
    def passed(self) -> bool:
        return bool(abs(self.computed - self.expected) <= self.tolerance)

    def columns(self) -> dict[str, Any]:
        labels = {"source": self.source.name, "passed": self.passed, "reference": self.source.reference}
        return vars(self) | labels


def printed(quantity: str, computed: float, digits: str, source: Source, last_places: float = 1.0) -> Check:
    """Against a printed number, to within so many units of its last place."""
    tolerance = float(f"{last_places}e-{len(digits.partition('.')[2])}")
    return Check(quantity, float(computed), float(digits), tolerance, source)


def largest(quantity: str, deviations: ArrayLike, tolerance: float, source: Source) -> Check:
    return Check(quantity, float(np.max(np.abs(deviations))), 0.0, float(tolerance), source)


def within_bars(quantity: str, computed: float, expected: float, source: Source, *bars: float) -> Check:
    """`bars` are the errors of both sides, and add in quadrature."""
    return Check(quantity, float(computed), float(expected), BARS * math.hypot(*bars), source)


def all_within_bars(quantity: str, differences: ArrayLike, source: Source, *bars: ArrayLike) -> Check:
    pulls = np.divide(differences, np.sqrt(sum(np.square(bar) for bar in bars)))
    return largest(f"{quantity}, in error bars", pulls, BARS_OF_THE_LARGEST, source)


def agreeing(quantity: str, ours: Estimate, theirs: Estimate, source: Source) -> Check:
    """Two values with their bars, or the worst of two arrays of them."""
    if np.ndim(ours.value):
        return all_within_bars(quantity, ours.value - theirs.value, source, ours.error, theirs.error)
    return within_bars(quantity, ours.value, theirs.value, source, ours.error, theirs.error)


def same_eigenvalues(name: str, ours: Floats, theirs: Floats, tolerance: float, source: Source) -> Check:
    first, second = (np.sort_complex(np.linalg.eigvals(matrix)) for matrix in (ours, theirs))
    quantity = f"largest relative error of the eigenvalues of {name}"
    return largest(quantity, first / second - 1, tolerance, source)


def at_one_truncation(quantity: str, ours: float, expected: float, source: Source, delta_max: int) -> Check:
    """A single truncation has no error bar, but its relative error is of the order 1/Δmax²."""
    return within_bars(quantity, ours, expected, source, expected / delta_max**2)
