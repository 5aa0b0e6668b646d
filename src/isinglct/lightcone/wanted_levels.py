"""How much of the spectrum is asked for."""

from typing import Literal

from isinglct.errors import InputError
from isinglct.limits import is_whole, scalar

# Up to here `levels = "auto"` means the whole spectrum, which takes a second or two.
LARGEST_AUTO_FULL_DELTA_MAX = 48

Levels = Literal["all", "stable"] | int


def checked_levels(levels: str | int, delta_max: int) -> Levels:
    """Which levels to compute, with "auto" resolved."""
    levels = scalar(levels)
    if levels == "all" or (levels == "auto" and delta_max <= LARGEST_AUTO_FULL_DELTA_MAX):
        return "all"
    if levels in ("auto", "stable"):
        return "stable"
    if not is_whole(levels) or int(levels) < 1:
        raise InputError(f"levels must be auto, all, stable or a count such as 10, not {levels!r}")
    return int(levels)


def is_iterative(delta_max: int, levels: Levels) -> bool:
    """Whether these levels are found faster by iteration than by full diagonalization."""
    return delta_max >= 40 and (levels <= 30 if isinstance(levels, int) else levels == "stable")
