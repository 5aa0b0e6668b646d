"""Errors that are reported to the user as one short message."""

from pathlib import Path


class IsingError(Exception):
    """Base of every error that names its cause and its fix."""


class InputError(IsingError, ValueError):
    """An argument or a setting that cannot be used."""


class ConvergenceError(IsingError, RuntimeError):
    """A numerical method that did not reach its tolerance."""


class StoreError(IsingError):
    """A stored file that is damaged or foreign."""

    def __init__(self, path: Path, problem: str) -> None:
        super().__init__(f"{path} {problem}")
        self.path = path


class LaterFormatError(IsingError):
    """A stored file from a later release, which must be neither read nor replaced."""


class AccuracyWarning(UserWarning):
    """A result that is what was asked for, but far less accurate than usual."""


class CollapseError(InputError):
    """A regulator with which M² is not positive."""

    def __init__(self) -> None:
        super().__init__("the spectrum collapses (M² <= 0) with this xi: use a larger one, at least 2")
