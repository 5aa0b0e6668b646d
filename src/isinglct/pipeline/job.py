"""Every script of the workflow runs inside this module. It reads the rule, keeps the log, and saves."""

import gc
import inspect
import logging
import resource
import sys
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

import isinglct
from isinglct.errors import IsingError, StoreError, describe, shorten_accuracy_warnings
from isinglct.pipeline import machine, store
from isinglct.pipeline.atomic import remove_leftovers
from isinglct.pipeline.blocks import eta_label
from isinglct.pipeline.fingerprint import CODE_PARAM, code_fingerprint
from isinglct.pipeline.paths import STORE, keep_copy
from isinglct.pipeline.receipts import Recipe
from isinglct.pipeline.record import Record
from isinglct.progress import progress
from isinglct.threads import cached_property

logger = logging.getLogger("isinglct")
PointArrays = Mapping[str, ArrayLike]
_MOST_NAMED = 8


@dataclass
class Job:
    """A job is one run of a script, with what its rule gives it."""

    script: Path
    outputs: list[Path]
    log: str
    inputs: dict[str, list[Path]]
    params: dict[str, Any]
    wildcards: dict[str, Any]

    @cached_property
    def record(self) -> Record:
        """Return what the run fixed at its start."""
        return Record.load()

    @cached_property
    def provenance(self) -> dict[str, Any]:
        """Return the settings, code and machine that are recorded with each result of this job."""
        options = {name: value for name, value in self.params.items() if name not in (CODE_PARAM, "etas")}
        return {
            "script": self.script.name,
            "code": self.record.fingerprint(self.script),
            "options": self.wildcards | options,
            "inputs": {name: list(map(str, paths)) for name, paths in self.inputs.items()},
            "isinglct": isinglct.__version__,
            **machine.description(),
            "started": datetime.now(UTC).isoformat(timespec="seconds"),
            "run": self.record.run,
        }

    def save(self, arrays: store.Named, version: int = 1) -> None:
        """Store these arrays as the job's first output, in this version of the format."""
        store.write(self.outputs[0], arrays, self.provenance, version)

    def save_points(self, compute: Callable[[float], PointArrays]) -> None:
        """Store the block `params.etas`. A point is computed only if no earlier job has left its file."""
        etas = self.params["etas"]
        paths = {eta: self.outputs[0].parent / "points" / f"eta{eta_label(eta)}.npz" for eta in etas}
        cached = {eta: self._cached(paths[eta]) for eta in etas}
        points = {eta: point for eta, point in cached.items() if point is not None}
        new = [eta for eta in etas if eta not in points]
        if points:
            message = f"{self.script.stem}: {len(new)} of {len(etas)} points are new"
            if 0 < len(new) <= _MOST_NAMED:
                message += f" (η = {', '.join(f'{eta:g}' for eta in new)})"
            logger.info(message)
        for eta in progress(new, self.script.stem):
            points[eta] = compute(eta)
            store.write(paths[eta], points[eta], self.provenance)
            logger.debug("computed eta = %s", eta_label(eta))
        self.save({f"{eta_label(eta)}/{name}": points[eta][name] for eta in etas for name in points[eta]})

    def _cached(self, path: Path) -> PointArrays | None:
        """Return a stored point, or None if it is missing, damaged, or has been forced."""
        try:
            is_forced = str(self.outputs[0]) in self.record.forced
            if is_forced and store.read_header(path)["provenance"].get("run") != self.record.run:
                return None
            return store.read(path)
        except FileNotFoundError:
            return None
        except StoreError as error:
            logger.warning("isinglct: %s: computing it again. The old file is %s", error, keep_copy(path))
            return None


def run(main: Callable[..., None]) -> None:
    """Call `main(job, ...)` with those inputs, params and wildcards of the rule that it names.

    An input is a list of paths. A `shell:` rule gives `SCRIPT OUTPUT LOG`, and then `--NAME VALUES` for each.
    """
    caller = vars(sys.modules["__main__"])
    script = Path(caller["__file__"]).resolve()
    job = _of_script_rule(script, caller["snakemake"]) if "snakemake" in caller else _of_shell_rule(script)
    terminal = logging.StreamHandler()
    terminal.setLevel(logging.INFO)
    logging.basicConfig(format="%(message)s", handlers=[terminal, logging.FileHandler(job.log, "w", "utf-8")])
    shorten_accuracy_warnings()
    logging.captureWarnings(True)
    logger.setLevel(logging.DEBUG)
    # The objects of the imported libraries need not be searched for cycles again and again.
    gc.freeze()
    try:
        _perform(main, job)
    except StoreError as error:
        # Two jobs may have found the same damage.
        with suppress(FileNotFoundError):
            logger.error("isinglct: %s. It is now %s: run again to rebuild it.", error, keep_copy(error.path))
            error.path.unlink()
    except IsingError as error:
        logger.error("isinglct: %s", error)
    except (OSError, MemoryError) as error:
        logger.error("isinglct: %s", describe(error))
    except KeyboardInterrupt:
        logger.debug("interrupted")
    except Exception:
        logger.exception("isinglct: %s failed unexpectedly", script.name)
    else:
        # The collector would otherwise spend a tenth of a second on the way out.
        gc.freeze()
        return
    sys.exit(1)


def _of_script_rule(script: Path, rule: Any) -> Job:
    inputs = {
        name: [Path(paths)] if isinstance(paths, str) else list(map(Path, paths))
        for name, paths in rule.input.items()
    }
    wildcards = {name: _number_or_word(text) for name, text in rule.wildcards.items()}
    log = rule.log[0] if rule.log else "/dev/null"
    return Job(script, list(map(Path, rule.output)), log, inputs, dict(rule.params.items()), wildcards)


def _of_shell_rule(script: Path) -> Job:
    output, log, *words = sys.argv[1:]
    values: dict[str, list[str]] = {}
    for word in words:
        if word.startswith("--"):
            latest = values.setdefault(word.removeprefix("--"), [])
        else:
            latest.append(word)
    wildcards = {name: int(given[0]) for name, given in values.items() if given and given[0].isdigit()}
    inputs = {name: list(map(Path, given)) for name, given in values.items() if name not in wildcards}
    return Job(script, [Path(output)], log, inputs, {}, wildcards)


def _number_or_word(text: str) -> int | float | str:
    with suppress(ValueError):
        return int(text) if text.isdigit() else float(text)
    return text


def _perform(main: Callable[..., None], job: Job) -> None:
    """Call `main`, after checking that its code is still the run's, and write the receipt."""
    if code_fingerprint(job.script) != job.provenance["code"]:
        raise IsingError(f"the code of {job.script.name} changed after this run began: start it again")
    started = time.monotonic()
    logger.debug("%s with %s", job.outputs[0], str(job.provenance["options"])[:1000])
    for output in job.outputs:
        remove_leftovers(output)
    recipe = Recipe(job.outputs, [path for paths in job.inputs.values() for path in paths], job.params)
    read = recipe.read_digests()
    named = inspect.signature(main).parameters
    arguments = job.wildcards | job.params | job.inputs
    main(job, **{name: value for name, value in arguments.items() if name in named})
    if STORE not in job.outputs[0].parents:
        recipe.write_receipt(read, job.provenance)
    # Linux counts the peak in kilobytes, and macOS in bytes.
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    logger.debug("done in %.1f s, with %.0f MB", time.monotonic() - started, peak)
