"""This module tells whether a table or figure is what its rule would make now, from its receipt."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from isinglct.pipeline.atomic import write_text
from isinglct.pipeline.fingerprint import digest, file_digest
from isinglct.pipeline.paths import STORE, receipt_file

FORMAT_VERSION = 1


@dataclass(frozen=True)
class Recipe:
    """A recipe is what one job makes, and from what. Its `params` include the fingerprint of its code."""

    outputs: list[Path]
    inputs: list[Path]
    params: Mapping[str, Any]

    @property
    def key(self) -> str:
        """Return a digest of the job's settings, its code and the names of its inputs."""
        return digest(self.params, self.inputs)

    def exists(self) -> bool:
        """Say whether any of the outputs exists."""
        return any(output.exists() for output in self.outputs)

    def read_digests(self) -> dict[str, str]:
        """Return the checksum of each input, but for stored ones, whose names say what they hold."""
        return _digests(path for path in self.inputs if STORE not in path.parents)

    def write_receipt(self, read: Mapping[str, str], provenance: Mapping[str, Any]) -> None:
        """Record the job's key, the checksums of what it has `read` and written, and its provenance."""
        receipt = {"format": FORMAT_VERSION, "key": self.key, "read": read, "sha256": _digests(self.outputs)}
        write_text(receipt_file(self.outputs[0]), json.dumps({**receipt, **provenance}, indent=1))

    def foreign_outputs(self) -> list[Path]:
        """Return the outputs that somebody has edited, or that an earlier release wrote."""
        written = self._receipt().get("sha256", {})
        return [Path(name) for name, found in _digests(self.outputs).items() if found != written.get(name)]

    def is_current(self) -> bool:
        """Say whether the settings, the code, the inputs and the outputs are all those of the receipt."""
        receipt = self._receipt()
        return (
            receipt.get("key") == self.key
            and receipt["sha256"] == _digests(self.outputs)
            and self.read_digests().items() <= receipt["read"].items()
        )

    def _receipt(self) -> dict[str, Any]:
        try:
            receipt = json.loads(receipt_file(self.outputs[0]).read_text(encoding="utf-8"))
            return {"key": receipt["key"], "sha256": dict(receipt["sha256"]), "read": dict(receipt["read"])}
        except (FileNotFoundError, ValueError, KeyError, TypeError):
            return {}


def outdated(recipes: Iterable[Recipe]) -> list[Recipe]:
    """Return the recipes whose outputs exist but are not current, or were made from one that is not."""
    present = [recipe for recipe in recipes if recipe.exists()]
    found = [recipe for recipe in present if not recipe.is_current()]
    for recipe in found:
        found += [each for each in present if each not in found and set(each.inputs) & set(recipe.outputs)]
    return found


def with_text_keys(value: Any) -> Any:
    """Return a user's param with every key of its dicts as text, since a digest has to sort them."""
    if isinstance(value, Mapping):
        return {repr(key): with_text_keys(item) for key, item in value.items()}
    return list(map(with_text_keys, value)) if isinstance(value, list | tuple) else value


def _digests(paths: Iterable[Path]) -> dict[str, str]:
    return {str(path): file_digest(path) for path in paths if path.is_file()}
