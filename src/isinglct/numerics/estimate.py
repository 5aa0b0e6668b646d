"""What an error bar means.

The `_error` of every value that we compute is one standard error. At least 68% of the values lie within one
bar of the truth, and at least 95% within two, as benchmarks/bars.py measures. Bars with independent
causes add in quadrature. Where a value is not linear in its inputs, its bar is half of what two of their
bars do to it. A flag may say that a bar was widened beyond that.
"""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from isinglct.arrays import Numbers


class Estimate(NamedTuple):
    """A value and its bar, or an array of each."""

    value: Numbers
    error: Numbers

    @classmethod
    def of(cls, columns: "Mapping[str, Any] | NamedTuple", name: str) -> "Estimate":
        """From a column or field, and the `_error` beside it."""
        named = columns if isinstance(columns, Mapping) else columns._asdict()
        return cls(named[name], named[f"{name}_error"])

    @classmethod
    def joined(cls, parts: Iterable["Estimate"]) -> "Estimate":
        return cls(*map(np.hstack, zip(*parts, strict=True)))

    def named(self, name: str) -> dict[str, Any]:
        return {name: self.value, f"{name}_error": self.error}

    def at(self, index: Numbers) -> "Estimate":
        return Estimate(self.value[index], self.error[index])

    def times(self, factor: Numbers) -> "Estimate":
        return Estimate(self.value * factor, self.error * abs(factor))

    def widened(self, factor: float) -> "Estimate":
        return Estimate(self.value, self.error * factor)

    def squared(self) -> "Estimate":
        """The bar does not vanish where the value passes through zero."""
        return Estimate(self.value**2, 2 * self.error * (abs(self.value) + self.error))
