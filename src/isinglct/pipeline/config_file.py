"""This module finds the config files, and lays them and the command line over the defaults."""

import json
import os
from collections.abc import Mapping, Sequence
from functools import reduce
from pathlib import Path
from typing import Any

import yaml

from isinglct.errors import InputError
from isinglct.pipeline.config_text import parse_yaml, read_config
from isinglct.pipeline.spelling import range_as_section

CONFIG = Path("config.yaml")
DEFAULTS = Path(__file__).with_name("defaults.yaml")
QUICK = DEFAULTS.with_name("quick.yaml")
# `isinglct run` names the files of its --configfile here.
EXTRA_FILES_VARIABLE = "ISINGLCT_CONFIG_FILES"
_PLACES = (CONFIG, "config" / CONFIG)
_MISNAMED = ("config.yml", "config.yaml.txt", "config/config.yml")
_CONFIG_FLAGS = ("--config", "-C")
_CONFIG_FILE_FLAGS = ("--configfile", "--configfiles")


def launcher_files() -> list[Path]:
    """Return the files that `isinglct run --configfile` has named."""
    names = os.environ.get(EXTRA_FILES_VARIABLE, "").split(os.pathsep)
    return [Path(name) for name in names if name]


def folder_config(
    other_folders: Sequence[Path] = (), named: Sequence[Path] = (), is_needed: bool = True
) -> list[Path]:
    """Return the config file of the working folder, or else that of the first other folder that has one.

    The list is empty if there is none, or if it is among the `named` files, which are read anyway.
    Where the config `is_needed`, two candidates or a misnamed one are refused.
    """
    already_read = {path.resolve() for path in named}
    for folder in (Path(), *other_folders):
        found = [folder / place for place in _PLACES if (folder / place).is_file()]
        unread = [path for path in found if path.resolve() not in already_read]
        if len(unread) > 1 and is_needed:
            raise InputError(f"found both {unread[0]} and {unread[1]}: keep one")
        if found:
            return unread
        misnamed = [folder / name for name in _MISNAMED if (folder / name).exists()]
        if misnamed and is_needed and not named:
            raise InputError(f"found {misnamed[0]} but no {CONFIG}: rename it")
    return []


def layered_config(*layers: Mapping[str, Any]) -> dict[str, Any]:
    """Return the defaults with each layer laid over them in turn."""
    return reduce(overlay, layers, read_config(DEFAULTS))


def overlay(base: Mapping[str, Any], layer: Mapping[str, Any]) -> dict[str, Any]:
    """Return `base` with the keys of `layer` in place of its own. Sections and ranges merge key by key."""
    merged = dict(base)
    for key, value in layer.items():
        below = range_as_section(merged.get(key))
        if isinstance(below, Mapping) and isinstance(value, Mapping):
            merged[key] = overlay(below, value)
            continue
        # A section whose lines are all commented out changes nothing. An empty grid is a mistake.
        is_section = isinstance(below, Mapping) and "step" not in below
        if not (is_section and value in ("", None)):
            merged[key] = value
    return merged


def check_command_line(arguments: Sequence[str]) -> None:
    """Refuse what Snakemake would get silently wrong: a flag or a key that is given twice, and --archive."""
    flags = [argument.partition("=")[0] for argument in arguments]
    for spellings in (_CONFIG_FLAGS, _CONFIG_FILE_FLAGS):
        if sum(flag in spellings for flag in flags) > 1:
            raise InputError(f"{spellings[0]} is given twice: give it once, followed by all its values")
    if any(flag.startswith("--ar") and "--archive".startswith(flag) for flag in flags):
        raise InputError(
            "--archive would leave out the results and the library. To share a run, send your config, the "
            "folder results and the output of `isinglct --version` (docs/cluster.md)"
        )
    _parse_entries(arguments[_place_of_entries(arguments)])


def with_nested_keys(arguments: Sequence[str]) -> list[str]:
    """Return the command line with `--config a.b=1` written as `a={b: 1}`. Snakemake crashes on a dot."""
    place = _place_of_entries(arguments)
    values = _parse_entries(arguments[place])
    nested = [f"{key}={json.dumps(value, ensure_ascii=False)}" for key, value in values.items()]
    return [*arguments[: place.start], *nested, *arguments[place.stop :]]


def _place_of_entries(arguments: Sequence[str]) -> slice:
    """Return where the `key=value` words of --config stand on the command line."""
    after_flags = [index + 1 for index, word in enumerate(arguments) if word in _CONFIG_FLAGS]
    start = after_flags[0] if after_flags else len(arguments)
    stop = start
    while stop < len(arguments) and not arguments[stop].startswith("-"):
        stop += 1
    return slice(start, stop)


def _parse_entries(entries: Sequence[str]) -> dict[str, Any]:
    config: dict[str, Any] = {}
    for entry in entries:
        key, equals_sign, text = entry.partition("=")
        parts = key.split(".")
        # Snakemake takes no key of one letter.
        if not equals_sign or "" in parts or len(parts[0]) < 2:
            fix = "write KEY=VALUE, and put targets before --config"
            raise InputError(f"cannot read --config {entry}: {fix}")
        section = config
        for part in parts[:-1]:
            if isinstance(section, dict):
                section = section.setdefault(part, {})
        if not isinstance(section, dict) or parts[-1] in section:
            raise InputError(f"--config sets {key} twice: keep one")
        section[parts[-1]] = _parse_value(key, text)
    return config


def _parse_value(key: str, text: str) -> Any:
    try:
        value = parse_yaml(text)
    except yaml.YAMLError:
        raise InputError(f"cannot read --config {key}={text}: close every bracket, and quote it") from None
    except InputError as error:
        raise InputError(f"--config {key}, {error}") from None
    if value or value == []:
        return value
    return ""
