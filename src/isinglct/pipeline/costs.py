"""This module estimates what each job needs. It is fitted to the measurements in docs/performance.md."""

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

_START_SECONDS = 1.0
_START_MEGABYTES = 200.0
# On a cluster, two Snakemake processes run inside each job.
_SNAKEMAKE_MEGABYTES = 250.0
_FLOPS_PER_SECOND = 30e9
_MEGABYTES_PER_SECOND = 300.0
_MOST_SHARDS = 32
# What is in memory of a matrix that is read piece by piece.
_STRIP_MEGABYTES = 60.0


@dataclass(frozen=True)
class Cost:
    """A job needs these seconds on one core and these megabytes, beyond those of an idle job."""

    seconds: float = 0.0
    megabytes: float = 0.0
    threads: int = 1

    def times(self, count: float) -> "Cost":
        """Return the cost of doing the same work `count` times in a row."""
        return Cost(self.seconds * count, self.megabytes, self.threads)

    def plus(self, other: "Cost") -> "Cost":
        """Return the cost of one job that does both, and keeps the memory of both."""
        threads = max(self.threads, other.threads)
        return Cost(self.seconds + other.seconds, self.megabytes + other.megabytes, threads)

    @property
    def peak_megabytes(self) -> float:
        """Return the memory of the whole process, with that of an idle job."""
        return _START_MEGABYTES + self.megabytes

    def mem_mb(self, attempt: int) -> int:
        """Return the megabytes to ask a cluster for at this attempt, counted from 1."""
        return math.ceil((1.2 * self.peak_megabytes + _SNAKEMAKE_MEGABYTES) * 1.5 ** (attempt - 1))

    def runtime_minutes(self, attempt: int, threads: int = 1) -> int:
        """Return the minutes to ask a cluster for. They are generous, since its cores may be slower."""
        speedup = min(threads, self.threads) ** 0.7
        return math.ceil((5 + 3 * (_START_SECONDS + self.seconds) / speedup / 60) * 2 ** (attempt - 1))


CIRCLE_PARTICLE = Cost(2, 200)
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
    """Return how many cores a job can use. A small one would hold further cores mostly while it starts."""
    if delta_max < 52:
        return 1
    return 2 if delta_max < 66 else 8


def basis(delta_max: int) -> Cost:
    """Return the cost of building the basis."""
    return Cost(3.0 * _size(delta_max) ** 2.6, 2.5 * basis_megabytes(delta_max), _threads(delta_max - 10))


def shard_count(delta_max: int) -> int:
    """Return how many jobs share the σ matrix. More finish sooner, but each writes up to half a matrix."""
    return min(_MOST_SHARDS, math.ceil(math.sqrt(sigma_flops(delta_max) / 1.5e12)))


def _sigma_buffers(delta_max: int) -> float:
    """Return the megabytes that the assembly of σ needs beside the matrix itself."""
    vertices = 60 * _threads(delta_max)
    return basis_megabytes(delta_max) + 2.3 * 8e-6 * ROWS_AT_ONCE * state_count(delta_max) + vertices


def sigma(delta_max: int) -> Cost:
    """Return the cost of assembling the σ matrix in one job."""
    megabytes = matrix_megabytes(delta_max) + _sigma_buffers(delta_max)
    return Cost(sigma_flops(delta_max) / _FLOPS_PER_SECOND, megabytes, _threads(delta_max))


def sigma_shard(delta_max: int, rows: range) -> Cost:
    """Return the cost of the part of σ that these Ramond states give."""
    megabytes = 0.55 * matrix_megabytes(delta_max) + _sigma_buffers(delta_max)
    return Cost(sigma_flops(delta_max, rows) / _FLOPS_PER_SECOND, megabytes, _threads(delta_max))


def sigma_sum(delta_max: int, shards: int) -> Cost:
    """Return the cost of adding up the shards of σ."""
    matrix = matrix_megabytes(delta_max)
    return Cost((1 + shards / 2) * matrix / _MEGABYTES_PER_SECOND, 2 * matrix)


