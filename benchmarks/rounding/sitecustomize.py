"""With this folder on PYTHONPATH, every process rounds differently. ROUNDING_SEED says how.

What LAPACK is given, the lightcone's matrices and the products of equal time each get random errors of a few
units in their last place. An array in single precision gets those of single precision.
"""

import os
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.linalg

from isinglct.equal_time import circle_hamiltonian, factors
from isinglct.lightcone import lift

_UNITS = 2
_RANDOM = np.random.default_rng(int(os.environ["ROUNDING_SEED"]))


def _disturbed(array: Any, is_symmetric: bool = False) -> Any:
    noise = _RANDOM.uniform(-1, 1, np.shape(array)) * _UNITS * np.finfo(array.dtype).eps
    if is_symmetric:
        noise = (noise + np.swapaxes(noise, -1, -2)) / 2
    return (array + array * noise).astype(array.dtype)


def _before(function: Callable[..., Any], is_symmetric: bool) -> Callable[..., Any]:
    return lambda matrix, *more, **named: function(
        _disturbed(np.asarray(matrix) + 0.0, is_symmetric), *more, **named
    )


def _after(function: Callable[..., Any], is_symmetric: bool = False) -> Callable[..., Any]:
    return lambda *arguments: _disturbed(function(*arguments), is_symmetric)


for module in (np.linalg, scipy.linalg):
    for name in ("eigh", "eigvalsh", "cholesky", "cho_factor", "eig", "qr", "solve", "svd", "lstsq"):
        if hasattr(module, name):
            setattr(
                module, name, _before(getattr(module, name), name.startswith(("eigh", "eigvalsh", "cho")))
            )
lift.mirror = _after(lift.mirror, is_symmetric=True)
for form in (factors.Whole, factors.Split):
    for name in ("from_ramond", "to_ramond"):
        setattr(form, name, _after(getattr(form, name)))
_HALVES = circle_hamiltonian.EqualTimeHamiltonian._halves
circle_hamiltonian.EqualTimeHamiltonian._halves = lambda *given: tuple(map(_disturbed, _HALVES(*given)))  # type: ignore[method-assign]
