"""This folder is the `isinglct` command."""

from isinglct.cli.commands import main

__all__ = ["main"]
