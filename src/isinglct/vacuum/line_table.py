"""The table of our own results that ships with the package: line_table.json, beside this file."""

import json
from functools import cache
from pathlib import Path
from typing import Any

from isinglct.vacuum.line import VacuumLine


@cache
def entries() -> dict[str, Any]:
    return json.loads(Path(__file__).with_suffix(".json").read_text(encoding="utf-8"))


@cache
def vacuum_line() -> VacuumLine:
    return VacuumLine.from_json(entries()["vacuum"])


def critical_offset() -> float:
    """ξ* − offset/s is the best regulator as the endpoint exponent s tends to 0."""
    return entries()["critical_offset"]
