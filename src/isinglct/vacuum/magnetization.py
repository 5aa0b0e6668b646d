"""The magnetization ⟨σ⟩(η) and the susceptibility χ(η) at h = 1, from the shipped table."""

import math
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from isinglct.limits import LARGEST_ETA, at_least, checked_eta, checked_etas, checked_vev_source
from isinglct.references import e8
from isinglct.references.vev_series import series_vev
from isinglct.vacuum.curve import Magnetization
from isinglct.vacuum.vev_table import vacuum_line


def sigma_vev(eta: ArrayLike) -> Any:
    """The magnetization |⟨σ⟩|, in units h = 1.

    At η = 0 this is the exact E8 value. At every other η it is our own, from the table of the whole line.

    Args:
        eta: One η, or an array of them. η < 0 is the low-temperature phase.

    Returns:
        A number, or an array of the shape of `eta`.

    >>> round(isinglct.sigma_vev(-2), 7)
    1.5037341
    """
    return magnetization(eta).sigma_vev


def susceptibility(eta: ArrayLike) -> Any:
    """The susceptibility χ = ∂|⟨σ⟩|/∂h at fixed m, in units h = 1.

    Args:
        eta: One η, or an array of them. η < 0 is the low-temperature phase.

    Returns:
        A number, or an array of the shape of `eta`.

    >>> isinglct.susceptibility([-0.5, -2]).round(7)
    array([0.0545138, 0.0188477])
    """
    return magnetization(eta).susceptibility


def chosen_vev(eta: float, choice: str | float) -> float:
    """Our own ⟨σ⟩ for "computed", the paper's input for "published", or else the given number."""
    if not isinstance(choice, str):
        return at_least("sigma_vev", choice, 1e-100)
    return series_vev(eta) if checked_vev_source(choice) == "published" else sigma_vev(eta)


def equivalent_eta(eta: float, vev: float) -> float:
    """Only η²/⟨σ⟩ matters to ξ and to the accuracy, whose rules are written for the usual size of ⟨σ⟩."""
    return eta * math.sqrt(sigma_vev(eta) / vev)


def magnetization(eta: Any) -> Magnetization:
    if not isinstance(eta, Iterable) or getattr(eta, "shape", None) == ():
        return _at_one(checked_eta(eta, LARGEST_ETA))
    etas, exact = checked_etas(eta), e8.magnetization()
    columns = zip(vacuum_line().magnetization(etas.ravel()), (exact, 0, exact / 15, 0), strict=True)
    return Magnetization(*(np.where(etas, ours.reshape(etas.shape), at_zero) for ours, at_zero in columns))


@lru_cache(maxsize=1024)
def _at_one(eta: float) -> Magnetization:
    return Magnetization(*(column.item() for column in magnetization([eta])))
