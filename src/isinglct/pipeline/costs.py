"""What each job needs, fitted to the measurements in docs/performance.md."""

import math
import sys
from collections.abc import Sequence
from dataclasses import dataclass

from isinglct.errors import InputError
from isinglct.lightcone import memory
from isinglct.lightcone.counting import ramond_count, state_count
from isinglct.lightcone.memory import basis_megabytes, blocks_megabytes, matrix_megabytes
from isinglct.lightcone.wanted_levels import Levels, is_iterative
from isinglct.lightcone.workload import ROWS_AT_ONCE, sigma_flops

_START_SECONDS, _START_MEGABYTES = 1.0, 200.0
# On a cluster, two Snakemake processes run inside each job.
_SNAKEMAKE_MEGABYTES = 250.0
_FLOPS_PER_SECOND = 30e9
_MEGABYTES_PER_SECOND = 300.0
_MOST_SHARDS = 32
# What is in memory of a matrix that is read piece by piece.
_STRIP_MEGABYTES = 60.0


@dataclass(frozen=True)
class Cost:
    """Seconds on one core, and megabytes, beyond those of an idle job."""

    seconds: float = 0.0
    megabytes: float = 0.0
    threads: int = 1

    def times(self, count: float) -> "Cost":
        return Cost(self.seconds * count, self.megabytes, self.threads)

    def plus(self, other: "Cost") -> "Cost":
        """Both in one job, one after the other."""
        threads = max(self.threads, other.threads)
        return Cost(self.seconds + other.seconds, self.megabytes + other.megabytes, threads)

    @property
    def peak_megabytes(self) -> float:
        return _START_MEGABYTES + self.megabytes

    def mem_mb(self, attempt: int) -> int:
        return math.ceil((1.2 * self.peak_megabytes + _SNAKEMAKE_MEGABYTES) * 1.5 ** (attempt - 1))

    def runtime_minutes(self, attempt: int, threads: int = 1) -> int:
        """With the threads that the job is given. Generous, since a cluster's cores may be slower."""
        speedup = min(threads, self.threads) ** 0.7
        return math.ceil((5 + 3 * (_START_SECONDS + self.seconds) / speedup / 60) * 2 ** (attempt - 1))


CIRCLE_SCAN = Cost(4, 300)


def check_job_fits(job: str, mem_mb: int, is_dry_run: bool) -> None:
    """Stop a local run whose job, without the margins of its `mem_mb`, is larger than the machine."""
    try:
        memory.check_fits(f"the job '{job}'", (mem_mb - _SNAKEMAKE_MEGABYTES) / 1.2)
    except InputError as error:
        # A dry run does not know where the jobs would run.
        if not is_dry_run:
            raise
        print(f"isinglct: in a local run, {error}", file=sys.stderr)


def _threads(delta_max: int) -> int:
    """Below these sizes, a job would hold further cores mostly while it starts."""
    return 1 if delta_max < 52 else 2 if delta_max < 66 else 8


def basis(delta_max: int) -> Cost:
    return Cost(3.0 * _size(delta_max) ** 2.6, 2.5 * basis_megabytes(delta_max), _threads(delta_max - 10))


def shard_count(delta_max: int) -> int:
    """More shards finish sooner, but each writes up to half a matrix to disk."""
    return min(_MOST_SHARDS, math.ceil(math.sqrt(sigma_flops(delta_max) / 1.5e12)))


def _sigma_buffers(delta_max: int) -> float:
    vertices = 60 * _threads(delta_max)
    return basis_megabytes(delta_max) + 2.3 * 8e-6 * ROWS_AT_ONCE * state_count(delta_max) + vertices


def sigma(delta_max: int) -> Cost:
    megabytes = matrix_megabytes(delta_max) + _sigma_buffers(delta_max)
    return Cost(sigma_flops(delta_max) / _FLOPS_PER_SECOND, megabytes, _threads(delta_max))


def sigma_shard(delta_max: int, rows: range) -> Cost:
    megabytes = 0.55 * matrix_megabytes(delta_max) + _sigma_buffers(delta_max)
    return Cost(sigma_flops(delta_max, rows) / _FLOPS_PER_SECOND, megabytes, _threads(delta_max))


def sigma_sum(delta_max: int, shards: int) -> Cost:
    matrix = matrix_megabytes(delta_max)
    return Cost((1 + shards / 2) * matrix / _MEGABYTES_PER_SECOND, 2 * matrix)


def mass(delta_max: int) -> Cost:
    megabytes = 2.1 * blocks_megabytes(delta_max) + 1.5 * basis_megabytes(delta_max)
    return Cost(0.3 + 7 * _size(delta_max) ** 2.3, megabytes, _threads(delta_max - 10))


def stress(delta_max: int) -> Cost:
    megabytes = 1.05 * matrix_megabytes(delta_max) + 1.5 * basis_megabytes(delta_max)
    return Cost(0.3 + 3.5 * _size(delta_max) ** 2.3, megabytes, _threads(delta_max - 10))


def loaded(delta_max: int) -> Cost:
    """Reading σ and the blocks of the mass term, and checking them."""
    megabytes = matrix_megabytes(delta_max) + 2 * blocks_megabytes(delta_max)
    return Cost(3 * matrix_megabytes(delta_max) / _MEGABYTES_PER_SECOND, megabytes + _STRIP_MEGABYTES)


