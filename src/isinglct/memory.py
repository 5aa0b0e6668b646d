"""How much memory the matrices take, and how much this machine has."""

from pathlib import Path

import psutil

from isinglct.errors import InputError
from isinglct.lightcone.counting import fermion_numbers, fock_count, primary_count, state_count

_CONTAINER_LIMITS = (Path("/sys/fs/cgroup/memory.max"), Path("/sys/fs/cgroup/memory/memory.limit_in_bytes"))


def matrix_megabytes(delta_max: int) -> float:
    return 8e-6 * state_count(delta_max) ** 2


def basis_megabytes(delta_max: int) -> float:
    sectors = ((level, n) for level in range(2, delta_max + 1) for n in fermion_numbers(level))
    return 8e-6 * sum(fock_count(*sector) * primary_count(*sector) for sector in sectors)


def library_megabytes(delta_max: int) -> float:
    """The four matrices, and the iterative solver's blocks."""
    return 200 + 5.7 * matrix_megabytes(delta_max)


def machine_megabytes() -> float:
    limits = [psutil.virtual_memory().total]
    for path in _CONTAINER_LIMITS:
        if path.exists() and (text := path.read_text().strip()).isdigit():
            limits.append(int(text))
    return min(limits) / 1e6


def check_fits(what: str, megabytes: float) -> None:
    if megabytes > (limit := machine_megabytes()):
        raise InputError(
            f"{what} needs about {megabytes / 1000:,.1f} GB of memory, and this machine has "
            f"{limit / 1000:,.1f} GB: lower it, or run the workflow on a cluster (docs/cluster.md)"
        )
