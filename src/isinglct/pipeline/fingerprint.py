"""Digests of settings and of code, from which stored results take their folders."""

import ast
import hashlib
import json
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from isinglct.pipeline.atomic import write_text
from isinglct.pipeline.paths import RECORDS

PACKAGE = Path(__file__).parents[1]
# The param under which a rule carries the fingerprint of its script.
CODE_PARAM = "isinglct_code"
# These modules decide whether and how a job runs, never what it computes. A test holds them to that.
_COMPUTING_IN_PIPELINE = ("loading", "stored_basis", "stored_mass", "stored_subspaces", "tables")
_SIZING_IN_LIGHTCONE = ("memory", "parallel", "workload")
PLUMBING = {
    *(path for path in PACKAGE.glob("*.py") if path.stem != "__init__"),
    *PACKAGE.glob("cli/*.py"),
    *(PACKAGE / f"lightcone/{name}.py" for name in _SIZING_IN_LIGHTCONE),
    *(path for path in PACKAGE.glob("pipeline/*.py") if path.stem not in _COMPUTING_IN_PIPELINE),
}
_SUMMARY_FILE = RECORDS / f"syntax-{hashlib.sha256(Path(__file__).read_bytes()).hexdigest()[:12]}.json"
_SUBMODULES = {path.stem for path in PACKAGE.iterdir()}
_DYNAMIC_IMPORTS = ("import_module", "__import__")


def digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True, default=_text).encode()).hexdigest()[:12]


def _text(value: Any) -> object:
    """A user's param may be any object. Its text must be whole, and the same in every process."""
    if isinstance(value, set | frozenset):
        return sorted(map(str, value))
    for method in ("to_csv", "tolist"):
        if callable(whole := getattr(value, method, None)):
            return whole()
    return re.sub(r" at 0x[0-9a-f]+", "", str(value))


def file_digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def code_fingerprint(script: Path) -> str:
    """A digest of a script and of all our modules that it imports, without comments and docstrings.

    A module's data, in a JSON file of the same name, count as part of it.
    """
    files = imported_files(script) - PLUMBING
    data = filter(Path.exists, (path.with_suffix(".json") for path in files if PACKAGE in path.parents))
    return digest(sorted([*(_summary(path)[0] for path in files), *map(file_digest, data)]))


@cache
def imported_files(script: Path) -> set[Path]:
    """The script, and the files of this package and of its own folder that it imports, however indirectly."""
    found, pending = set(), [script]
    while pending:
        if (path := pending.pop()) not in found:
            found.add(path)
            pending += [] if path in PLUMBING else _direct_imports(path)
    return found


def save_summaries() -> None:
    """Parsing the package takes half a second, which later runs and jobs are spared."""
    write_text(_SUMMARY_FILE, json.dumps(_summaries()))


@cache
def _summaries() -> dict[str, Any]:
    try:
        return dict(json.loads(_SUMMARY_FILE.read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError):
        return {}


@cache
def _summary(path: Path) -> tuple[str, list[tuple[str, int]]]:
    """The digest of a file's syntax, and the names that it imports."""
    source = path.read_bytes()
    if (key := hashlib.sha256(source).hexdigest()) not in _summaries():
        tree = ast.parse(source, str(path))
        _summaries()[key] = digest(_outline(tree)), list(_imported_names(tree))
    return _summaries()[key]


@cache
def _direct_imports(path: Path) -> list[Path]:
    files: set[Path] = set()
    for name, dots in _summary(path)[1]:
        parts = name.split(".")
        if not dots and parts[0] == "isinglct":
            # Whoever holds the package itself, or one of its public names, can reach any part of it.
            is_whole = not (parts[1:] and parts[1] in _SUBMODULES)
            files |= _library_files() - PLUMBING if is_whole else _files_along(PACKAGE, *parts[1:])
        elif dots or PACKAGE not in path.parents:
            files |= _files_along(path.parents[max(dots - 1, 0)], *parts)
    return list(files)


@cache
def _library_files() -> set[Path]:
    """An installed package also holds the workflow's scripts, which nobody can import."""
    return {path for path in PACKAGE.rglob("*.py") if PACKAGE / "_workflow" not in path.parents}


@cache
def _files_along(folder: Path, *parts: str) -> set[Path]:
    files = set(filter(Path.is_file, (folder / f"{parts[0]}.py", folder / parts[0] / "__init__.py")))
    return files | _files_along(folder / parts[0], *parts[1:]) if parts[1:] else files


def _imported_names(tree: ast.Module) -> Iterator[tuple[str, int]]:
    """Each dotted name, with its number of leading dots."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            # `import a.b` also hands over `a`.
            yield from ((name, 0) for alias in node.names for name in (alias.name, alias.name.split(".")[0]))
        elif isinstance(node, ast.ImportFrom):
            yield from ((".".join(filter(None, [node.module, each.name])), node.level) for each in node.names)
        elif getattr(node, "id", getattr(node, "attr", None)) in _DYNAMIC_IMPORTS:
            yield "isinglct", 0


def _outline(node: object) -> object:
    """A syntax tree as lists. Unlike `ast.dump`, it is the same in every version of Python."""
    if isinstance(node, ast.JoinedStr):
        # Some versions pad an f-string with empty pieces.
        return ["f", *(_outline(piece) for piece in node.values if getattr(piece, "value", None) != "")]
    if isinstance(node, list):
        return [_outline(item) for item in node if not _says_nothing(item)]
    if isinstance(node, ast.AST):
        fields = ([name, _outline(value)] for name, value in ast.iter_fields(node) if value is not None)
        return [type(node).__name__, *(field for field in fields if field[1] != [])]
    return repr(node)


def _says_nothing(node: object) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
