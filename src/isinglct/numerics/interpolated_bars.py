"""This module interpolates error bars between the η at which they are known, and stores them compactly."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from isinglct.arrays import Floats

# A stored bar is the nearest whole number to this times its logarithm.
_STEPS_PER_E_FOLD = 100
_SMALLEST = 1e-40


@dataclass(frozen=True, eq=False)
class Bars:
    """These are the error bars of some quantities at the ascending `etas`, as `values[η, quantity]`."""

    etas: Floats
    values: Floats

    def at(self, etas: Floats) -> Floats:
        """Return the bars at these η, interpolated, as [quantity, η]. Beyond the ends they stay constant."""
        position = np.interp(np.arcsinh(etas), np.arcsinh(self.etas), np.arange(len(self.etas)))
        below = np.minimum(position.astype(int), len(self.etas) - 2)
        share = position - below
        lower = self.values[below].T
        upper = self.values[below + 1].T
        # Bars are powers of a large |η|, but linear near η = 0, where some vanish.
        linear = lower + share * (upper - lower)
        geometric = lower * (upper / lower) ** share
        return np.where(abs(etas) < 1, linear, geometric)

    def to_json(self) -> dict[str, Any]:
        """Return a dict of lists for a JSON file, with each bar rounded to about 1%."""
        steps = np.round(_STEPS_PER_E_FOLD * np.log(np.maximum(self.values, _SMALLEST)))
        return {"etas": self.etas.tolist(), "log_bars": steps.astype(int).T.tolist()}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        """Build the bars from what `to_json` returned."""
        steps = np.transpose(stored["log_bars"])
        return cls(np.array(stored["etas"]), np.exp(steps / _STEPS_PER_E_FOLD))
