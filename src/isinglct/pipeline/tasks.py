"""A task is one job of the workflow: a script, its options, and the tasks whose outputs it reads.

Its `key` is a digest of all that determines its result: the code, the options and the keys of its inputs.
A stored file has the key in its name, so it cannot be stale. A table or figure has a fixed name, and a
receipt that holds the key.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from isinglct.pipeline.costs import Cost
from isinglct.pipeline.fingerprint import code_fingerprint, digest
from isinglct.pipeline.paths import STORE, eta_label

_LARGEST_BATCH = 256


@dataclass(frozen=True, eq=False)
class Task:
    rule: str
    name: str
    key: str
    script: str
    code: str
    options: Mapping[str, Any]
    inputs: Mapping[str, Sequence["Task"]]
    outputs: Sequence[Path]
    cost: Cost
    # A batch caches each of its `etas` in the folder of its `series`.
    series: str = ""
    etas: Sequence[float] = ()

    @property
    def is_published(self) -> bool:
        return STORE not in self.outputs[0].parents

    @cached_property
    def description(self) -> dict[str, Any]:
        """What the script is told."""
        fields = ("name", "key", "script", "code", "options", "series", "etas", "is_published")
        return {
            **{name: getattr(self, name) for name in fields},
            "inputs": {
                name: [str(output) for task in tasks for output in task.outputs]
                for name, tasks in self.inputs.items()
            },
            "outputs": [str(output) for output in self.outputs],
        }

    @cached_property
    def file(self) -> Path:
        return STORE / "tasks" / f"{self.rule}-{digest(self.description)}.json"


@dataclass(frozen=True)
class Source:
    """Tasks as the input of another. The key does not depend on how the work was divided among them."""

    tasks: Sequence[Task]
    key: str


@dataclass
class Tasks:
    """All tasks of a run, by name, each after its inputs. Asking twice for one gives the same task."""

    scripts: Path
    by_name: dict[str, Task] = field(default_factory=dict)

    def key(self, script: str, inputs: Mapping[str, Source], options: Mapping[str, Any]) -> str:
        keys = {name: source.key for name, source in inputs.items()}
        return digest(code_fingerprint(self.scripts / script), options, keys)

    def stored(
        self, rule: str, label: str, key: str, inputs: Mapping[str, Source], cost: Cost, **options: Any
    ) -> Source:
        name = f"{rule}-{label}-{key}"
        outputs = [stored_file(rule, name)]
        return Source([self._add(rule, name, key, f"{rule}.py", options, _tasks(inputs), outputs, cost)], key)

    def batched(
        self,
        rule: str,
        label: str,
        batches: Sequence[Sequence[float]],
        shared: Mapping[str, Source],
        per_batch: Mapping[str, Source],
        per_job: Cost,
        per_point: Cost,
        **options: Any,
    ) -> Source:
        """One task for each batch. Each reads all of `shared`, and its own batch of `per_batch`."""
        script = f"{rule}.py"
        upstream = {name: Source((), source.tasks[0].series) for name, source in per_batch.items() if batches}
        series = f"{rule}-{label}-{self.key(script, {**shared, **upstream}, options)}"
        tasks = []
        for index, etas in enumerate(batches):
            name = f"{series}-{digest(etas)}"
            inputs = _tasks(shared) | {role: [source.tasks[index]] for role, source in per_batch.items()}
            cost = per_job.plus(per_point.times(len(etas)))
            outputs = [stored_file(rule, name)]
            tasks.append(
                self._add(rule, name, series[-16:], script, options, inputs, outputs, cost, series, etas)
            )
        return Source(tasks, digest(series, sorted(eta for etas in batches for eta in etas)))

    def published(
        self,
        name: str,
        script: str,
        outputs: Sequence[Path],
        inputs: Mapping[str, Source],
        cost: Cost,
        options: Mapping[str, Any],
    ) -> Source:
        key = self.key(script, inputs, options)
        return Source([self._add(name, name, key, script, options, _tasks(inputs), outputs, cost)], key)

    def _add(self, rule: str, name: str, key: str, script: str, *details: Any) -> Task:
        code = code_fingerprint(self.scripts / script)
        return self.by_name.setdefault(name, Task(rule, name, key, script, code, *details))


def stored_file(rule: str, name: str) -> Path:
    return STORE / rule / f"{name}.npz"


def joined(sources: Iterable[Source]) -> Source:
    sources = list(sources)
    return Source([task for source in sources for task in source.tasks], digest([s.key for s in sources]))


def split_into_batches(etas: Iterable[float], size: float) -> list[list[float]]:
    """Halve the points by the bits of their digests until each part is small enough.

    Adding or removing a point then changes the one batch that holds it, whatever the order of the grid.
    """
    limit = min(max(size, 1), _LARGEST_BATCH)

    def split(points: list[tuple[int, float]], bit: int) -> list[list[float]]:
        if len(points) <= limit:
            return [sorted((eta for _, eta in points), reverse=True)] if points else []
        halves = ([point for point in points if point[0] >> bit & 1 == side] for side in (0, 1))
        return [batch for half in halves for batch in split(half, bit + 1)]

    return split([(int(digest(eta_label(eta)), 16), eta) for eta in set(etas)], 0)


def _tasks(inputs: Mapping[str, Source]) -> dict[str, Sequence[Task]]:
    return {name: source.tasks for name, source in inputs.items()}
