"""This module hands out the thermodynamics of the vacuum, and the levels on a circle, as DataFrames."""

from __future__ import annotations

from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from isinglct.api.spectrum import frame
from isinglct.api.units import Couplings, checked_points, in_callers_units, mass_unit
from isinglct.errors import InputError
from isinglct.limits import LARGEST_ETA, real_array
from isinglct.progress import progress
from isinglct.volume import circle_limit, circle_ranges
from isinglct.volume.thermodynamics import COLUMNS, thermodynamic_columns

# These are the mass dimensions of the columns.
_OF_VACUUM = {
    "free_energy": 2,
    "sigma_vev": 1 / 8,
    "epsilon_vev": 1,
    "susceptibility": -7 / 4,
    "correlation_length": -1,
}
_OF_CIRCLE = {"energy": 1, "gap": 1, "magnetization": 1 / 8, "weight": -3 / 4}
_NO_FIELD_IN_VACUUM = (
    "eta is infinite and, below Tc, <sigma> has two values: give a small field. "
    "At h = 0 the free energy is m^2 ln(m^2)/(8 pi)"
)
_NO_FIELD_ON_CIRCLE = "eta is infinite and the levels are those of a free fermion: give a small field"


def thermodynamics(
    eta: ArrayLike | None = None, *, m: ArrayLike | None = None, h: ArrayLike | None = None
) -> pd.DataFrame:
    """Return the free energy and its derivatives with their error bars, at each η or at each m and h.

    The free energy of a unit area is F = (m²/8π) ln m² + |h|^(16/15) Φ(η). It is also the vacuum's energy in
    a unit of length. The m in the logarithm is a number in your unit of mass. Another unit adds a multiple of
    m² to F, one of m to ⟨ε⟩, and a constant to the specific heat. The answer comes at once, from the shipped
    table.

    Args:
        eta: One value of m/h^(8/15) or several. Negative values are in the low-temperature phase.
            The results are then in units h = 1.
        m: The fermion mass, one value or several, in any unit of mass.
        h: The magnetic field, in that unit to the power 15/8. The results are then in the same unit.

    Returns:
        One row for each point, with the columns of thermodynamics.csv. They are `free_energy`,
        `sigma_vev` = −∂F/∂h, `epsilon_vev` = −2π ∂F/∂m, `susceptibility` = −∂²F/∂h², `specific_heat` =
        −∂²F/∂m² and `correlation_length` = 1/m1, each with its `_error`. If you gave m and h, they follow as
        two more columns.

    Raises:
        IsingError: If both η and m are given, if h is 0, or if η lies beyond ±1e6.

    >>> isinglct.thermodynamics([-2, 0])[["eta", "free_energy", "specific_heat"]].round(5)
       eta  free_energy  specific_heat
    0 -2.0     -1.27242       -0.37894
    1  0.0     -1.19773       -0.22177
    """
    points = checked_points(eta, m, h, LARGEST_ETA, _NO_FIELD_IN_VACUUM)
    if not points:
        return frame([], COLUMNS, has_units=eta is None)
    columns = thermodynamic_columns(np.array([point.eta for point in points]))
    if eta is not None:
        return pd.DataFrame(columns)
    _, masses, fields = np.array(points).T
    columns = in_callers_units(columns, masses, fields, _OF_VACUUM)
    logarithm = _change_of_logarithm(fields)
    columns["free_energy"] = columns["free_energy"] + masses**2 * logarithm
    columns["epsilon_vev"] = columns["epsilon_vev"] - 4 * np.pi * masses * logarithm
    columns["specific_heat"] = columns["specific_heat"] - 2 * logarithm
    columns["sigma_vev"] = columns["sigma_vev"] * np.sign(fields)
    return pd.DataFrame(columns)


def finite_volume(
    eta: ArrayLike | None = None,
    length: ArrayLike | None = None,
    momentum: ArrayLike = 0,
    levels: int = 6,
    *,
    m: ArrayLike | None = None,
    h: ArrayLike | None = None,
) -> pd.DataFrame:
    """Return the lowest levels on a circle with periodic spins, extrapolated in the cutoff, with error bars.

    Each circle is solved at equal time, which takes a second or two (docs/chains.md).

    Args:
        eta: One value of m/h^(8/15) or several. The length and the results are then in units h = 1.
        length: The length of the circle, or several, each of which is used at every point. In units h = 1 it
            may reach 12, or 52.8/|η| if that is less.
        momentum: The total momentum in units of 2π/length: one whole number or several, from −8 to 8.
        levels: The number of levels at each momentum, at most 20.
        m: The fermion mass, in any unit of mass. Give m and h in place of η, and the length in its inverse.
        h: The magnetic field, in that unit to the power 15/8. The results are then in the same unit.

    Returns:
        One row for each point, length, momentum and level, with the columns of finite_volume.csv. The ground
        state is `level` 0, so the levels of any other momentum count from 1. `parity` is ±1 under reflection,
        or 0 for a moving level. `energy` over the length tends to the free energy of `thermodynamics`, and
        `gap` is the energy above the ground state. `magnetization` is ⟨σ⟩ in the level, whose sign is
        opposite to h in the false vacuum. `weight` is length · |⟨level|σ|0⟩|², which is the peak's ∫S dω/2π.
        If you gave m and h, they follow as two more columns.

    Raises:
        IsingError: If h is 0, or if η, a length, a momentum or `levels` is outside its range.

    >>> isinglct.finite_volume(-1, length=1.5, levels=3)[["level", "gap", "magnetization"]].round(3)
       level    gap  magnetization
    0      0  0.000          1.413
    1      1  4.068         -1.234
    2      2  6.527          0.128
    """
    if length is None:
        raise InputError("give the length of the circle, such as length=4")
    points = checked_points(eta, m, h, LARGEST_ETA, _NO_FIELD_ON_CIRCLE)
    lengths = real_array("length", length, "4").ravel().tolist()
    momenta = circle_ranges.checked_momenta(momentum)
    count = circle_ranges.checked_level_count(levels)
    # All input is checked before any circle is solved.
    for point, each in product(points, lengths):
        circle_ranges.check_length(point.eta, each, _unit_of(point))
    circles = progress(list(product(points, lengths, momenta)), "circles")
    groups = (circle_rows(*circle, count) for circle in circles)
    return frame(groups, circle_limit.COLUMNS, has_units=eta is None)


def circle_rows(point: Couplings, length: float, momentum: int, count: int) -> dict[str, Any]:
    """Return the columns of `finite_volume` for one checked circle, in the units of its point."""
    columns = circle_limit.circle_columns(point.eta, length * _unit_of(point), momentum, count)
    if point.m is None or point.h is None:
        return columns
    columns = in_callers_units(columns, point.m, point.h, _OF_CIRCLE)
    columns["length"] = length
    columns["energy"] = columns["energy"] + length * point.m**2 * _change_of_logarithm(point.h)
    columns["magnetization"] = columns["magnetization"] * np.sign(point.h)
    return columns


def _unit_of(point: Couplings) -> float:
    """Return the mass that is 1 in units h = 1."""
    return 1.0 if point.h is None else mass_unit(point.h)


def _change_of_logarithm(h: Any) -> Any:
    """Return (ln m² − ln η²)/8π. The caller's unit adds m² times this to the free energy."""
    return np.log(mass_unit(h)) / (4 * np.pi)
