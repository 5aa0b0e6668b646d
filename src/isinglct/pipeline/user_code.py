"""This module finds the code behind a user's rule that has no Python script, so that an edit remakes it."""

import inspect
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from types import CodeType, FunctionType

from isinglct.pipeline.fingerprint import code_fingerprint, library_fingerprint


def fingerprints_named_in(text: str, folder: Path) -> list[str]:
    """Return the fingerprints of the library and the Python files that a command or a notebook names."""
    found = {library_fingerprint()} if "isinglct" in text else set()
    for name in re.findall(r"[\w./-]+\.py\b", text):
        found |= _fingerprints_of_files([Path(name), folder / name])
    return sorted(found)


def fingerprints_used_by(function: FunctionType, folder: Path) -> list[str]:
    """Return the fingerprints of the library and the user's modules in `folder` that a `run:` block calls."""
    found = set()
    for module in _modules_used_by(function, set()):
        if module.split(".")[0] == "isinglct":
            found.add(library_fingerprint())
        else:
            place = folder.joinpath(*module.split("."))
            found |= _fingerprints_of_files([place.parent / f"{place.name}.py", place / "__init__.py"])
    return sorted(found)


def _fingerprints_of_files(paths: list[Path]) -> set[str]:
    found = set()
    for path in filter(Path.is_file, paths):
        # The job itself reports a file that cannot be parsed.
        with suppress(SyntaxError):
            found.add(code_fingerprint(path.resolve()))
    return found


def _modules_used_by(function: FunctionType, seen: set[FunctionType]) -> Iterator[str]:
    """Yield the names that may be modules, also through the other functions of the same Snakefile."""
    seen.add(function)
    for name in _names_in(function.__code__):
        # An import inside the function leaves only the module's name.
        yield name
        value = function.__globals__.get(name)
        if inspect.ismodule(value):
            yield value.__name__
        elif isinstance(value, FunctionType) and value.__globals__ is function.__globals__:
            if value not in seen:
                yield from _modules_used_by(value, seen)
        elif value is not None:
            yield str(getattr(value, "__module__", "builtins"))


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)