def mass(delta_max: int) -> Cost:
    """Return the cost of assembling the two matrices of the mass term."""
    megabytes = 2.1 * blocks_megabytes(delta_max) + 1.5 * basis_megabytes(delta_max)
    return Cost(0.3 + 7 * _size(delta_max) ** 2.3, megabytes, _threads(delta_max - 10))


def stress(delta_max: int) -> Cost:
    """Return the cost of assembling the stress tensor."""
    megabytes = 1.05 * matrix_megabytes(delta_max) + 1.5 * basis_megabytes(delta_max)
    return Cost(0.3 + 3.5 * _size(delta_max) ** 2.3, megabytes, _threads(delta_max - 10))


def loaded(delta_max: int) -> Cost:
    """Return the cost of reading σ and the blocks of the mass term, and checking them."""
    megabytes = matrix_megabytes(delta_max) + 2 * blocks_megabytes(delta_max)
    return Cost(3 * matrix_megabytes(delta_max) / _MEGABYTES_PER_SECOND, megabytes + _STRIP_MEGABYTES)


def streamed(delta_max: int) -> Cost:
    """Return the cost of one pass through a stored matrix."""
    return Cost(matrix_megabytes(delta_max) / _MEGABYTES_PER_SECOND, _STRIP_MEGABYTES)


def exported(delta_max: int) -> Cost:
    """Return the cost of copying a stored matrix to a plain name."""
    megabytes = matrix_megabytes(delta_max) + blocks_megabytes(delta_max)
    return streamed(delta_max).times(4).plus(Cost(0, megabytes))


def _solver(delta_max: int, seconds: float) -> Cost:
    """Return the cost of an iterative solver that runs this long, with its preconditioners and subspaces."""
    one = blocks_megabytes(delta_max) / 2
    kept = max(one, min(5 * one, memory.KEPT_BYTES / 1e6))
    return Cost(seconds, kept + 0.03 * state_count(delta_max), _threads(delta_max) if delta_max >= 66 else 1)


def subspace(delta_max: int) -> Cost:
    """Return the cost of training the subspace of low states."""
    return loaded(delta_max).plus(_solver(delta_max, 1 + 25 * _size(delta_max) ** 1.9))


def prepared(delta_max: int) -> Cost:
    """Return the cost of what a job over a block of η does before its first point."""
    return loaded(delta_max).plus(Cost(0.5 + 12 * _size(delta_max) ** 2))


def solve(delta_max: int, levels: Levels) -> Cost:
    """Return the cost of one diagonalization for these levels."""
    if is_iterative(delta_max, levels):
        return _solver(delta_max, 0.03 + (0.6 if levels == "stable" else 4) * _size(delta_max) ** 2)
    threads = _threads(delta_max) if delta_max > 52 else 1
    return Cost(0.01 + 2.2e-10 * state_count(delta_max) ** 3, 3.2 * matrix_megabytes(delta_max), threads)


def xi(delta_max: int) -> Cost:
    """Return the cost of finding ξ at one η. The paper's regulator also solves at Δmax − 2."""
    return _solver(delta_max, 0.015 + 0.03 * _size(delta_max) ** 2).plus(_solver(max(delta_max - 2, 2), 0))


def ladder(delta_max: int) -> Cost:
    """Return the cost of extrapolating one η from every fourth truncation up to this one."""
    lower = sum(_solver(size, 0).megabytes for size in range(delta_max - 4, 11, -4))
    return _solver(delta_max, 0.15 + 0.7 * _size(delta_max) ** 2).plus(Cost(0, lower))


def lightcone_particle(delta_max: int, transfers: int, levels: int) -> Cost:
    """Return the cost of the extrapolated form factors at one η, at so many s and among so many levels."""
    fits = Cost(3e-3 * transfers * levels**2, matrix_megabytes(delta_max))
    return ladder(delta_max).times(5).plus(fits)


