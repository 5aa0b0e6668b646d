"""This module has the type of a value with an error bar, and says what every bar means.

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
    """This is a value with its error bar, or an array of each."""

    value: Numbers
    error: Numbers

    @classmethod
    def of(cls, columns: "Mapping[str, Any] | NamedTuple", name: str) -> "Estimate":
        """Build the estimate from the column or field `name`, and the one called `name` + "_error"."""
        named = columns if isinstance(columns, Mapping) else columns._asdict()
        return cls(named[name], named[f"{name}_error"])

    @classmethod
    def joined(cls, parts: Iterable["Estimate"]) -> "Estimate":
        """Return one estimate whose arrays hold the values and the bars of all these, in order."""
        values, errors = zip(*parts, strict=True)
        return cls(np.hstack(values), np.hstack(errors))

    def named(self, name: str) -> dict[str, Any]:
        """Return the value and the bar as two columns, called `name` and `name` + "_error"."""
        return {name: self.value, f"{name}_error": self.error}

    def at(self, index: Numbers) -> "Estimate":
        """Return the entries at this index, slice or mask."""
        return Estimate(self.value[index], self.error[index])

    def times(self, factor: Numbers) -> "Estimate":
        """Return the estimate multiplied by a factor that has no error."""
        return Estimate(self.value * factor, self.error * abs(factor))

    def widened(self, factor: float) -> "Estimate":
        """Return the same value with its bar multiplied by the factor."""
        return Estimate(self.value, self.error * factor)

    def squared(self) -> "Estimate":
        """Return the square, with a bar that does not vanish where the value passes through zero."""
        return Estimate(self.value**2, 2 * self.error * (abs(self.value) + self.error))
