"""What an error bar means.

The `_error` of every value that we compute is one standard error. At least 68% of the values lie within one
bar of the truth, and at least 95% within two, as benchmarks/bars.py measures. Bars with independent
causes add in quadrature. Where a value is not linear in its inputs, its bar is half of what two of their
bars do to it.
"""

from typing import NamedTuple

from isinglct.arrays import Numbers


class Estimate(NamedTuple):
    """A value and its bar, or an array of each."""

    value: Numbers
    error: Numbers

    def at(self, index: Numbers) -> "Estimate":
        return Estimate(self.value[index], self.error[index])

    def times(self, factor: Numbers) -> "Estimate":
        return Estimate(self.value * factor, self.error * abs(factor))

    def widened(self, factor: float) -> "Estimate":
        return Estimate(self.value, self.error * factor)

    def squared(self) -> "Estimate":
        """The bar does not vanish where the value passes through zero."""
        return Estimate(self.value**2, 2 * self.error * (abs(self.value) + self.error))
