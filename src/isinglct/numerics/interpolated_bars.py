"""Error bars that are known at some η, and interpolated between them."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from isinglct.arrays import Floats

# A stored bar is the nearest whole number to this times its logarithm.
_STEPS_PER_E_FOLD = 100
_SMALLEST = 1e-40


@dataclass(frozen=True, eq=False)
class Bars:
    """`values[knot, quantity]`, at the ascending `etas`."""

    etas: Floats
    values: Floats

    def at(self, etas: Floats) -> Floats:
        """[quantity, η]. Bars are powers of a large |η|, but linear near η = 0, where some vanish."""
        place = np.interp(np.arcsinh(etas), np.arcsinh(self.etas), np.arange(len(self.etas)))
        below = np.minimum(place.astype(int), len(self.etas) - 2)
        share, lower, upper = place - below, self.values[below].T, self.values[below + 1].T
        return np.where(abs(etas) < 1, lower + share * (upper - lower), lower * (upper / lower) ** share)

    def to_json(self) -> dict[str, Any]:
        steps = np.round(_STEPS_PER_E_FOLD * np.log(np.maximum(self.values, _SMALLEST)))
        return {"etas": self.etas.tolist(), "log_bars": steps.astype(int).T.tolist()}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        return cls(np.array(stored["etas"]), np.exp(np.transpose(stored["log_bars"]) / _STEPS_PER_E_FOLD))
