"""The three matrices that make up the mass-squared operator."""

import math
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from isinglct.arrays import Floats
from isinglct.lightcone.counting import state_count
from isinglct.lightcone.fermion_blocks import FermionBlocks
from isinglct.limits import checked_truncation


@dataclass(frozen=True, eq=False)
class Matrices:
    """M² = ⟨σ⟩ sigma + η² (mass_finite + (2 log Δmax + ξ) mass_log), in units h = 1.

    The library hands the mass matrices out as dense arrays. The workflow holds only their blocks.
    """

    delta_max: int
    sigma: Floats = field(repr=False)
    mass_finite: Floats | FermionBlocks = field(repr=False)
    mass_log: Floats | FermionBlocks = field(repr=False)
    # What has been derived from these matrices or their slices, by Δmax. Every slice shares it.
    derived: dict[object, Any] = field(default_factory=dict, init=False, repr=False)

    def __post_init__(self) -> None:
        # An edit in place would leave `derived` out of date, and change every slice.
        for value in vars(self).values():
            if isinstance(value, np.ndarray):
                value.flags.writeable = False

    def __len__(self) -> int:
        return len(self.sigma)

    def truncate(self, delta_max: int) -> Self:
        """The same operator at a lower Δmax: the leading block of each matrix, not a copy.

        >>> len(H.truncate(10))
        7
        """
        size = state_count(delta_max := checked_truncation(delta_max, self.delta_max))
        blocks: dict[str, Any] = {
            name: value.truncate(delta_max) if isinstance(value, FermionBlocks) else value[:size, :size]
            for name, value in vars(self).items()
            if isinstance(value, np.ndarray | FermionBlocks)
        }
        smaller = replace(self, delta_max=delta_max, **blocks)
        object.__setattr__(smaller, "derived", self.derived)
        return smaller

    def first_rows(self) -> Floats:
        """The state T, and what each of the three matrices makes of it."""
        state = np.eye(1, len(self))[0]
        parts = (self.mass_finite, self.mass_log)
        images = (part.applied_to(state) if isinstance(part, FermionBlocks) else part[0] for part in parts)
        return np.vstack([state, self.sigma[0], *images])

    def mass_squared(self, eta: float, vev: float, xi: float) -> Floats:
        operator = vev * self.sigma
        if eta != 0:
            for part, weight in ((self.mass_finite, 1.0), (self.mass_log, log_cutoff(self.delta_max, xi))):
                if isinstance(part, FermionBlocks):
                    part.add_to(operator, eta**2 * weight)
                else:
                    operator += eta**2 * weight * part
        return operator


def mass_blocks(matrices: Matrices) -> list[FermionBlocks]:
    """Those of `mass_finite` and `mass_log`. Dense matrices are cut only once, and serve all their slices."""
    size, parts = matrices.delta_max, (matrices.mass_finite, matrices.mass_log)
    if not (kept := matrices.derived.get("blocks")) or kept[0].delta_max < size:
        kept = [
            part if isinstance(part, FermionBlocks) else FermionBlocks.cut_from(part, size) for part in parts
        ]
        matrices.derived["blocks"] = kept
    return [part.truncate(size) for part in kept]


def log_cutoff(delta_max: int, xi: float) -> float:
    """−log ε, where ε is the smallest momentum fraction that a fermion may carry."""
    return 2 * math.log(delta_max) + xi
