"""Record the code that has computed the shipped tables, so that a test can notice an edit to it.

`make line-table` runs this. After an edit that cannot move a number, run it alone.
"""

import json
from pathlib import Path

from isinglct.pipeline.fingerprint import code_fingerprint

RECORD = Path(__file__).with_suffix(".json")
# The scripts of all jobs between the matrices and those tables.
_STAGES = (
    "subspace",
    "line_response",
    "line_node",
    "equal_time_limit",
    "line_fit",
    "soft_fermion",
    "absorber",
    "circle_scan",
    "line_peaks",
    "line_structure",
)


def fingerprints() -> dict[str, str]:
    """Return the fingerprint that each of those scripts has now."""
    return {stage: code_fingerprint(RECORD.resolve().with_name(f"{stage}.py")) for stage in _STAGES}


if __name__ == "__main__":
    RECORD.write_text(json.dumps(fingerprints(), indent=1) + "\n", encoding="utf-8")
