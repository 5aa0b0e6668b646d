"""This module defines the errors that reach the user as one short message."""

import errno
import warnings
from pathlib import Path
from typing import Any


class IsingError(Exception):
    """Every error of isinglct is one of these. Its message names the cause and the fix."""


class InputError(IsingError, ValueError):
    """An argument or a setting cannot be used."""


class ConvergenceError(IsingError, RuntimeError):
    """A numerical method did not reach its tolerance."""


class StoreError(IsingError):
    """A stored file is damaged or foreign."""

    def __init__(self, path: Path, problem: str) -> None:
        super().__init__(f"{path} {problem}")
        self.path = path


class LaterFormatError(IsingError):
    """A stored file is from a later release, and must be neither read nor replaced."""


class UnknownSnakemakeError(IsingError):
    """This version of Snakemake did not run the test for stale results."""

    def __init__(self) -> None:
        super().__init__(
            "this version of Snakemake bypasses the test for stale results, so nothing was run. "
            "Use one that works: pip install snakemake==9.27.2"
        )


class AccuracyWarning(UserWarning):
    """A result is what was asked for, but far less accurate than usual."""


def shorten_accuracy_warnings() -> None:
    """Print our warnings without their line of code, which means nothing to the user of a command."""
    usual = warnings.formatwarning

    def text(message: Any, category: type[Warning], *place: Any, **options: Any) -> str:
        is_ours = category is AccuracyWarning
        return f"warning: {message}\n" if is_ours else usual(message, category, *place, **options)

    warnings.formatwarning = text


class CollapseError(InputError):
    """M² is not positive with this regulator."""

    def __init__(self) -> None:
        super().__init__("the spectrum collapses (M² <= 0) with this xi: use one nearer to 4 + 4/|eta|")


def describe(error: OSError | MemoryError) -> str:
    """Return a message that says what the system has refused, and what to do."""
    if isinstance(error, MemoryError) or error.errno == errno.ENOMEM:
        return "out of memory: lower delta_max or --cores, and run again."
    place = f"{error.filename}: " if error.filename else ""
    return f"{place}{error.strerror or error}. Mend that and run again."
