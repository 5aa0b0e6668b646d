"""This module makes the digests of settings and of code, from which stored results take their folders."""

import hashlib
import json
import re
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from isinglct import limits
from isinglct.pipeline import syntax
from isinglct.pipeline.atomic import write_text
from isinglct.pipeline.paths import RECORDS

PACKAGE = Path(__file__).parents[1]
# The param under which a rule carries the fingerprint of its script.
CODE_PARAM = "isinglct_code"
_COMPUTING_IN_PIPELINE = ("loading", "stored_basis", "stored_mass", "stored_subspaces", "tables")
_SIZING_IN_LIGHTCONE = ("memory", "parallel", "workload")
# These modules decide whether and how a job runs, never what it computes. A test holds them to that.
PLUMBING = {
    *(path for path in PACKAGE.glob("*.py") if path.stem != "__init__"),
    *PACKAGE.glob("cli/*.py"),
    *(PACKAGE / f"lightcone/{name}.py" for name in _SIZING_IN_LIGHTCONE),
    *(path for path in PACKAGE.glob("pipeline/*.py") if path.stem not in _COMPUTING_IN_PIPELINE),
}
_DATA_SUFFIXES = (".json", ".npz")
_SUMMARIZING_CODE = Path(__file__).read_bytes() + Path(syntax.__file__).read_bytes()
_SUMMARY_FILE = RECORDS / f"syntax-{hashlib.sha256(_SUMMARIZING_CODE).hexdigest()[:12]}.json"
_SUBMODULES = {path.stem for path in PACKAGE.iterdir()}


class _Summary(NamedTuple):
    syntax_digest: str
    imports: list[syntax.ImportedName]


def digest(*parts: object) -> str:
    """Return twelve hexadecimal digits that depend on all of these values."""
    text = json.dumps(parts, sort_keys=True, default=_as_json)
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def file_digest(path: Path) -> str:
    """Return the SHA-256 of a file's bytes."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def code_fingerprint(script: Path) -> str:
    """Return a digest of what a script does, with all our modules that it imports.

    Comments, docstrings and annotations do not count. A module's data, in a file of its name, do.
    So do the constants that it takes from `limits`, which is otherwise left out.
    """
    return _fingerprint_of(imported_files(script) - PLUMBING)


@cache
def library_fingerprint() -> str:
    """Return the same digest for the whole library, for code whose imports cannot be followed."""
    return _fingerprint_of(_library_files() - PLUMBING)


@cache
def imported_files(script: Path) -> set[Path]:
    """Return the script, and the files of ours and of its own folder that it imports, however indirectly."""
    found = set()
    pending = [script]
    while pending:
        path = pending.pop()
        if path not in found and path not in PLUMBING:
            pending += _direct_imports(path)
        found.add(path)
    return found


def save_summaries() -> None:
    """Store what has been parsed. Later runs and jobs are then spared the second that it takes."""
    write_text(_SUMMARY_FILE, json.dumps(_summaries()))


def _fingerprint_of(files: set[Path]) -> str:
    parts = [_summary(path).syntax_digest for path in files]
    data_files = [
        path.with_suffix(suffix) for path in files for suffix in _DATA_SUFFIXES if PACKAGE in path.parents
    ]
    parts += [file_digest(path) for path in data_files if path.exists()]
    names = {name for path in files for name, _ in _summary(path).imports}
    constants = {
        name: value
        for name, value in vars(limits).items()
        if name.isupper() and names & {"isinglct.limits", f"isinglct.limits.{name}"}
    }
    return digest(sorted(parts), constants)


def _as_json(value: Any) -> object:
    """Return any object in a form that JSON can hold, whole, and the same in every process."""
    if isinstance(value, set | frozenset):
        return sorted(map(str, value))
    for name in ("to_csv", "tolist"):
        method = getattr(value, name, None)
        if callable(method):
            return method()
    return re.sub(r" at 0x[0-9a-f]+", "", str(value))


@cache
def _summaries() -> dict[str, Any]:
    try:
        return dict(json.loads(_SUMMARY_FILE.read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError):
        return {}


@cache
def _summary(path: Path) -> _Summary:
    source = path.read_bytes()
    key = hashlib.sha256(source).hexdigest()
    if key not in _summaries():
        tree = syntax.working_tree(source, str(path))
        _summaries()[key] = _Summary(digest(syntax.outline(tree)), list(syntax.imported_names(tree)))
    return _Summary(*_summaries()[key])


@cache
def _direct_imports(path: Path) -> list[Path]:
    files: set[Path] = set()
    for name, dots in _summary(path).imports:
        parts = name.split(".")
        if not dots and parts[0] == "isinglct":
            files |= _files_in_package(parts[1:])
        elif dots or PACKAGE not in path.parents:
            folder = path.parents[max(dots - 1, 0)]
            files |= _files_along(folder, *parts)
    return list(files)


def _files_in_package(parts: list[str]) -> set[Path]:
    if parts and parts[0] in _SUBMODULES:
        return _files_along(PACKAGE, *parts)
    # Whoever holds the package itself, or one of its public names, can reach any part of it.
    return _library_files() - PLUMBING


@cache
def _library_files() -> set[Path]:
    # An installed package also holds the workflow's scripts, which nobody can import.
    return {path for path in PACKAGE.rglob("*.py") if PACKAGE / "_workflow" not in path.parents}


@cache
def _files_along(folder: Path, *parts: str) -> set[Path]:
    """Return the files that Python runs to import the dotted name `parts` from a folder."""
    files = set()
    for part in parts:
        files |= {folder / f"{part}.py", folder / part / "__init__.py"}
        folder = folder / part
    return {path for path in files if path.is_file()}
