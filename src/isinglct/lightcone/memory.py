"""This module says how much memory the matrices take, and how much this machine has."""

import math
from collections.abc import Iterator
from pathlib import Path

import psutil

from isinglct.errors import InputError
from isinglct.lightcone.counting import fermion_numbers, fock_count, primary_count, state_count

_OWN_CGROUPS = Path("/proc/self/cgroup")
_CGROUPS = Path("/sys/fs/cgroup")
_MEGABYTES_PER_NUMBER = 8e-6
# A solver keeps its preconditioners up to this size, and one in any case.
KEPT_BYTES = 4e8


def matrix_megabytes(delta_max: int) -> float:
    """Return the size in MB of one dense matrix."""
    return _MEGABYTES_PER_NUMBER * state_count(delta_max) ** 2


def blocks_megabytes(delta_max: int) -> float:
    """Return the size in MB of one matrix that is held as its blocks of equal fermion number."""
    elements = 0
    for fermions in fermion_numbers(delta_max):
        states = sum(primary_count(level, fermions) for level in range(2, delta_max + 1))
        elements += states**2
    return _MEGABYTES_PER_NUMBER * elements


def basis_megabytes(delta_max: int) -> float:
    """Return the size in MB of the Fock amplitudes of all basis states."""
    amplitudes = sum(
        fock_count(level, fermions) * primary_count(level, fermions)
        for level in range(2, delta_max + 1)
        for fermions in fermion_numbers(level)
    )
    return _MEGABYTES_PER_NUMBER * amplitudes


def library_megabytes(delta_max: int) -> float:
    """Return the MB that a `Hamiltonian` needs: four matrices, the blocks of two, and what solvers keep."""
    return 200 + 4 * matrix_megabytes(delta_max) + 6 * blocks_megabytes(delta_max)


def machine_megabytes() -> float:
    """Return the machine's memory in MB, or the lower limit of a container, a SLURM job or a login node."""
    limits = [psutil.virtual_memory().total]
    for path in _limit_files():
        if path.is_file():
            text = path.read_text().strip()
            # A group without a limit says "max".
            if text.isdigit():
                limits.append(int(text))
    return min(limits) / 1e6


def _limit_files() -> Iterator[Path]:
    """Yield the files that may limit the memory of this process's control groups and of those above them."""
    if not _OWN_CGROUPS.exists():
        return
    for line in _OWN_CGROUPS.read_text().splitlines():
        _, controllers, name = line.split(":", 2)
        group = Path(name.lstrip("/"))
        for folder in (group, *group.parents):
            if not controllers:  # This is version 2 of control groups.
                yield _CGROUPS / folder / "memory.max"
            elif "memory" in controllers.split(","):
                yield _CGROUPS / "memory" / folder / "memory.limit_in_bytes"


def _process_megabytes() -> float:
    """Return the MB that `ulimit -v` and `ulimit -d` leave to this process, which may be infinite."""
    process = psutil.Process()
    bytes_left = math.inf
    for limit_name, usage_name in (("RLIMIT_AS", "vms"), ("RLIMIT_DATA", "data")):
        if not hasattr(psutil, limit_name):
            continue
        soft_limit, _ = process.rlimit(getattr(psutil, limit_name))
        if soft_limit >= 0:
            used = getattr(process.memory_info(), usage_name)
            bytes_left = min(bytes_left, soft_limit - used)
    return bytes_left / 1e6


def check_fits(what: str, megabytes: float) -> None:
    """Raise an InputError that names `what`, if the machine or `ulimit` does not allow this much memory."""
    for limit, holder, fix in (
        (machine_megabytes(), "this machine has", "run the workflow on a cluster (docs/cluster.md)"),
        (_process_megabytes(), "`ulimit` leaves", "raise that limit"),
    ):
        if megabytes > limit:
            need = f"{what} needs about {megabytes / 1000:,.1f} GB of memory"
            raise InputError(f"{need}, and {holder} {limit / 1000:,.1f} GB: lower it, or {fix}")