def soft_fermion(delta_max: int) -> Cost:
    """Return the cost of the matrix that removes a fermion of zero momentum."""
    return basis(delta_max).plus(stress(delta_max))


def absorber(delta_max: int) -> Cost:
    """Return the cost of the absorber at one η. It factors M² at each of three truncations."""
    megabytes = 1.2 * matrix_megabytes(delta_max) + 5 * blocks_megabytes(delta_max)
    return Cost(0.7 + 10 * _size(delta_max) ** 2.4, megabytes)


def scattering(delta_max: int) -> Cost:
    """Return the cost of the box at one η. It factors M² at all lower even truncations."""
    return Cost(0.7 + 4 * _size(delta_max) ** 2.4, absorber(delta_max).megabytes)


def structure_factor(stored: int, points: int) -> Cost:
    """Return the cost of a table of S with so many points in all, which reads so many stored continua."""
    # The columns of one η are in memory as Python's numbers while they are written.
    of_points = Cost(4e-5 * points, 4e-4 * points)
    return of_points.plus(Cost(2 + 0.3 * stored, 300 + 2 * stored))


def _size(delta_max: int) -> float:
    """Return the number of states, over that at Δmax = 60."""
    return state_count(delta_max) / state_count(60)


def rows(count: int) -> Cost:
    """Return the cost of writing or reading a table of so many rows."""
    return Cost(1e-5 * count, 3e-5 * count)


def dense_solves(delta_max: int, count: int) -> Cost:
    """Return the cost of loading the matrices and diagonalizing them in full `count` times."""
    return loaded(delta_max).plus(solve(delta_max, "all").times(count))


def form_factors(delta_max: int, points: int) -> Cost:
    """Return the cost of the form factors at so many η, whose errors may need the next two truncations."""
    first = max(delta_max - 2, 2)
    second = max(delta_max - 4, 2)
    solvers = subspace(first).plus(_solver(second, subspace(second).seconds))
    point = streamed(delta_max).times(3).plus(Cost(0.5 + 2 * _size(delta_max) ** 2))
    return solvers.plus(point.times(points))


def timing(sizes: Sequence[int]) -> Cost:
    """Return the cost of the job that times each stage at these Δmax."""
    return Cost(10 + sum(2 + 2 * sigma(size).seconds for size in sizes), memory.library_megabytes(max(sizes)))


def equal_time(momentum: int, cutoff: int) -> Cost:
    """Return the cost of one η in equal time. The factor of σ between right-movers and states sets it."""
    depths = range((cutoff - momentum) // 2 + 1)
    rights = sum(ramond_count(momentum + depth) for depth in depths)
    states = 2 * sum(ramond_count(momentum + depth) * ramond_count(depth) for depth in depths)
    # The rest frame has half as many columns, but in both precisions.
    factor = (2e-6 if momentum else 3e-6) * states * rights
    # A factor that is too large to keep is made again for each product, one block at a time.
    seconds = 0.1 + 4e-10 * states**2 + (3e-3 if factor < 600 else 6e-2) * factor
    return Cost(seconds, max(1.4 * min(factor, 600), 0.6 * factor) + 5e-3 * states)


def equal_time_limit(cutoff: int) -> Cost:
    """Return the cost of the extrapolated rest frame at one η."""
    return equal_time(0, cutoff).times(5)


def finite_volume(lengths: int, momenta: Sequence[int], levels: int) -> Cost:
    """Return the cost of one η on so many circles, with so many levels at each of these momenta."""
    at_six_levels = sum(0.25 if momentum == 0 else 0.8 for momentum in momenta)
    return Cost(lengths * at_six_levels * max(1.0, levels / 6), 200)


def equal_time_phase(cutoff: int) -> Cost:
    """Return the cost of the phase shift on one circle at one η."""
    return equal_time(0, cutoff).times(8)
