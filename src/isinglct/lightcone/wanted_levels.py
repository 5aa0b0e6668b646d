"""This module reads how much of the spectrum is asked for, and says which solver suits it."""

from typing import Literal

from isinglct.errors import InputError
from isinglct.limits import is_whole, scalar

# Up to here `levels = "auto"` means the whole spectrum, which takes a second or two.
LARGEST_AUTO_FULL_DELTA_MAX = 48
# In a smaller basis, or for more levels, a full diagonalization is the faster.
_SMALLEST_ITERATIVE_DELTA_MAX = 40
_MOST_ITERATIVE_LEVELS = 30

Levels = Literal["all", "stable"] | int


def checked_levels(levels: str | int, delta_max: int) -> Levels:
    """Return "all", "stable" or a count, with "auto" resolved. Any other request raises an InputError."""
    levels = scalar(levels)
    if levels == "auto":
        return "all" if delta_max <= LARGEST_AUTO_FULL_DELTA_MAX else "stable"
    if levels == "all":
        return "all"
    if levels == "stable":
        return "stable"
    if not is_whole(levels) or int(levels) < 1:
        raise InputError(f"levels must be auto, all, stable or a count such as 10, not {levels!r}")
    return int(levels)


def is_iterative(delta_max: int, levels: Levels) -> bool:
    """Return whether these levels are found faster by iteration than by a full diagonalization."""
    if delta_max < _SMALLEST_ITERATIVE_DELTA_MAX:
        return False
    if isinstance(levels, int):
        return levels <= _MOST_ITERATIVE_LEVELS
    return levels == "stable"
