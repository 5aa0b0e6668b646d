"""This module defines the form in which every method hands over its continuum: a table of summed weight.

A sum loses no weight between two nodes, however narrow a resonance is. A table of ρ itself would.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from isinglct.arrays import Floats
from isinglct.continuum.verified import REACH

# These three are in units of m1.
_LOWEST_MASS = 1.9
_STEP = 5e-4
HIGHEST_MASS = 8.0
_COARSE_NODES = 200


def mass_grid(lightest: float) -> Floats:
    """Return the masses at which to tabulate a continuum, given m1.

    They are close together up to the reach. Beyond it they are coarse, since only the tails of the
    resolution come from there.
    """
    fine = np.arange(_LOWEST_MASS, REACH, _STEP)
    coarse = np.geomspace(REACH, HIGHEST_MASS, _COARSE_NODES)
    return lightest * np.append(fine, coarse)


@dataclass(frozen=True, eq=False)
class Continuum:
    """This is the spectral weight that Θ, σ and ε have in a continuum, in units h = 1.

    Attributes:
        masses: The ascending masses μ of the table.
        below: `below[version, operator, mass]` is ∫ρ dμ² from the first of the `masses` up to each. The
            operators are in the order of `limits.OPERATORS`. Version 0 is the best. Each other differs from
            it by one bar of one source of error. So the bar of anything linear in ρ is the root of the sum of
            its squared changes among the versions.
        sharp_count: So many of the lowest levels are not in the table, and must be added as sharp peaks.
        last_meson: The mesons after this one are not in the table either. It is 0 if none is left out.
    """

    masses: Floats
    below: Floats
    sharp_count: int
    last_meson: int

    @property
    def holds_all_mesons(self) -> bool:
        """Return whether the table leaves out no heavy meson, so that the two-quark tower is not needed."""
        return self.last_meson == 0

    def to_arrays(self) -> dict[str, Any]:
        """Return the four attributes by name, for the store."""
        return dict(vars(self))

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Any]) -> Self:
        """Return the continuum from the arrays that `to_arrays` made."""
        return cls(arrays["masses"], arrays["below"], int(arrays["sharp_count"]), int(arrays["last_meson"]))
