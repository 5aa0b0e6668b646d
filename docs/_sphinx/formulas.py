"""This extension turns formulas into MathML, which a browser draws with no script from elsewhere."""

import re

from docutils import nodes
from latex2mathml.converter import convert
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.writers.html5 import HTML5Translator

# The converter leaves no space around these, and too much around a bar or a slash.
_FUNCTION = re.compile(r"\\(log|sin|cosh?|tanh?)\b")
_BAR_OR_SLASH = re.compile(r"<mo[^>]*>(&#x0007C;|&#x0002F;)</mo>")


def mathml(node: nodes.Element, display: str) -> str:
    """Return a formula as MathML, and warn if it has a command that the converter does not know."""
    spaced = _FUNCTION.sub(r"\\,\g<0>\\,", node.astext())
    formula = convert(spaced, display=display)
    if "\\" in formula:
        logging.getLogger(__name__).warning("cannot draw %s", node.astext(), location=node)
    return _BAR_OR_SLASH.sub(r'<mi mathvariant="normal">\1</mi>', formula)


def write_inline(writer: HTML5Translator, node: nodes.math) -> None:
    writer.body.append(mathml(node, "inline"))
    raise nodes.SkipNode


def write_block(writer: HTML5Translator, node: nodes.math_block) -> None:
    writer.body.append(f'<div class="formula">{mathml(node, "block")}</div>')
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    app.add_html_math_renderer("mathml", (write_inline, None), (write_block, None))
