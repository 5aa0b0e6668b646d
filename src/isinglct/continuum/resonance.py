"""This module defines a resonance as every method reports it, with its flags and its stored form."""

from collections.abc import Mapping, Sequence, Set
from enum import StrEnum, auto
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from isinglct.numerics.estimate import Estimate

_NO_FLAG = "ok"
_NUMBER_COLUMNS = {"level": int, "mass": float, "mass_error": float, "width": float, "width_error": float}


class ResonanceFlag(StrEnum):
    """These are the flags of docs/resonances.md, in the order in which they are printed."""

    VIRTUAL = auto()
    NEAR_THRESHOLD = auto()
    INELASTIC = auto()
    THRESHOLD_BUMP = auto()
    UNMEASURED = auto()
    ZERO_WIDTH = auto()


class Resonance(NamedTuple):
    """This is a pole at μ = M − iΓ/2, in units h = 1: one row of resonances.csv.

    `level` continues the numbering of the stable levels, which starts from 1. `width` is the full width Γ.
    """

    level: int
    mass: float
    mass_error: float
    width: float
    width_error: float
    flags: frozenset[ResonanceFlag] = frozenset()

    @classmethod
    def measured(cls, level: int, mass: Estimate, width: Estimate, flags: Set[ResonanceFlag]) -> Self:
        """Return the resonance with this mass, width and flags.

        A width within two bars of zero also gets the flag `zero_width`, and one bar that reaches zero.
        """
        width_error = width.error
        if width.value <= 2 * width.error:
            flags = flags | {ResonanceFlag.ZERO_WIDTH}
            width_error = max(width.value, width.error)
        return cls(
            level,
            float(mass.value),
            float(mass.error),
            float(width.value),
            float(width_error),
            frozenset(flags),
        )


def printed_flags(flags: Set[ResonanceFlag]) -> str:
    """Return the text of the column `flag`: the flags joined by "+", or "ok" if there are none."""
    return "+".join(flag for flag in ResonanceFlag if flag in flags) or _NO_FLAG


def _parsed_flags(text: str) -> frozenset[ResonanceFlag]:
    if text == _NO_FLAG:
        return frozenset()
    return frozenset(map(ResonanceFlag, text.split("+")))


def resonance_arrays(rows: Sequence[Resonance]) -> dict[str, NDArray[Any]]:
    """Return the resonances as one array for each column, as the tables and the store hold them."""
    arrays: dict[str, NDArray[Any]] = {
        name: np.array([getattr(row, name) for row in rows], kind) for name, kind in _NUMBER_COLUMNS.items()
    }
    arrays["flag"] = np.array([printed_flags(row.flags) for row in rows], str)
    return arrays


def stored_resonances(arrays: Mapping[str, Any]) -> tuple[Resonance, ...]:
    """Return the resonances from the arrays that `resonance_arrays` made."""
    columns = [arrays[name].tolist() for name in _NUMBER_COLUMNS]
    columns.append([_parsed_flags(text) for text in arrays["flag"].tolist()])
    return tuple(Resonance._make(row) for row in zip(*columns, strict=True))
