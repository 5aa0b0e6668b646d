"""How much memory the matrices take, and how much this machine has."""

import math
from collections.abc import Iterator
from pathlib import Path

import psutil

from isinglct.errors import InputError
from isinglct.lightcone.counting import fermion_numbers, fock_count, primary_count, state_count

_OWN_CGROUPS, _CGROUPS = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")
# A solver keeps its preconditioners up to this size, and one in any case.
KEPT_BYTES = 4e8


def matrix_megabytes(delta_max: int) -> float:
    return 8e-6 * state_count(delta_max) ** 2


def blocks_megabytes(delta_max: int) -> float:
    """Of one matrix's blocks of equal fermion number."""
    counts = (sum(primary_count(h, n) for h in range(2, delta_max + 1)) for n in fermion_numbers(delta_max))
    return 8e-6 * sum(count**2 for count in counts)


def basis_megabytes(delta_max: int) -> float:
    sectors = ((level, n) for level in range(2, delta_max + 1) for n in fermion_numbers(level))
    return 8e-6 * sum(fock_count(*sector) * primary_count(*sector) for sector in sectors)


def library_megabytes(delta_max: int) -> float:
    """The four matrices, the blocks of two of them, and what the solvers keep."""
    return 200 + 4 * matrix_megabytes(delta_max) + 6 * blocks_megabytes(delta_max)


def machine_megabytes() -> float:
    """The least of the machine's memory and the limits of a container, a SLURM job or a login node."""
    texts = (path.read_text().strip() for path in _limit_files() if path.is_file())
    return min([psutil.virtual_memory().total, *(int(text) for text in texts if text.isdigit())]) / 1e6


def _limit_files() -> Iterator[Path]:
    """Those of this process's control groups and of all groups above them, in versions 2 and 1."""
    for line in _OWN_CGROUPS.read_text().splitlines() if _OWN_CGROUPS.exists() else []:
        _, controllers, name = line.split(":", 2)
        group = Path(name.lstrip("/"))
        for folder in (group, *group.parents):
            if not controllers:
                yield _CGROUPS / folder / "memory.max"
            elif "memory" in controllers.split(","):
                yield _CGROUPS / "memory" / folder / "memory.limit_in_bytes"


def _process_megabytes() -> float:
    """What `ulimit -v` and `ulimit -d` leave to this process."""
    process, left = psutil.Process(), [math.inf]
    for kind, used in (("RLIMIT_AS", "vms"), ("RLIMIT_DATA", "data")):
        if hasattr(psutil, kind) and (limit := process.rlimit(getattr(psutil, kind))[0]) >= 0:
            left.append(limit - getattr(process.memory_info(), used))
    return min(left) / 1e6


def check_fits(what: str, megabytes: float) -> None:
    for limit, holder, fix in (
        (machine_megabytes(), "this machine has", "run the workflow on a cluster (docs/cluster.md)"),
        (_process_megabytes(), "`ulimit` leaves", "raise that limit"),
    ):
        if megabytes > limit:
            need = f"{what} needs about {megabytes / 1000:,.1f} GB of memory"
            raise InputError(f"{need}, and {holder} {limit / 1000:,.1f} GB: lower it, or {fix}")
