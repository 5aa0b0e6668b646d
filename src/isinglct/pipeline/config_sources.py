"""Which sources of settings a run has, and their order. Later ones win."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from isinglct.pipeline.config_file import DEFAULTS, folder_config, launcher_files, read_config
from isinglct.pipeline.notices import say


class ConfigSource(NamedTuple):
    name: str
    content: Mapping[str, Any]


@dataclass(frozen=True)
class Request:
    """What Snakemake was given. `folders` are searched for config.yaml if the working folder has none."""

    folders: Sequence[Path]
    snakefile_files: Sequence[Path]
    command_files: Sequence[Path]
    command_config: Mapping[str, Any]
    replaces_config: bool

    def of_whole_config(self, edits: Mapping[str, Any]) -> list[ConfigSource]:
        """Snakemake's `config` is ours alone, and `edits` is what the Snakefile has changed in it."""
        command_files = self._command_files()
        files = command_files
        if not (self.replaces_config and (command_files or self.command_config)):
            named = [*self.snakefile_files, *command_files]
            files = [*folder_config(self.folders, named), *named]
        later = ConfigSource("--config", self.command_config), ConfigSource("the Snakefile", edits)
        return [*_read(files), *later]

    def of_module(self, config: Mapping[str, Any]) -> list[ConfigSource]:
        """The module has a config of its own, or none. The command line may also set the user's own keys."""
        command_files = self._command_files()
        found = folder_config(self.folders, command_files, is_needed=not config)
        if config and found and found[0].resolve() not in map(Path.resolve, self.snakefile_files):
            say(f"{found[0]} is not read, since the module has a config of its own")
        command = [*_read(command_files), ConfigSource("--config", self.command_config)]
        ours = read_config(DEFAULTS).keys()
        if others := sorted({key for source in command for key in source.content} - ours):
            say(f"these are no settings of isinglct, and are left to your rules: {', '.join(others)}")
        later = [
            ConfigSource(name, {key: keys[key] for key in keys if key in ours}) for name, keys in command
        ]
        return ([ConfigSource("the module's config", config)] if config else _read(found)) + later

    def _command_files(self) -> list[Path]:
        return [*launcher_files(), *self.command_files]


def _read(files: Sequence[Path]) -> list[ConfigSource]:
    return [ConfigSource(str(path), read_config(path)) for path in files]
