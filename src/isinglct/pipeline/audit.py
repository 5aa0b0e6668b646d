"""Whether the files that a task left are still what it would make now."""

import json
from enum import Enum
from pathlib import Path

from isinglct.errors import StoreError
from isinglct.pipeline import store
from isinglct.pipeline.fingerprint import file_digest
from isinglct.pipeline.paths import receipt_file
from isinglct.pipeline.tasks import Task

# A larger file has only its header checked here. Its contents are checked by each job that reads them.
_LARGEST_FULL_CHECK = 2**26


class Verdict(Enum):
    MISSING = "missing"
    CURRENT = "current"
    OUTDATED = "outdated"
    DAMAGED = "damaged"


def audit(task: Task) -> tuple[Verdict, dict[Path, str]]:
    """The state of a task's outputs, and what is wrong with each damaged one."""
    present = [output for output in task.outputs if output.exists()]
    if not present:
        return Verdict.MISSING, {}
    return _audit_published(task, present) if task.is_published else _audit_stored(present[0])


def _audit_stored(path: Path) -> tuple[Verdict, dict[Path, str]]:
    try:
        (store.read if path.stat().st_size < _LARGEST_FULL_CHECK else store.read_header)(path)
    except StoreError as error:
        return Verdict.DAMAGED, {path: str(error)}
    return Verdict.CURRENT, {}


def _audit_published(task: Task, present: list[Path]) -> tuple[Verdict, dict[Path, str]]:
    try:
        receipt = json.loads(receipt_file(task.name).read_text())
        key, digests = receipt["key"], dict(receipt["sha256"])
    except (OSError, ValueError, KeyError, TypeError):
        return Verdict.DAMAGED, {path: f"{path} has no receipt" for path in present}
    if changed := [path for path in present if file_digest(path) != digests.get(str(path))]:
        return Verdict.DAMAGED, {path: f"{path} is not as the workflow wrote it" for path in changed}
    return Verdict.CURRENT if key == task.key and len(present) == len(task.outputs) else Verdict.OUTDATED, {}