def streamed(delta_max: int) -> Cost:
    """One pass through a stored matrix."""
    return Cost(matrix_megabytes(delta_max) / _MEGABYTES_PER_SECOND, _STRIP_MEGABYTES)


def exported(delta_max: int) -> Cost:
    megabytes = matrix_megabytes(delta_max) + blocks_megabytes(delta_max)
    return streamed(delta_max).times(4).plus(Cost(0, megabytes))


def _solver(delta_max: int, seconds: float) -> Cost:
    """With its preconditioners, which are in single precision, and its subspaces."""
    one = blocks_megabytes(delta_max) / 2
    kept = max(one, min(5 * one, memory.KEPT_BYTES / 1e6))
    return Cost(seconds, kept + 0.03 * state_count(delta_max), _threads(delta_max) if delta_max >= 66 else 1)


def subspace(delta_max: int) -> Cost:
    return loaded(delta_max).plus(_solver(delta_max, 1 + 25 * _size(delta_max) ** 1.9))


def prepared(delta_max: int) -> Cost:
    """What a job over a block of η does before its first point."""
    return loaded(delta_max).plus(Cost(0.5 + 12 * _size(delta_max) ** 2))


def solve(delta_max: int, levels: Levels) -> Cost:
    """One diagonalization."""
    if is_iterative(delta_max, levels):
        return _solver(delta_max, 0.03 + (0.6 if levels == "stable" else 4) * _size(delta_max) ** 2)
    threads = _threads(delta_max) if delta_max > 52 else 1
    return Cost(0.01 + 2.2e-10 * state_count(delta_max) ** 3, 3.2 * matrix_megabytes(delta_max), threads)


def xi(delta_max: int) -> Cost:
    """The paper's regulator also solves at Δmax − 2."""
    return _solver(delta_max, 0.015 + 0.03 * _size(delta_max) ** 2).plus(_solver(max(delta_max - 2, 2), 0))


def ladder(delta_max: int) -> Cost:
    lower = sum(_solver(size, 0).megabytes for size in range(delta_max - 4, 11, -4))
    return _solver(delta_max, 0.15 + 0.7 * _size(delta_max) ** 2).plus(Cost(0, lower))


def soft_fermion(delta_max: int) -> Cost:
    return basis(delta_max).plus(stress(delta_max))


def absorber(delta_max: int) -> Cost:
    """A Cholesky factor at each of three truncations, each of which keeps its own regulated blocks."""
    megabytes = 1.2 * matrix_megabytes(delta_max) + 5 * blocks_megabytes(delta_max)
    return Cost(0.7 + 10 * _size(delta_max) ** 2.4, megabytes)


def scattering(delta_max: int) -> Cost:
    """The same at all lower even truncations."""
    return Cost(0.7 + 4 * _size(delta_max) ** 2.4, absorber(delta_max).megabytes)


def structure_factor(etas: int, points: int) -> Cost:
    """Far below Tc, an η needs the two-quark equation for hundreds of mesons."""
    return rows(etas * points).plus(Cost(0.3 * etas, 400 + 2 * etas))


def _size(delta_max: int) -> float:
    return state_count(delta_max) / state_count(60)


def rows(count: int) -> Cost:
    """Writing or reading a table."""
    return Cost(1e-5 * count, 3e-5 * count)


def dense_solves(delta_max: int, count: int) -> Cost:
    return loaded(delta_max).plus(solve(delta_max, "all").times(count))


def form_factors(delta_max: int, points: int) -> Cost:
    """At worst, their errors come from the two truncations just below."""
    first, second = (max(delta_max - step, 2) for step in (2, 4))
    solvers = subspace(first).plus(_solver(second, subspace(second).seconds))
    point = streamed(delta_max).times(3).plus(Cost(0.5 + 2 * _size(delta_max) ** 2))
    return solvers.plus(point.times(points))


def timing(sizes: Sequence[int]) -> Cost:
    return Cost(10 + sum(2 + 2 * sigma(size).seconds for size in sizes), memory.library_megabytes(max(sizes)))


def equal_time(momentum: int, cutoff: int) -> Cost:
    """One point. The factor of σ between right-movers and states sets the cost."""
    depths = range((cutoff - momentum) // 2 + 1)
    rights = sum(ramond_count(momentum + depth) for depth in depths)
    states = 2 * sum(ramond_count(momentum + depth) * ramond_count(depth) for depth in depths)
    # The rest frame has half as many columns, but in both precisions.
    factor = (2e-6 if momentum else 3e-6) * states * rights
    # A factor that is too large to keep is made again for each product, one block at a time.
    seconds = 0.1 + 4e-10 * states**2 + (3e-3 if factor < 600 else 6e-2) * factor
    return Cost(seconds, max(1.4 * min(factor, 600), 0.6 * factor) + 5e-3 * states)


def equal_time_limit(cutoff: int) -> Cost:
    return equal_time(0, cutoff).times(5)


def equal_time_phase(cutoff: int) -> Cost:
    return equal_time(0, cutoff).times(8)
