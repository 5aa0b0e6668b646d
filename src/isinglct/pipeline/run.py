"""One run of the workflow: its plan, and what happens at its start and its end."""

import atexit
import contextlib
import csv
import json
import os
import sys
import time
from collections.abc import Collection, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from isinglct.memory import check_fits
from isinglct.pipeline.atomic import write_text
from isinglct.pipeline.audit import Verdict, audit
from isinglct.pipeline.config_file import layered_config
from isinglct.pipeline.fingerprint import digest
from isinglct.pipeline.paths import CHECKS, RESULTS, STORE, point_file, set_aside
from isinglct.pipeline.products import plan_products
from isinglct.pipeline.settings import Settings, validate
from isinglct.pipeline.stages import Stages, stored_truncations
from isinglct.pipeline.tasks import Task, Tasks

# A cluster job reads the Snakefile again. It must get this run's plan, even if the config has been edited.
FROZEN_PLAN_VARIABLE = "ISINGLCT_PLAN"
_CLEARLY_EARLIER_NS = 3 * 10**9


class Run:
    def __init__(self, scripts: Path, settings: Settings, stored: Mapping[str, Sequence[int]]) -> None:
        self.tasks = Tasks(scripts)
        plan_products(Stages(self.tasks, settings, stored))
        self._redo: set[Task] = set()
        self._damage: dict[Path, str] = {}

    @classmethod
    def plan(cls, scripts: Path, config_files: Sequence[Path], overrides: Mapping[str, Any]) -> "Run":
        settings = validate(layered_config(config_files, overrides))
        stored = stored_truncations(Tasks(scripts))
        run = cls(scripts, settings, stored)
        run._audit()
        frozen = {"settings": settings.model_dump(), "stored": stored}
        path = STORE / "tasks" / f"plan-{digest(frozen)}.json"
        _ensure(path, frozen)
        os.environ[FROZEN_PLAN_VARIABLE] = str(path)
        return run

    @classmethod
    def resume(cls, scripts: Path) -> "Run":
        frozen = json.loads(Path(os.environ[FROZEN_PLAN_VARIABLE]).read_text())
        return cls(scripts, validate(frozen["settings"]), frozen["stored"])

    def must_redo(self, task: Task) -> bool:
        """Whether the task's outputs exist but are wrong. Its task file is then newer than they are."""
        return task in self._redo

    def _audit(self) -> None:
        """Snakemake goes by dates, so make the dates say what the names and receipts say."""
        newest: dict[Task, int] = {}
        for task in self.tasks.by_name.values():
            verdict, damage = audit(task)
            self._damage |= damage
            upstream = max((newest[source] for tasks in task.inputs.values() for source in tasks), default=0)
            dates = {output: output.stat().st_mtime_ns for output in task.outputs if output.exists()}
            newest[task] = max([upstream, *dates.values()])
            if verdict in (Verdict.CURRENT, Verdict.MISSING):
                _ensure(task.file, task.description)
                redated = {output: upstream for output, date in dates.items() if date < upstream}
            else:
                self._redo.add(task)
                # The time changes the file's checksum too, which Snakemake compares as well as its date.
                write_text(task.file, json.dumps({**task.description, "requested": time.time()}))
                earlier = task.file.stat().st_mtime_ns - _CLEARLY_EARLIER_NS
                redated = {output: earlier for output, date in dates.items() if date > earlier}
            for output, date in redated.items():
                os.utime(output, ns=(date, date))

    def check_memory(self, tasks: Collection[Task]) -> None:
        if tasks:
            largest = max(tasks, key=lambda task: task.cost.peak_megabytes)
            size = largest.options.get("delta_max")
            what = f"with delta_max = {size}, " if size else ""
            check_fits(f"{what}the job {largest.name.rsplit('-', 1)[0]}", largest.cost.peak_megabytes)

    def start(self, tasks: Collection[Task], forced: Iterable[Task]) -> None:
        """Clear the way for the tasks about to run. Forced ones lose their cached points."""
        for output in (output for task in tasks for output in task.outputs if output in self._damage):
            _say(f"{self._damage[output]}: rebuilding it. The old file is in {set_aside(output)}")
        for task in set(forced) & set(tasks):
            for eta in task.etas:
                point_file(task.series, eta).unlink(missing_ok=True)

    def finish(self) -> bool:
        """Say where the results are. False if a check has failed."""
        _say(f"the results are in {RESULTS.absolute()}, under tables/ and figures/")
        if not (passed := self._check_results()):
            _say(f"the checks have not been run: ask for the target {CHECKS}")
        elif all(passed):
            _say(f"all {len(passed)} checks passed")
        return all(passed)

    def fail(self) -> None:
        _say(f"the run FAILED. The cause is above, and in {RESULTS / 'logs'}. Finished work is kept.")

    def warn_at_exit(self) -> None:
        """Not in a hook: Snakemake calls none when it has nothing to do, or when it packs a report."""
        atexit.register(self._warn, Path.cwd())

    def _check_results(self) -> list[bool]:
        """Whether each check passed; empty if the present config and code have not been checked."""
        if audit(self.tasks.by_name["checks_table"])[0] is not Verdict.CURRENT:
            return []
        with CHECKS.open(encoding="utf-8") as file:
            return [row["passed"] == "True" for row in csv.DictReader(file)]

    def _warn(self, folder: Path) -> None:
        # With --directory, Snakemake has left the folder by now.
        with contextlib.chdir(folder):
            self._name_outdated()
            if failed := self._check_results().count(False):
                _say(f"{failed} checks FAILED: see {CHECKS}")

    def _name_outdated(self) -> None:
        left = [
            task
            for task in self._redo
            if task.is_published and audit(task)[0] not in (Verdict.CURRENT, Verdict.MISSING)
        ]
        if names := sorted(task.outputs[0].name for task in left):
            _say(f"these do not match the present config and code: {', '.join(names)}")


def _ensure(path: Path, content: Mapping[str, Any]) -> None:
    text = json.dumps(content)
    if not path.exists() or path.read_bytes() != text.encode():
        write_text(path, text)


def _say(message: str) -> None:
    print(f"isinglct: {message}", file=sys.stderr)
