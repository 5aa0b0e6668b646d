"""This module keeps what has been computed from a set of matrices, so that it is computed only once.

The results live as long as the matrices do. `Matrices.truncate` shares them with the smaller truncation, and
`dataclasses.replace` starts afresh.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import wraps
from typing import TYPE_CHECKING, Any, Concatenate, ParamSpec, TypeVar

if TYPE_CHECKING:
    from isinglct.lightcone.matrices import MassBlocks, Matrices

Result = TypeVar("Result")
Further = ParamSpec("Further")


@dataclass(eq=False)
class SharedCaches:
    """This holds the results that a set of matrices shares with all its truncations.

    Attributes:
        mass_blocks: The blocks of the mass matrices, at the largest Δmax that has been asked for.
        results: What each function under `once_per_truncation` has returned, by its full name and Δmax.
    """

    mass_blocks: "MassBlocks | None" = None
    results: dict[tuple[str, int], Any] = field(default_factory=dict)


def once_per_truncation(
    compute: "Callable[Concatenate[Matrices, Further], Result]",
) -> "Callable[Concatenate[Matrices, Further], Result]":
    """Decorate a function of the matrices, so that it runs once for each Δmax and then repeats its result.

    Further arguments matter only in the first call, so they must not depend on η or on any other setting.
    """
    name = f"{compute.__module__}.{compute.__qualname__}"

    @wraps(compute)
    def cached(matrices: "Matrices", /, *args: Further.args, **kwargs: Further.kwargs) -> Result:
        results = matrices._caches.results
        key = (name, matrices.delta_max)
        if key not in results:
            results[key] = compute(matrices, *args, **kwargs)
        return results[key]

    return cached


def clear_caches(matrices: "Matrices") -> None:
    """Forget all that was computed from these matrices and their truncations.

    The solvers refer back to the matrices. Without this call, only Python's garbage collector frees them.
    """
    matrices._caches.mass_blocks = None
    matrices._caches.results.clear()
