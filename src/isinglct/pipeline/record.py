"""This module keeps what a run fixes at its start, since the config or the code may be edited meanwhile."""

import json
import os
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from isinglct.errors import UnknownSnakemakeError
from isinglct.pipeline.atomic import write_text
from isinglct.pipeline.fingerprint import code_fingerprint, digest
from isinglct.pipeline.paths import RECORDS

RECORD_VARIABLE = "ISINGLCT_RUN"


@dataclass
class Record:
    """The record holds a run's settings and code, and what the run found in the store."""

    settings: dict[str, Any]
    code: dict[str, str] = field(default_factory=dict)
    # For the basis and each matrix, the files that were in the store, by Δmax; and the shards of each σ.
    matrices: dict[str, dict[str, str]] = field(default_factory=dict)
    shards: dict[str, list[str]] = field(default_factory=dict)
    blocks: dict[str, list[float]] = field(default_factory=dict)
    # The jobs of these outputs use no cached point that another run has left.
    forced: list[str] = field(default_factory=list)
    run: str = ""

    @classmethod
    def load(cls) -> "Record":
        """Read the record of the run to which this job belongs."""
        name = os.environ.get(RECORD_VARIABLE)
        if not name:
            raise UnknownSnakemakeError
        return cls(**json.loads(Path(name).read_text(encoding="utf-8")))

    def save(self) -> None:
        """Write the record, and name its file in the environment that the jobs inherit."""
        content = asdict(self)
        path = RECORDS / f"run-{digest(content)}.json"
        write_text(path, json.dumps(content))
        os.environ[RECORD_VARIABLE] = str(path)

    def fingerprint(self, script: Path) -> str:
        """Return the fingerprint that a script's code had when the run began."""
        name = str(script.resolve())
        if name not in self.code:
            self.code[name] = code_fingerprint(Path(name))
        return self.code[name]
