"""This module lists the sources of a run's settings in their order. Later ones win."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from isinglct.errors import InputError
from isinglct.pipeline.config_file import DEFAULTS, folder_config, launcher_files
from isinglct.pipeline.config_text import read_config
from isinglct.pipeline.notices import say


class ConfigSource(NamedTuple):
    """One layer of settings, with the name by which the run tells its user of it."""

    name: str
    content: Mapping[str, Any]


@dataclass(frozen=True)
class Request:
    """The settings that Snakemake was given. `folders` may hold config.yaml, if the working one does not."""

    folders: Sequence[Path]
    snakefile_files: Sequence[Path] = ()
    command_files: Sequence[Path] = ()
    command_config: Mapping[str, Any] | None = None
    replaces_config: bool = False

    def of_whole_config(self, edits: Mapping[str, Any]) -> list[ConfigSource]:
        """Return the sources where all of Snakemake's `config` is ours. `edits` are the Snakefile's own."""
        command_files = self._command_files()
        if self.replaces_config and (command_files or self.command_config):
            files = command_files
        else:
            named = [*self.snakefile_files, *command_files]
            files = [*folder_config(self.folders, named), *named]
        return [*_read(files), self._command_line(), ConfigSource("the Snakefile", edits)]

    def of_module(self, config: Mapping[str, Any]) -> list[ConfigSource]:
        """Return the sources of a module that was given a `config` of its own, or an empty one."""
        command_files = self._command_files()
        found = folder_config(self.folders, command_files, is_needed=not config)
        read_by_snakefile = [path.resolve() for path in self.snakefile_files]
        if config and found and found[0].resolve() not in read_by_snakefile:
            say(f"{found[0]} is not read, since the module has a config of its own")
        _refuse_ranges_read_as_numbers(config, [*self.snakefile_files, *self.command_files])
        first = [ConfigSource("the module's config", config)] if config else _read(found)
        return first + _only_our_keys([*_read(command_files), self._command_line()])

    def _command_files(self) -> list[Path]:
        return [*launcher_files(), *self.command_files]

    def _command_line(self) -> ConfigSource:
        return ConfigSource("--config", self.command_config or {})


def _read(files: Sequence[Path]) -> list[ConfigSource]:
    return [ConfigSource(str(path), read_config(path)) for path in files]


def _only_our_keys(sources: list[ConfigSource]) -> list[ConfigSource]:
    """Return the sources without the keys that belong to the user's own rules, and name those keys."""
    ours = read_config(DEFAULTS).keys()
    others = sorted({key for source in sources for key in source.content} - ours)
    if others:
        say(f"these are no settings of isinglct, and are left to your rules: {', '.join(others)}")
    return [
        ConfigSource(name, {key: value for key, value in content.items() if key in ours})
        for name, content in sources
    ]


def _refuse_ranges_read_as_numbers(config: Mapping[str, Any], files: Sequence[Path]) -> None:
    """Refuse a range that Snakemake has read from one of these files as a number in base 60."""
    numbers = [value for value in _leaves(config) if isinstance(value, int | float)]
    for path in files:
        ranges = [text for text in _leaves(read_config(path)) if str(text).count(":") == 2]
        for text in ranges:
            with suppress(yaml.YAMLError):
                if yaml.safe_load(text) in numbers:
                    raise InputError(f"Snakemake reads the range {text} in {path} as one number: quote it")


def _leaves(value: Any) -> Iterator[Any]:
    if isinstance(value, Mapping):
        value = list(value.values())
    if isinstance(value, list | tuple):
        for entry in value:
            yield from _leaves(entry)
    else:
        yield value
