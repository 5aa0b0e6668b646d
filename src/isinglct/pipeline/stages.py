"""The stored stages: basis → matrices → ξ → eigenstates → observables, and the other sweeps over η."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from isinglct.lightcone.counting import state_count
from isinglct.lightcone.levels import Levels
from isinglct.lightcone.workload import balanced_shards
from isinglct.pipeline import costs
from isinglct.pipeline.costs import Cost
from isinglct.pipeline.fingerprint import digest
from isinglct.pipeline.settings import Settings
from isinglct.pipeline.tasks import Source, Tasks, joined, split_into_batches, stored_file


def matrix_keys(tasks: Tasks) -> dict[str, str]:
    """The keys of the basis and the matrices. They hold no Δmax, since a slice of any larger set will do."""
    basis = Source((), tasks.key("basis.py", {}, {}))
    keys = {rule: tasks.key(f"{rule}.py", {"basis": basis}, {}) for rule in ("sigma", "mass", "stress")}
    # σ is the same whether or not it is split, so its key covers both scripts.
    keys["sigma"] = digest(keys["sigma"], tasks.key("sigma_shard.py", {}, {}))
    return {"basis": basis.key, **keys}


def stored_truncations(tasks: Tasks) -> dict[str, list[int]]:
    """For the basis and each matrix, the Δmax that are in the store for the present code."""
    found = {}
    for rule, key in matrix_keys(tasks).items():
        pattern = stored_file(rule, f"{rule}-d*-{key}")
        sizes = (path.name.split("-")[1][1:] for path in pattern.parent.glob(pattern.name))
        found[rule] = sorted(int(size) for size in sizes if size.isdigit())
    return found


@dataclass(frozen=True)
class Stages:
    tasks: Tasks
    settings: Settings
    stored: Mapping[str, Sequence[int]]

    def basis(self, delta_max: int) -> Source:
        built = self._built("basis", delta_max)
        return self._matrix_stage("basis", built, {}, costs.basis(built))

    def matrices(self, delta_max: int) -> Source:
        """The σ matrix and the mass matrices."""
        built = self._built("mass", delta_max)
        mass = self._matrix_stage("mass", built, {"basis": self.basis(built)}, costs.bilinears(built, 2))
        return joined([self._sigma(self._built("sigma", delta_max)), mass])

    def stress(self, delta_max: int) -> Source:
        built = self._built("stress", delta_max)
        return self._matrix_stage("stress", built, {"basis": self.basis(built)}, costs.bilinears(built, 1))

    def xi(self, delta_max: int, etas: Iterable[float], vev: float | None = None) -> Source:
        """With `vev`, that value stands in for ⟨σ⟩(η)."""
        regulator, per_point = self.settings.regulator, costs.xi(delta_max)
        batches = self._batches(etas, per_point)
        shared = {"matrices": self.matrices(delta_max)}
        options = {"delta_max": delta_max, "regulator": regulator, "vev": vev}
        label = f"d{delta_max}-{regulator}"
        return self.tasks.batched(
            "xi", label, batches, shared, {}, costs.mapped(delta_max), per_point, **options
        )

    def eigenstates(
        self, delta_max: int, etas: Iterable[float], levels: Levels, vev: float | None = None
    ) -> Source:
        xi = self.xi(delta_max, etas, vev)
        return self.tasks.batched(
            "eigenstates",
            f"d{delta_max}-{self.settings.regulator}-{levels}",
            [task.etas for task in xi.tasks],
            {"matrices": self.matrices(delta_max)},
            {"xi": xi},
            costs.mapped(delta_max),
            costs.solve(delta_max, levels),
            delta_max=delta_max,
            levels=levels,
        )

    def observables(
        self, delta_max: int, etas: Iterable[float], levels: Levels, vev: float | None = None
    ) -> Source:
        states = self.eigenstates(delta_max, etas, levels, vev)
        label, batches = (
            f"d{delta_max}-{self.settings.regulator}-{levels}",
            [task.etas for task in states.tasks],
        )
        per_job = Cost(megabytes=0.05 * state_count(delta_max))
        return self.tasks.batched(
            "observables", label, batches, {}, {"eigenstates": states}, per_job, Cost(0.01)
        )

    def ladders(self, etas: Iterable[float]) -> Source:
        delta_max = self.settings.converged.delta_max
        per_point, shared = costs.xi(delta_max).times(7), {"matrices": self.matrices(delta_max)}
        batches, per_job = self._batches(etas, per_point), costs.mapped(delta_max)
        return self.tasks.batched(
            "ladder", f"d{delta_max}", batches, shared, {}, per_job, per_point, delta_max=delta_max
        )

    def mesons(self, etas: Iterable[float], count: int) -> Source:
        per_point = Cost(0.05, 200)
        return self.tasks.batched(
            "mesons", f"n{count}", self._batches(etas, per_point), {}, {}, Cost(), per_point, count=count
        )

    def equal_time(self, momentum: int, cutoff: int, volume: float, etas: Iterable[float]) -> Source:
        per_point = costs.equal_time(momentum, cutoff)
        label, batches = f"p{momentum}-c{cutoff}-r{volume:g}", self._batches(etas, per_point)
        options = {"momentum": momentum, "cutoff": cutoff, "volume": volume}
        return self.tasks.batched("equal_time", label, batches, {}, {}, Cost(), per_point, **options)

    def _built(self, rule: str, delta_max: int) -> int:
        """The truncation to slice from: a stored one if it is large enough, or else the main sweep's."""
        sizes = (*self.stored.get(rule, ()), self.settings.delta_max, delta_max)
        return next(size for size in sizes if size >= delta_max)

    def _batches(self, etas: Iterable[float], per_point: Cost) -> list[list[float]]:
        return split_into_batches(etas, self.settings.jobs.batch_seconds / per_point.seconds)

    def _matrix_stage(self, rule: str, built: int, inputs: dict[str, Source], cost: Cost) -> Source:
        return self.tasks.stored(
            rule, f"d{built}", matrix_keys(self.tasks)[rule], inputs, cost, delta_max=built
        )

    def _sigma(self, built: int) -> Source:
        basis, wanted = self.basis(built), self.settings.jobs.sigma_shards
        count = wanted if isinstance(wanted, int) else costs.shard_count(built)
        if count == 1:
            return self._matrix_stage(
                "sigma", built, {"basis": basis, "shards": joined([])}, costs.sigma(built)
            )
        shards = joined(
            self.tasks.stored(
                "sigma_shard",
                f"d{built}-rows{rows.start}to{rows.stop}",
                matrix_keys(self.tasks)["sigma"],
                {"basis": basis},
                costs.sigma_shard(built, rows),
                delta_max=built,
                start=rows.start,
                stop=rows.stop,
            )
            for rows in balanced_shards(built, count)
        )
        return self._matrix_stage(
            "sigma", built, {"basis": joined([]), "shards": shards}, costs.sigma_sum(built, count)
        )
