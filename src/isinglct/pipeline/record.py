"""What a run fixes at its start. Its jobs read it, since the config or the code may be edited meanwhile."""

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
        if not (name := os.environ.get(RECORD_VARIABLE)):
            raise UnknownSnakemakeError
        return cls(**json.loads(Path(name).read_text(encoding="utf-8")))

    def save(self) -> None:
        content = asdict(self)
        path = RECORDS / f"run-{digest(content)}.json"
        write_text(path, json.dumps(content))
        os.environ[RECORD_VARIABLE] = str(path)

    def fingerprint(self, script: Path) -> str:
        """That of the script's code as it was when the run began."""
        if (name := str(script.resolve())) not in self.code:
            self.code[name] = code_fingerprint(Path(name))
        return self.code[name]
