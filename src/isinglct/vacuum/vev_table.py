"""This module loads our own ⟨σ⟩ and χ from vev_table.json, which ships beside it."""

import json
from functools import cache
from pathlib import Path
from typing import Any

from isinglct.vacuum.line import VacuumLine


@cache
def _entries() -> dict[str, Any]:
    """Return the contents of vev_table.json."""
    return json.loads(Path(__file__).with_suffix(".json").read_text(encoding="utf-8"))


@cache
def vacuum_line() -> VacuumLine:
    """Return the shipped series for ⟨σ⟩ and χ at every η."""
    return VacuumLine.from_json(_entries()["vacuum"])


def critical_offset() -> float:
    """Return the offset for which ξ* − offset/s is the best regulator as the exponent s tends to 0."""
    return _entries()["critical_offset"]
