"""One row of checks.csv."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

COLUMNS = "quantity computed expected tolerance source passed reference"
# For each η, the columns of a table.
Points = Mapping[float, Mapping[str, Any]]
# A claim is a figure as the manual prints it. Machines round differently, so its check allows this factor.
_SLACK = 2.0
# An error bar may differ by this share from the size that the manual gives.
_BAR_SLACK = 0.5


class Source(NamedTuple):
    """What a value is compared with. A `calibrated` one set our constants, so is no independent test."""

    reference: Literal["exact", "published", "our_other_method", "calibrated"]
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


def printed(quantity: str, computed: float, digits: str, source: Source, last_places: float = 0.5) -> Check:
    """Against a printed number, to within so many units of its last place."""
    tolerance = float(f"{last_places}e-{len(digits.partition('.')[2])}")
    return Check(quantity, float(computed), float(digits), tolerance, source)


def largest(quantity: str, deviations: ArrayLike, claim: str | float, source: Source) -> Check:
    return Check(quantity, float(np.max(np.abs(deviations))), 0.0, _tolerance(claim), source)


def absolute(quantity: str, computed: float, expected: float, claim: str | float, source: Source) -> Check:
    return Check(quantity, float(computed), float(expected), _tolerance(claim), source)


def relative(quantity: str, computed: float, expected: float, claim: str | float, source: Source) -> Check:
    return Check(quantity, float(computed), float(expected), float(_tolerance(claim) * abs(expected)), source)


def within_bars(quantity: str, computed: float, expected: float, source: Source, *bars: float) -> Check:
    """Within two of the combined error bars. Alone this would flatter a wide bar, so see `bar_size`."""
    name = f"{source.name}, within two error bars"
    return Check(
        quantity, float(computed), float(expected), 2 * math.hypot(*bars), source._replace(name=name)
    )


def bar_size(quantity: str, bar: float, claim: str) -> Check:
    """A bar must be neither wider nor narrower than the manual says."""
    source = Source("calibrated", "the size that the manual gives")
    return Check(f"error bar of {quantity}", float(bar), float(claim), _BAR_SLACK * float(claim), source)


def _tolerance(claim: str | float) -> float:
    """A number is a tolerance as it stands."""
    return _SLACK * float(claim) if isinstance(claim, str) else claim
