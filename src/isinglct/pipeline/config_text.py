"""This module reads the YAML of a config, however it was saved. Every value stays text.

YAML itself would read 036 as 30, 1e-3 as a string, and the range 3:14:0.1 as a number in base 60.
"""

import codecs
import re
from itertools import pairwise
from pathlib import Path
from typing import Any

import yaml

from isinglct.errors import InputError

# UTF-32 goes first, because its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_PASTED = {0xA0: " ", 0x202F: " ", 0x2009: " ", 0x3000: " ", 0x200B: None, 0xFEFF: None, 0x1A: None}
# East Asian keyboards type full-width copies of the ASCII characters.
_PASTED |= {0xFEE0 + code: chr(code) for code in range(0x21, 0x7F)}
# What may stand before and after a decimal comma. The first may end a range.
_WHOLE_PART = re.compile(r"(.*:)?\W?\d+")
_FRACTION = re.compile(r"\d+([eE]\W?\d+)?(:.*)?")


def read_config(path: Path) -> dict[str, Any]:
    """Return the keys of a config file, as nested dicts and lists of text."""
    try:
        text = _decode(path.read_bytes()).translate(_PASTED)
        content = parse_yaml(_tidied(text))
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except yaml.MarkedYAMLError as error:
        fix = "Write `key: value`, indent with spaces, and close every bracket"
        raise InputError(f"{path}, line {_line_of(error)}: {error.problem}. {fix}") from None
    except (yaml.YAMLError, UnicodeError):
        raise InputError(f"{path} is not a text file: save it as plain text") from None
    except InputError as error:
        raise InputError(f"{path}, {error}") from None
    if content and not isinstance(content, dict):
        raise InputError(f"{path} must hold `key: value` lines, with a space after each colon")
    return content or {}


def parse_yaml(text: str) -> Any:
    """Parse YAML into dicts, lists and text. A key that is set twice, or a decimal comma, is refused."""
    return yaml.load(text, Loader=_TextLoader)


def _line_of(error: yaml.MarkedYAMLError) -> str:
    # An open bracket is noticed only lines later, so the line that opened it is named.
    is_in_brackets = "flow" in str(error.context) and error.context_mark is not None
    mark = error.context_mark if is_in_brackets else error.problem_mark
    return str(mark.line + 1) if mark else "?"


def _decode(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return data.decode(encoding)
    if b"\0" in data:
        is_big_endian = data[::2].count(0) > data[1::2].count(0)
        return data.decode("utf-16-be" if is_big_endian else "utf-16-le")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        # Keys and values are ASCII but for a pasted dash, which all Windows code pages put in one place.
        return data.decode("cp1252", errors="replace")


def _tidied(text: str) -> str:
    """Return the text with spaces for its tabs, except in an indent, where their width would matter."""
    lines = []
    for line in text.splitlines():
        # A fence comes along when a config is pasted from Markdown.
        content = "" if line.startswith("```") else line.strip()
        is_blank_or_comment = content == "" or content.startswith("#")
        indent = "" if is_blank_or_comment else line[: len(line) - len(line.lstrip())]
        lines.append(indent + content.replace("\t", " "))
    return "\n".join(lines)


class _TextLoader(yaml.BaseLoader):
    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        seen = set()
        for key, _ in node.value:
            # Digits alone are the tail of a decimal comma, which gets its own message later.
            if str(key.value) in seen and not str(key.value).isdigit():
                raise InputError(f"line {key.start_mark.line + 1}: {key.value} is set twice: keep one")
            seen.add(str(key.value))
        return super().construct_mapping(node, deep)

    def construct_sequence(self, node: yaml.SequenceNode, deep: bool = False) -> list[Any]:
        _refuse_decimal_commas(node.value)
        return super().construct_sequence(node, deep)


def _refuse_decimal_commas(entries: list[yaml.Node]) -> None:
    """Refuse a list such as [0,5, 1,5]. One with no space at all, such as [6,10], is taken as it stands."""
    neighbours = list(pairwise(entries))
    touching = [pair for pair in neighbours if pair[1].start_mark.index == pair[0].end_mark.index + 1]
    has_spaces = len(touching) < len(neighbours)
    for before, after in touching:
        whole = str(before.value)
        fraction = str(after.value)
        if not (_WHOLE_PART.fullmatch(whole) and _FRACTION.fullmatch(fraction)):
            continue
        is_minus_zero = re.fullmatch(r"\W0", whole)
        has_leading_zero = re.match(r"0\d", fraction)
        if has_spaces or is_minus_zero or has_leading_zero or ":" in whole + fraction:
            fix = f"write a decimal point ({whole}.{fraction}), or put a space after every comma"
            raise InputError(f"line {before.start_mark.line + 1}: {whole},{fraction} is ambiguous: {fix}")
