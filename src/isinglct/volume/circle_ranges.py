"""This module checks a circle's length, its momentum and a number of levels against what is served."""

from typing import Any

from isinglct.errors import InputError
from isinglct.limits import is_real, real_array, scalar
from isinglct.references import e8

MOST_LEVELS = 20
# In units of 2π/length.
LARGEST_MOMENTUM = 8
# In units h = 1. The longest holds up to |η| = 4.4.
SHORTEST_LENGTH = 1e-8
LONGEST_LENGTH = 12.0
# A length that was converted from other units may end this far past a limit.
_ROUNDING = 1e-9


def longest_length(eta: float) -> float:
    """Return the longest circle that the depths resolve at this η, in units h = 1."""
    return LONGEST_LENGTH / max(1.0, abs(eta) / e8.lightest_mass())


def check_length(eta: float, length: float, unit: float = 1.0) -> None:
    """Refuse a length that is not served at this η. `unit` is |h|^(8/15) in the caller's units."""
    if not length > 0:
        raise InputError(f"length must be a positive number such as 4, not {length:g}")
    if length * unit < SHORTEST_LENGTH * (1 - _ROUNDING):
        raise InputError(f"length = {length:g} is too short: use at least {SHORTEST_LENGTH / unit:.4g}")
    if length * unit > longest_length(eta) * (1 + _ROUNDING):
        fix = f"use at most {longest_length(eta) / unit:.4g}, or `spectrum` for an infinite volume"
        raise InputError(f"length = {length:g} is too long for the cutoff at eta = {eta:.6g}: {fix}")


def checked_momenta(momenta: Any) -> list[int]:
    """Return one momentum or several as a list of whole numbers of 2π/length."""
    values = real_array("momentum", momenta, "1").ravel().tolist()
    for value in values:
        if not value.is_integer():
            raise InputError(f"momentum = {value:g} is not on the circle: give a whole number of 2 pi/length")
        if abs(value) > LARGEST_MOMENTUM:
            allowed = f"-{LARGEST_MOMENTUM} to {LARGEST_MOMENTUM}"
            raise InputError(f"momentum = {value:g} is too large for the cutoff: use {allowed}")
    return [int(value) for value in values]


def checked_level_count(levels: Any) -> int:
    """Return a number of levels as an int, if it is within the range."""
    count = scalar(levels, "levels")
    if not is_real(count) or count not in range(1, MOST_LEVELS + 1):
        raise InputError(f"levels must be a whole number from 1 to {MOST_LEVELS}, not {count!r}")
    return int(count)
