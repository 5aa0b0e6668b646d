"""A hook of MkDocs that turns formulas into MathML, so that the site needs no script from elsewhere."""

import html
import re

from latex2mathml.converter import convert

_FORMULA = re.compile(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', re.DOTALL)
# The converter leaves no space around these, and too much around a bar or a slash.
_FUNCTION = re.compile(r"\\(log|sin|cosh?|tanh?)\b")


def on_page_content(page_html: str, **_: object) -> str:
    def typeset(found: re.Match[str]) -> str:
        spaced = _FUNCTION.sub(r"\\,\g<0>\\,", html.unescape(found[2]))
        formula = convert(spaced, display="block" if found[1] == "div" else "inline")
        formula = re.sub(r"<mo[^>]*>(&#x0007C;|&#x0002F;)</mo>", r'<mi mathvariant="normal">\1</mi>', formula)
        return f"<p>{formula}</p>" if found[1] == "div" else formula

    return _FORMULA.sub(typeset, page_html)
