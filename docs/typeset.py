"""A hook of MkDocs that turns formulas into MathML, so that the site needs no script from elsewhere."""

import html
import re

from latex2mathml.converter import convert

_FORMULA = re.compile(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', re.DOTALL)


def on_page_content(page_html: str, **_: object) -> str:
    def typeset(found: re.Match[str]) -> str:
        formula = convert(html.unescape(found[2]), display="block" if found[1] == "div" else "inline")
        return f"<p>{formula}</p>" if found[1] == "div" else formula

    return _FORMULA.sub(typeset, page_html)
