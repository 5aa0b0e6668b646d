"""This module reads the magnetization ⟨σ⟩(η) and the susceptibility χ(η) at h = 1 from the shipped table."""

from __future__ import annotations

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
    """Return the magnetization |⟨σ⟩|, in units h = 1.

    At η = 0 this is the exact E8 value. At every other η it is our own, from the table of the whole line.

    Args:
        eta: One η, or an array of them. η = m/h^(8/15), and η < 0 is the low-temperature phase.

    Returns:
        A number, or an array of the shape of `eta`.

    Raises:
        IsingError: An η is not a number, or lies beyond ±1e6.

    >>> round(isinglct.sigma_vev(-2), 7)
    1.5037341
    """
    return magnetization(eta).sigma_vev


def susceptibility(eta: ArrayLike) -> Any:
    """Return the susceptibility χ = ∂|⟨σ⟩|/∂h at fixed m, in units h = 1.

    Args:
        eta: One η, or an array of them. η = m/h^(8/15), and η < 0 is the low-temperature phase.

    Returns:
        A number, or an array of the shape of `eta`.

    Raises:
        IsingError: An η is not a number, or lies beyond ±1e6.

    >>> isinglct.susceptibility([-0.5, -2]).round(7)
    array([0.0545138, 0.0188477])
    """
    return magnetization(eta).susceptibility


def chosen_vev(eta: float, choice: str | float) -> float:
    """Return ⟨σ⟩ at η: ours for "computed", the paper's input for "published", or else the given number."""
    if not isinstance(choice, str):
        return at_least("sigma_vev", choice, 1e-100)
    if checked_vev_source(choice) == "published":
        return series_vev(eta)
    return sigma_vev(eta)


def equivalent_eta(eta: float, vev: float) -> float:
    """Return η rescaled so that, with our own ⟨σ⟩(η), it gives the same η²/⟨σ⟩ as η does with `vev`.

    Only that ratio matters to ξ and to the accuracy, whose rules are written for the usual size of ⟨σ⟩.
    """
    return eta * math.sqrt(sigma_vev(eta) / vev)


def magnetization(eta: Any) -> Magnetization:
    """Return ⟨σ⟩ and χ with their bars: numbers for one η, and arrays of its shape for an array of η."""
    is_one_number = not isinstance(eta, Iterable) or getattr(eta, "shape", None) == ()
    if is_one_number:
        return _at_one_eta(checked_eta(eta, LARGEST_ETA))
    etas = checked_etas(eta)
    tabulated = vacuum_line().magnetization(etas.ravel())
    # At η = 0, E8 gives ⟨σ⟩ exactly, and scaling gives χ = ⟨σ⟩/15.
    exact = Magnetization(e8.magnetization(), 0, e8.magnetization() / 15, 0)
    columns = [
        np.where(etas == 0, at_zero, column.reshape(etas.shape))
        for at_zero, column in zip(exact, tabulated, strict=True)
    ]
    return Magnetization(*columns)


@lru_cache(maxsize=1024)
def _at_one_eta(eta: float) -> Magnetization:
    """Return ⟨σ⟩ and χ with their bars, as plain numbers."""
    return Magnetization(*(column.item() for column in magnetization([eta])))
