"""This module reads numbers, ranges and grids as people write them, in a config or on the command line."""

import math
import re
from collections.abc import Collection
from decimal import Decimal, InvalidOperation
from difflib import get_close_matches
from typing import NamedTuple

from isinglct.errors import InputError

MOST_POINTS = 100_000
DECIMAL_COMMA = "write a decimal point, not a comma (0.5), and put lists in brackets ([-1, -2])"
_MINUS_SIGNS = dict.fromkeys(map(ord, "\u2212\u2010\u2011\u2012\u2013\u2014\ufe63\uff0d"), "-")
_QUOTES = "\"'\u201c\u201d\u2018\u2019\u201e"
_RANGE_KEYS = ("start", "stop", "step")


class _Range(NamedTuple):
    """The points from `start` to `stop`, both included. The sign of `step` makes no difference."""

    start: Decimal
    stop: Decimal
    step: Decimal

    @property
    def steps(self) -> Decimal:
        """Return how many steps lead from the start to the stop. It need not be whole."""
        return abs((self.stop - self.start) / self.step)

    def points(self) -> list[float]:
        """Return the points in order, from the start to the stop."""
        step = self.step.copy_sign(self.stop - self.start)
        exact = [self.start + index * step for index in range(math.ceil(self.steps))]
        return [float(point) + 0.0 for point in [*exact, self.stop]]


def word(value: object) -> str:
    """Return a value as lower-case text, without the spaces or quotes around it."""
    return str(value).strip().strip(_QUOTES).strip().lower()


def number(value: object) -> Decimal:
    """Read one finite number. As a Decimal, it gives a range the points that one would type."""
    if isinstance(value, list | dict) or _is_range_text(value):
        raise InputError("found a list or a range: give one number here")
    if isinstance(value, str) and "," in value:
        raise InputError(f"{value!r} is ambiguous: {DECIMAL_COMMA}")
    if value in ("", None):
        raise InputError("the value is missing: write a number such as -2 or 1e-3")
    try:
        parsed = Decimal(word(value).translate(_MINUS_SIGNS))
    except InvalidOperation:
        parsed = Decimal("nan")
    if not _fits_a_float(parsed):
        raise InputError(f"{str(value)[:40]!r} is not a finite number: write a number such as -2 or 1e-3")
    return parsed


def whole_number(value: object) -> int:
    """Read one whole number, which may be written as 12, 012 or 12.0."""
    parsed = number(value)
    if parsed != int(parsed):
        raise InputError(f"{value} is not a whole number: round it")
    return int(parsed)


def points_in_order(value: object) -> list[float]:
    """Return the points of a number, a range, or a list of both, in the order in which they are written."""
    entries = value if isinstance(value, list | tuple) else [value]
    ranges = [_range(entry) for entry in entries]
    total = sum(math.ceil(each.steps) + 1 for each in ranges)
    if total > MOST_POINTS + 1:
        size = f"the grid has {Decimal(total):.3g} points"
        raise InputError(f"{size}; the limit is {MOST_POINTS:,}: use a larger step")
    return [point for each in ranges for point in each.points()]


def grid(value: object) -> tuple[float, ...]:
    """Return the distinct points of a number, a range, or a list of both, in descending order."""
    return tuple(sorted(set(points_in_order(value)), reverse=True))


def log_grid(smallest: float, largest: float, points: int) -> list[float]:
    """Return ascending points that are evenly spaced on a log scale, with both ends included."""
    exact = [smallest * (largest / smallest) ** (index / (points - 1)) for index in range(points)]
    # Rounding keeps the points, and so their cached results, the same on every machine.
    return sorted({float(f"{point:.6g}") for point in exact})


def range_as_section(value: object) -> object:
    """Turn the text `start:stop:step` into {start, stop, step}, and return any other value as it is."""
    if _is_range_text(value):
        return dict(zip(_RANGE_KEYS, word(value).split(":"), strict=True))
    return value


def check_keys(entry: dict[str, object], known: Collection[str]) -> None:
    """Raise an InputError for the first key that is not known, with a guess at what was meant."""
    for key in map(str, entry):
        if key in known:
            continue
        # YAML reads {step: 0,05} as a step of 0 and a key 05.
        if re.fullmatch(r"\d+(e-?\d+)?", key):
            raise InputError(f"found a stray {key!r} after a comma: {DECIMAL_COMMA}")
        if ":" in key:
            raise InputError(f"cannot read {key!r}: put a space after the colon")
        transposed = [name for name in known if sorted(name) == sorted(key)]
        nearest = transposed or get_close_matches(key.lower(), known, n=1, cutoff=0.5)
        if nearest:
            raise InputError(f"unknown key {key!r}: did you mean {nearest[0]!r}?")
        raise InputError(f"unknown key {key!r}: the keys here are {', '.join(known)}")


def _fits_a_float(value: Decimal) -> bool:
    if not value.is_finite() or math.isinf(value):
        return False
    underflows = value != 0 and float(value) == 0
    return not underflows


def _is_range_text(value: object) -> bool:
    return isinstance(value, str) and value.count(":") == 2


def _range(entry: object) -> _Range:
    if isinstance(entry, dict):
        return _range_of_section(entry)
    if isinstance(entry, str) and ":" in entry:
        return _range_of_text(entry)
    point = number(entry)
    return _Range(point, point, Decimal(1))


def _range_of_section(entry: dict[str, object]) -> _Range:
    check_keys(entry, _RANGE_KEYS)
    missing = [key for key in _RANGE_KEYS if key not in entry]
    if missing:
        raise InputError(f"the range has no {missing[0]}: write it as start:stop:step, like 0:-5:0.05")
    found = _Range(*(number(entry[key]) for key in _RANGE_KEYS))
    if found.step == 0:
        raise InputError("step is 0: use a step such as 0.05")
    return found


def _range_of_text(text: str) -> _Range:
    if not _is_range_text(text):
        raise InputError(f"cannot read {text!r}: write a number, or a range start:stop:step")
    found = _Range(*map(number, word(text).split(":")))
    if found.step == 0 or _looks_swapped(found):
        reading = f"{text!r} would run from {found.start} to {found.stop} in steps of {found.step}"
        raise InputError(f"{reading}: the order is start:stop:step, as in 0:15:0.1")
    return found


def _looks_swapped(found: _Range) -> bool:
    """Say whether a range makes more sense in the order start:step:stop, which MATLAB and Julia use."""
    if 0 < found.steps < 1:
        return True
    if found.stop == 0 or _is_whole(found.steps):
        return False
    swapped = _Range(found.start, found.step, found.stop)
    return _is_whole(swapped.steps) and swapped.steps > found.steps


def _is_whole(value: Decimal) -> bool:
    return value == value.to_integral_value()
