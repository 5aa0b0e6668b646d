"""This module defines one row of checks.csv, and the ways in which its tolerance is set.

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
# A Gaussian error exceeds this many bars once in 400 times.
BARS = 3.0
# The largest of 100 Gaussian errors exceeds this many bars once in 160 times.
BARS_OF_THE_LARGEST = 4.0
# A sum of 1e5 terms may lose this much in double precision.
ROUNDING = 1e5 * np.finfo(float).eps


class Source(NamedTuple):
    """This says what a value is compared with: the kind of reference, and its name.

    A `calibrated` one helped to set our constants, and `same_method` recomputes the shipped table. Those two
    notice a fault, but are no independent evidence.
    """

    reference: Literal["exact", "published", "our_other_method", "calibrated", "same_method"]
    name: str


E8 = Source("exact", "E8 theory")
REST_FRAME = Source("our_other_method", "equal-time rest frame")


@dataclass(frozen=True)
class Check:
    """This is one comparison of two numbers. `tolerance` bounds their absolute difference."""

    quantity: str
    computed: float
    expected: float
    tolerance: float
    source: Source

    @property
    def passed(self) -> bool:
        """Return whether the two numbers agree within the tolerance. A NaN fails."""
        return bool(abs(self.computed - self.expected) <= self.tolerance)

    def columns(self) -> dict[str, Any]:
        """Return the check's row of checks.csv, without the column `bears_on`."""
        labels = {"source": self.source.name, "passed": self.passed, "reference": self.source.reference}
        return vars(self) | labels


def printed(quantity: str, computed: float, digits: str, source: Source, last_places: float = 1.0) -> Check:
    """Return a check against a printed number, to within `last_places` units of its last digit."""
    _, _, decimals = digits.partition(".")
    tolerance = float(f"{last_places}e-{len(decimals)}")
    return Check(quantity, float(computed), float(digits), tolerance, source)


def largest(quantity: str, deviations: ArrayLike, tolerance: float, source: Source) -> Check:
    """Return a check that the largest absolute deviation is within the tolerance."""
    return Check(quantity, float(np.max(np.abs(deviations))), 0.0, float(tolerance), source)


def within_bars(quantity: str, computed: float, expected: float, source: Source, *bars: float) -> Check:
    """Return a check that two numbers agree within `BARS` times their `bars`, added in quadrature."""
    return Check(quantity, float(computed), float(expected), BARS * math.hypot(*bars), source)


def all_within_bars(quantity: str, differences: ArrayLike, source: Source, *bars: ArrayLike) -> Check:
    """Return a check that no difference exceeds `BARS_OF_THE_LARGEST` times its `bars` in quadrature."""
    combined_bars = np.sqrt(sum(np.square(bar) for bar in bars))
    pulls = np.divide(differences, combined_bars)
    return largest(f"{quantity}, in error bars", pulls, BARS_OF_THE_LARGEST, source)


def agreeing(quantity: str, ours: Estimate, theirs: Estimate, source: Source) -> Check:
    """Return a check that two estimates agree within their bars. For arrays it takes the worst entry."""
    if np.ndim(ours.value):
        return all_within_bars(quantity, ours.value - theirs.value, source, ours.error, theirs.error)
    return within_bars(quantity, ours.value, theirs.value, source, ours.error, theirs.error)


def same_eigenvalues(name: str, ours: Floats, theirs: Floats, tolerance: float, source: Source) -> Check:
    """Return a check that two matrices have the same eigenvalues, to a relative tolerance."""
    our_values = np.sort_complex(np.linalg.eigvals(ours))
    their_values = np.sort_complex(np.linalg.eigvals(theirs))
    quantity = f"largest relative error of the eigenvalues of {name}"
    return largest(quantity, our_values / their_values - 1, tolerance, source)


def at_one_truncation(quantity: str, ours: float, expected: float, source: Source, delta_max: int) -> Check:
    """Return a check of a value from a single truncation, whose relative bar is taken to be 1/Δmax²."""
    return within_bars(quantity, ours, expected, source, expected / delta_max**2)
