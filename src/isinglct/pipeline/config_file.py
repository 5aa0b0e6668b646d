"""Reading config files, however they were saved, and laying them over the defaults."""

import codecs
import json
import os
from collections.abc import Mapping, Sequence
from functools import reduce
from itertools import takewhile
from pathlib import Path
from typing import Any

import yaml

from isinglct.errors import InputError

CONFIG = Path("config.yaml")
DEFAULTS = Path(__file__).with_name("defaults.yaml")
QUICK = DEFAULTS.with_name("quick.yaml")
# `isinglct run` names the files of its --configfile here.
EXTRA_FILES_VARIABLE = "ISINGLCT_CONFIG_FILES"
_PLACES = (CONFIG, "config" / CONFIG)
_MISNAMED = ("config.yml", "config.yaml.txt", "config/config.yml")
_CONFIG_FLAGS = ("--config", "-C")
# UTF-32 goes first, because its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_PASTED = {0xA0: " ", 0x202F: " ", 0x2009: " ", 0x3000: " ", 0x200B: None, 0xFEFF: None, 0x1A: None}
# East Asian keyboards type full-width copies of the ASCII characters.
_PASTED |= {0xFEE0 + code: chr(code) for code in range(0x21, 0x7F)}


def launcher_files() -> list[Path]:
    return [Path(name) for name in os.environ.get(EXTRA_FILES_VARIABLE, "").split(os.pathsep) if name]


def folder_config(
    other_folders: Sequence[Path] = (), named: Sequence[Path] = (), is_needed: bool = True
) -> list[Path]:
    """The config of this folder, or else of the first other that has one, unless it is among the named."""
    for folder in (Path(), *other_folders):
        found = [path for place in _PLACES if (path := folder / place).is_file()]
        unnamed = [path for path in found if path.resolve() not in map(Path.resolve, named)]
        if len(unnamed) > 1 and is_needed:
            raise InputError(f"found both {unnamed[0]} and {unnamed[1]}: keep one")
        if found:
            return unnamed
        misnamed = [folder / name for name in _MISNAMED if (folder / name).exists()]
        if misnamed and is_needed and not named:
            raise InputError(f"found {misnamed[0]} but no {CONFIG}: rename it")
    return []


def layered_config(*layers: Mapping[str, Any]) -> dict[str, Any]:
    """The defaults, and then each layer."""
    return reduce(overlay, layers, read_config(DEFAULTS))


def check_command_line(arguments: Sequence[str]) -> None:
    """Of a flag or a key that is given twice, Snakemake silently keeps only the last."""
    flags = [argument.partition("=")[0] for argument in arguments]
    for spellings in (_CONFIG_FLAGS, ("--configfile", "--configfiles")):
        if sum(map(flags.count, spellings)) > 1:
            raise InputError(f"{spellings[0]} is given twice: give it once, followed by all its values")
    _parse_entries(arguments[_entries(arguments)])


def with_nested_keys(arguments: Sequence[str]) -> list[str]:
    """The command line with `--config a.b=1` written as `a={b: 1}`, since Snakemake crashes on a dot."""
    entries = _entries(arguments)
    values = _parse_entries(arguments[entries]).items()
    nested = [f"{key}={json.dumps(value, ensure_ascii=False)}" for key, value in values]
    return [*arguments[: entries.start], *nested, *arguments[entries.stop :]]


def _entries(arguments: Sequence[str]) -> slice:
    """Where the `key=value` words of --config stand."""
    start = next((index + 1 for index, word in enumerate(arguments) if word in _CONFIG_FLAGS), len(arguments))
    return slice(start, start + len(list(takewhile(lambda word: word[:1] != "-", arguments[start:]))))


def _parse_entries(entries: Sequence[str]) -> dict[str, Any]:
    config: dict[str, Any] = {}
    for entry in entries:
        key, is_pair, text = entry.partition("=")
        *sections, name = key.split(".")
        if not is_pair or min(map(len, [*sections, name])) == 0 or len(key.split(".")[0]) < 2:
            raise InputError(
                f"cannot read --config {entry}: write KEY=VALUE, and put targets before --config"
            )
        section = config
        for part in sections:
            section = section.setdefault(part, {}) if isinstance(section, dict) else section
        if not isinstance(section, dict) or name in section:
            raise InputError(f"--config sets {key} twice: keep one")
        try:
            section[name] = yaml.load(text, Loader=_TextLoader) or ([] if "[" in text else "")
        except yaml.YAMLError:
            raise InputError(f"cannot read --config {entry}: close every bracket, and quote it") from None
        except InputError as error:
            raise InputError(f"--config {key}, {error}") from None
    return config


def overlay(base: Mapping[str, Any], layer: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for key, value in layer.items():
        below = merged.get(key)
        if isinstance(below, Mapping) and isinstance(value, Mapping):
            merged[key] = overlay(below, value)
        # A section whose lines are all commented out changes nothing. An empty grid is a mistake.
        elif not (isinstance(below, Mapping) and "step" not in below and value in ("", None)):
            merged[key] = value
    return merged


def read_config(path: Path) -> dict[str, Any]:
    """Every value stays text, since YAML would read 036 as 30 and 1e-3 as a string."""
    try:
        text = _decode(path.read_bytes()).translate(_PASTED)
        content = yaml.load(_tidied(text), Loader=_TextLoader)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except yaml.MarkedYAMLError as error:
        mark = ("flow" in str(error.context) and error.context_mark) or error.problem_mark
        fix = "Write `key: value`, indent with spaces, and close every bracket"
        raise InputError(f"{path}, line {mark.line + 1 if mark else '?'}: {error.problem}. {fix}") from None
    except (yaml.YAMLError, UnicodeError):
        raise InputError(f"{path} is not a text file: save it as plain text") from None
    except InputError as error:
        raise InputError(f"{path}, {error}") from None
    if content and not isinstance(content, dict):
        raise InputError(f"{path} must hold `key: value` lines, with a space after each colon")
    return content or {}


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return data.decode(encoding)
    if b"\0" in data:
        return data.decode("utf-16-be" if data[::2].count(0) > data[1::2].count(0) else "utf-16-le")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        # Keys and values are ASCII but for a pasted dash, which all Windows code pages put in one place.
        return data.decode("cp1252", errors="replace")


def _tidied(text: str) -> str:
    """Tabs become spaces, except in an indent, where their width would decide the meaning."""
    lines = []
    for line in text.splitlines():
        # A fence comes along when a config is pasted from Markdown.
        content = "" if line.startswith("```") else line.strip()
        indent = line[: len(line) - len(line.lstrip())] if content[:1] not in ("", "#") else ""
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
