"""Digests of settings and of code, from which results take their names."""

import ast
import hashlib
import json
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
# These modules decide whether and how a job runs, never what it computes.
_PLUMBING = {"arrays", "errors", "limits", "progress", "pipeline/job", "pipeline/store", "pipeline/atomic"}


def digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:16]


def file_digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@cache
def code_fingerprint(script: Path) -> str:
    """A digest of a script and of all our modules that it imports. Paths and times play no part."""
    return digest(sorted(_parse(path)[0] for path in imported_files(script)))


def imported_files(script: Path) -> set[Path]:
    found, pending = set(), [script]
    while pending:
        if (path := pending.pop()) not in found:
            found.add(path)
            pending += _parse(path)[1]
    return found


@cache
def _parse(path: Path) -> tuple[str, list[Path]]:
    source = path.read_text(encoding="utf-8-sig")
    names = []
    for node in ast.walk(ast.parse(source, str(path))):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module:
            names += [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]
    imports = []
    for name in names:
        top, _, inner = name.replace(".", "/").partition("/")
        if top == "isinglct" and inner not in _PLUMBING:
            imports.append(_PACKAGE / f"{inner}.py")
        elif not inner and _PACKAGE not in path.parents:
            imports.append(path.with_name(f"{top}.py"))
    return digest(source), [module for module in imports if module.is_file()]
