"""What every script of the workflow runs inside: it reads the task, keeps the log, and saves the result."""

import json
import logging
import platform
import resource
import sys
import time
from collections.abc import Callable, Iterable, Mapping
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

import isinglct
from isinglct.errors import IsingError, StoreError
from isinglct.pipeline import store
from isinglct.pipeline.atomic import remove_leftovers, write_text
from isinglct.pipeline.fingerprint import code_fingerprint, file_digest
from isinglct.pipeline.paths import eta_label, point_file, receipt_file, set_aside
from isinglct.progress import progress

logger = logging.getLogger("isinglct")
Point = Mapping[str, ArrayLike]


class Job:
    def __init__(self, task: Mapping[str, Any]) -> None:
        self._task = task
        self.outputs = [Path(output) for output in task["outputs"]]
        self.provenance = {
            **{key: task[key] for key in ("script", "code", "options", "key")},
            "inputs": {name: paths[:100] for name, paths in task["inputs"].items()},
            "isinglct": isinglct.__version__,
            "python": platform.python_version(),
            **{library: version(library) for library in ("numpy", "scipy")},
            "started": datetime.now(UTC).isoformat(timespec="seconds"),
        }

    def save(self, arrays: Mapping[str, ArrayLike]) -> None:
        store.write(self.outputs[0], arrays, self.provenance)

    def save_points(self, compute: Callable[[float], Point]) -> None:
        """Save a batch of η. Each point is computed only if no earlier job has left its file."""
        series, etas = self._task["series"], self._task["etas"]
        batch: dict[str, ArrayLike] = {}
        for eta in progress(etas, series.rpartition("-")[0]):
            path = point_file(series, eta)
            point: Point | None = _read_point(path)
            if point is None:
                point = compute(eta)
                store.write(path, point, self.provenance)
                logger.debug("computed eta = %s", eta_label(eta))
            batch |= {f"{eta_label(eta)}/{name}": values for name, values in point.items()}
        self.save(batch)

    def write_receipt(self) -> None:
        """Record what a table or figure was made from, since its name cannot."""
        digests = {str(output): file_digest(output) for output in self.outputs}
        receipt = {"format": store.FORMAT_VERSION, "sha256": digests, **self.provenance}
        write_text(receipt_file(self._task["name"]), json.dumps(receipt, indent=1))


def read_points(batches: Iterable[Path]) -> dict[float, store.Arrays]:
    """The points of some batches, in descending order of η."""
    points: dict[float, store.Arrays] = {}
    for path in batches:
        for key, values in store.read(path).items():
            eta, _, name = key.partition("/")
            points.setdefault(float(eta), {})[name] = values
    return dict(sorted(points.items(), reverse=True))


def _read_point(path: Path) -> store.Arrays | None:
    try:
        return store.read(path)
    except FileNotFoundError:
        return None
    except StoreError as error:
        logger.warning("%s: computing it again", error)
        return None


def run(main: Callable[..., None]) -> None:
    """`python SCRIPT TASK.json LOG` calls `main(job, **inputs, **options)`. An input is a list of paths."""
    script, task_file, log_file = map(Path, sys.argv)
    terminal = logging.StreamHandler()
    terminal.setLevel(logging.INFO)
    logging.basicConfig(
        format="%(message)s", handlers=[terminal, logging.FileHandler(log_file, "w", "utf-8")]
    )
    logging.captureWarnings(True)
    logger.setLevel(logging.DEBUG)
    try:
        _perform(main, script, json.loads(task_file.read_text()))
    except StoreError as error:
        logger.error("isinglct: %s. It is now in %s: run again to rebuild it.", error, set_aside(error.path))
    except IsingError as error:
        logger.error("isinglct: %s", error)
    except OSError as error:
        logger.error(
            "isinglct: %s: %s. Mend that and run again.",
            error.filename,
            error.strerror,
        )
    except KeyboardInterrupt:
        logger.debug("interrupted")
    except MemoryError:
        logger.error("isinglct: out of memory: lower delta_max or --cores, and run again.")
    except Exception:
        logger.exception("isinglct: %s failed unexpectedly", script.name)
    else:
        return
    sys.exit(1)


def _perform(main: Callable[..., None], script: Path, task: Mapping[str, Any]) -> None:
    if code_fingerprint(script) != task["code"]:
        raise IsingError(f"the code of {script.name} changed after this run was planned: start it again")
    started, job = time.monotonic(), Job(task)
    logger.debug("%s with %s", task["name"], str(task["options"])[:1000])
    for output in job.outputs:
        remove_leftovers(output)
    inputs = {name: [Path(path) for path in paths] for name, paths in task["inputs"].items()}
    main(job, **inputs, **task["options"])
    if task["is_published"]:
        job.write_receipt()
    # Linux counts the peak in kilobytes, and macOS in bytes.
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        1e6 if sys.platform == "darwin" else 1e3
    )
    logger.debug("done in %.1f s, with %.0f MB", time.monotonic() - started, megabytes)
