"""This module names the folder of each stage of the store, and knows which stages each may read."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from isinglct.errors import IsingError
from isinglct.pipeline.fingerprint import digest
from isinglct.pipeline.paths import STORE

# For each stage, all stages whose code is in its digest.
_EARLIER: dict[str, set[str]] = {}


def declare_stage(stage: str, fingerprint: str, after: Sequence[str]) -> str:
    """Return a stage's folder, which is named for its code and for the folders of the stages before it."""
    parents = {_stage_of(Path(pattern)) for pattern in after}
    _EARLIER[stage] = parents.union(*(_EARLIER[parent] for parent in parents))
    return f"{STORE.as_posix()}/{stage}/{digest(fingerprint, after)}"


def check_inputs_are_declared(output: Path, inputs: Iterable[Path]) -> None:
    """Refuse a job of the store that reads a stage whose code is not in its digest. It could go stale."""
    stage = _stage_of(output)
    read = {_stage_of(path) for path in inputs if STORE in path.parents}
    undeclared = sorted(read - _EARLIER.get(stage, read))
    if undeclared:
        raise IsingError(f"the stage {stage} reads {undeclared[0]}: add that to its `after=` in the rules")


def _stage_of(path: Path) -> str:
    return path.relative_to(STORE).parts[0]
