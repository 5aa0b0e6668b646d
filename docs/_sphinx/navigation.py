"""This extension adds what Sphinx needs to link the pages, so that they can stay plain Markdown."""

import re
from pathlib import Path

from sphinx.application import Sphinx

_LINK_UPWARDS = re.compile(r"\]\((\.\./[^)#]+)[^)]*\)")


def add_sidebar(app: Sphinx, page: str, source: list[str]) -> None:
    """Append the setting `navigation` to the front page, as hidden tables of contents."""
    if page != app.config.root_doc:
        return
    for caption, pages in app.config.navigation.items():
        lines = ["", "```{toctree}", ":hidden:", f":caption: {caption}", *pages, "```", ""]
        source[0] += "\n".join(lines)


def attach_outside_files(app: Sphinx, page: str, source: list[str]) -> None:
    """Turn each link to a file outside the manual into one to a copy in the site."""
    folder = Path(app.srcdir, page).parent

    def link(found: re.Match[str]) -> str:
        if (folder / found[1]).resolve().is_relative_to(app.srcdir):
            return found[0]
        return f"](path:{found[1]})"

    source[0] = _LINK_UPWARDS.sub(link, source[0])


def setup(app: Sphinx) -> None:
    app.add_config_value("navigation", {}, "env")
    app.connect("source-read", add_sidebar)
    app.connect("source-read", attach_outside_files)
