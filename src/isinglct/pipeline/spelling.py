"""Numbers and grids as people write them."""

import math
import re
from collections.abc import Collection
from decimal import Decimal, InvalidOperation
from difflib import get_close_matches

from isinglct.errors import InputError

MOST_POINTS = 100_000
_MINUS_SIGNS = dict.fromkeys(map(ord, "\u2212\u2010\u2011\u2012\u2013\u2014\ufe63\uff0d"), "-")
_QUOTES = "\"'\u201c\u201d\u2018\u2019\u201e"
_RANGE_KEYS = ("start", "stop", "step")
DECIMAL_COMMA = "write a decimal point, not a comma (0.5), and put lists in brackets ([-1, -2])"


def word(value: object) -> str:
    return str(value).strip().strip(_QUOTES).strip().lower()


def number(value: object) -> Decimal:
    """A decimal, so that the points of a range come out as the floats that a user would type."""
    if isinstance(value, list | dict):
        raise InputError("found a list or a range: give one number here")
    text = word(value).translate(_MINUS_SIGNS)
    if isinstance(value, str) and "," in text:
        raise InputError(f"{value!r} is ambiguous: {DECIMAL_COMMA}")
    try:
        parsed = Decimal(text)
    except InvalidOperation:
        parsed = Decimal("nan")
    if not parsed.is_finite() or math.isinf(parsed) or (parsed and not float(parsed)):
        is_missing = value in ("", None)
        found = "the value is missing" if is_missing else f"{str(value)[:40]!r} is not a finite number"
        raise InputError(f"{found}: write a number such as -2 or 1e-3")
    return parsed


def whole_number(value: object) -> int:
    if (parsed := number(value)) != int(parsed):
        raise InputError(f"{value} is not a whole number: round it")
    return int(parsed)


def grid(value: object) -> tuple[float, ...]:
    """The distinct points of a number, a range, or a list of both, in descending order."""
    items = value if isinstance(value, list | tuple) else [value]
    ranges = list(map(_range, items))
    total = sum(math.ceil((stop - start) / step) + 1 for start, stop, step in ranges)
    if total > MOST_POINTS + 1:
        fix = "use a larger step"
        raise InputError(f"the grid has {Decimal(total):.3g} points; the limit is {MOST_POINTS:,}: {fix}")
    points = {stop for _, stop, _ in ranges}
    for start, stop, step in ranges:
        points |= {start + index * step for index in range(math.ceil((stop - start) / step))}
    return tuple(sorted({float(point) + 0.0 for point in points}, reverse=True))


def log_grid(smallest: float, largest: float, points: int) -> list[float]:
    # Rounding keeps the points, and so their cached results, the same on every machine.
    steps = (n / (points - 1) for n in range(points))
    return sorted({float(f"{smallest * (largest / smallest) ** step:.6g}") for step in steps})


def _range(entry: object) -> tuple[Decimal, Decimal, Decimal]:
    if not isinstance(entry, dict):
        return number(entry), number(entry), Decimal(1)
    check_keys(entry, _RANGE_KEYS)
    if missing := [key for key in _RANGE_KEYS if key not in entry]:
        raise InputError(f"the range has no {missing[0]}: write it like {{start: 0, stop: -5, step: 0.05}}")
    start, stop, step = (number(entry[key]) for key in _RANGE_KEYS)
    if step == 0:
        raise InputError("step is 0: use a step such as 0.05")
    return start, stop, step.copy_sign(stop - start)


def check_keys(entry: dict[str, object], known: Collection[str]) -> None:
    for key in map(str, entry):
        if key in known:
            continue
        # YAML reads {step: 0,05} as a step of 0 and a key 05.
        if re.fullmatch(r"\d+(e-?\d+)?", key):
            raise InputError(f"found a stray {key!r} after a comma: {DECIMAL_COMMA}")
        if ":" in key:
            raise InputError(f"cannot read {key!r}: put a space after the colon")
        transposed = [name for name in known if sorted(name) == sorted(key)]
        if nearest := transposed or get_close_matches(key.lower(), known, n=1, cutoff=0.5):
            raise InputError(f"unknown key {key!r}: did you mean {nearest[0]!r}?")
        raise InputError(f"unknown key {key!r}: the keys here are {', '.join(known)}")
