"""Our own ⟨σ⟩ and χ, as they ship with the package: vev_table.json, beside this file."""

import json
from functools import cache
from pathlib import Path
from typing import Any

from isinglct.vacuum.line import VacuumLine


@cache
def _entries() -> dict[str, Any]:
    return json.loads(Path(__file__).with_suffix(".json").read_text(encoding="utf-8"))


@cache
def vacuum_line() -> VacuumLine:
    return VacuumLine.from_json(_entries()["vacuum"])


def critical_offset() -> float:
    """ξ* − offset/s is the best regulator as the endpoint exponent s tends to 0."""
    return _entries()["critical_offset"]
