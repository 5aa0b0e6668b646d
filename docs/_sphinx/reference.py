"""This extension fills the reference from `isinglct.__all__` and from the parser of the command line."""

import argparse
import inspect
import re
from collections.abc import Iterator
from typing import Any

from sphinx.application import Sphinx

import isinglct
from isinglct.cli.commands import _parser

# Code in backticks is matched first, so that it stays as it is.
_MARKUP = re.compile(r"(`[^`]*`)|([|*]|_(?!\w))")
_PAGE = re.compile(r"\bdocs/([\w/-]+)\.md")


def escaped(text: str) -> str:
    """Return plain text as reStructuredText, in which |x| or a star would be markup."""
    plain = _MARKUP.sub(lambda found: found[1] or f"\\{found[2]}", text)
    return _PAGE.sub(r":doc:`/\1`", plain)


def escape_docstring(app: Sphinx, kind: str, name: str, value: Any, options: Any, lines: list[str]) -> None:
    """Escape the lines of a docstring, except those of its examples."""
    in_example = False
    for index, line in enumerate(lines):
        if line.lstrip().startswith(">>>"):
            in_example = True
        elif not line.strip():
            in_example = False
        if not in_example:
            lines[index] = escaped(line)
    # Napoleon takes what precedes the first colon of an attribute for its type, so give it an empty one.
    if kind in ("attribute", "property") and lines and ":" in lines[0]:
        lines[0] = f": {lines[0]}"


def hide_constructor(app: Sphinx, kind: str, name: str, value: Any, *_: Any) -> tuple[str, None] | None:
    """Show no signature for a class that users get from a function, and so documents no arguments."""
    if kind == "class" and "Args:" not in f"{value.__doc__}{value.__init__.__doc__}":
        return "", None
    return None


def rst_block(lines: list[str]) -> str:
    return "\n".join(["```{eval-rst}", *lines, "```"])


def public_names() -> Iterator[str]:
    """Yield the sections on the functions, the classes and the exceptions."""
    functions, classes, exceptions = [], [], []
    for name in isinglct.__all__:
        value = getattr(isinglct, name)
        if not inspect.isclass(value):
            functions.append(f".. autofunction:: isinglct.{name}")
        elif issubclass(value, Exception):
            exceptions.append(f".. autoexception:: isinglct.{name}")
        else:
            classes.append(f".. autoclass:: isinglct.{name}\n   :members:")
    yield from ("## Functions", rst_block(functions))
    yield from ("## Classes", rst_block(classes))
    yield from ("## Errors and warnings", rst_block(exceptions))


def flags(parser: argparse.ArgumentParser) -> str:
    """Return a command's flags and arguments, each with its help."""
    lines = [f".. program:: {parser.prog}", ""]
    for action in parser._actions:
        if isinstance(action, argparse._HelpAction | argparse._SubParsersAction):
            continue
        spelling = parser._get_formatter()._format_action_invocation(action)
        lines += [f".. option:: {spelling}", "", f"   {escaped(action.help or '')}", ""]
    return rst_block(lines)


def commands() -> Iterator[str]:
    """Yield the section on the command line."""
    parser = _parser()
    yield "## Commands and their flags"
    yield flags(parser)
    yield rst_block([".. option:: --help", "", "   show the flags of any command"])
    (choice,) = (action for action in parser._actions if isinstance(action, argparse._SubParsersAction))
    for command in choice.choices.values():
        yield f"### {command.prog}"
        yield f"Use it to {command.description}."
        yield flags(command)


def fill_reference(app: Sphinx, page: str, source: list[str]) -> None:
    if page == "reference":
        source[0] = "\n\n".join([source[0], *public_names(), *commands()])


def setup(app: Sphinx) -> None:
    app.connect("source-read", fill_reference)
    # This must come before Napoleon, which writes markup of its own.
    app.connect("autodoc-process-docstring", escape_docstring, priority=100)
    app.connect("autodoc-process-signature", hide_constructor)
