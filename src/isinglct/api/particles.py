"""This module hands out the form factors at Δmax = ∞, and the size and couplings of the lightest particle."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

import pandas as pd
from numpy.typing import ArrayLike

from isinglct.api import spectrum as spectrum_api
from isinglct.api.units import Couplings, checked_points
from isinglct.errors import InputError
from isinglct.limits import LARGEST_ETA, real_array
from isinglct.particles import ranges, rows
from isinglct.particles.lightcone_limit import LightconeFormFactors
from isinglct.progress import progress
from isinglct.threads import ONE_AT_A_TIME

_KEPT_POINTS = 32


def form_factor(
    eta: ArrayLike | None = None,
    s: ArrayLike | None = None,
    levels: tuple[int, int] = (1, 1),
    *,
    m: ArrayLike | None = None,
    h: ArrayLike | None = None,
) -> pd.DataFrame:
    """Return the form factor −⟨a|Θ|b⟩/(2π m1²) between two stable levels at Δmax = ∞, with error bars.

    Up to η = 0.5 it is `State.form_factor`, extrapolated from Δmax ≤ 48. The first call then builds the
    matrices, which takes some seconds. Above that η it comes from equal time, for the lightest level alone.

    Args:
        eta: One value of m/h^(8/15) or several, from −5 upwards.
        s: The momentum transfers (p_a − p_b)² in units of m1², one or several. Each is used at every point.
            They may run from 0 down to −20, or to −5 above η = 0.5.
        levels: The levels a and b, counted from 1.
        m: The fermion mass, in any unit of mass. Give m and h in place of η.
        h: The magnetic field, in that unit to the power 15/8. The form factor has no unit.

    Returns:
        One row for each point and s, with the columns of converged_form_factors.csv. A `flag` other than "ok"
        urges caution. If you gave m and h, they follow as two more columns.

    Raises:
        IsingError: If η or s is outside the range that was verified, or if a level is not stable.

    Warns:
        AccuracyWarning: For a level above the fourth, and for levels 3 and 4 below s = −5, whose bars
            may fail.

    >>> isinglct.form_factor(0, s=[-0.3, -1])[["s", "form_factor"]].round(6)
         s  form_factor
    0 -0.3     0.697785
    1 -1.0     0.369124
    """
    if s is None:
        raise InputError("give the momentum transfers s, such as s=[-1, -0.5]")
    points = _checked_points(eta, m, h)
    a, b = _checked_pair(levels)
    # All input is checked before any point is solved.
    transfers = [ranges.checked_transfers(s, point.eta) for point in points]
    for point in points:
        rows.check_levels(point.eta, a, b)
    groups = []
    for index, point in enumerate(progress(points, "form factors")):
        solved = _solved(point.eta, max(a, b))
        groups.append(point.converted(rows.form_factor_rows(solved, point.eta, a, b, transfers[index])))
    rows.warn_if_unverified(groups)
    return spectrum_api.frame(groups, rows.FORM_FACTOR_COLUMNS, has_units=eta is None)


def lightest_particle(
    eta: ArrayLike | None = None, *, m: ArrayLike | None = None, h: ArrayLike | None = None
) -> pd.DataFrame:
    """Return the size of the lightest particle and its cubic couplings, with error bars.

    `slope` is dF_11/ds at s = 0, in units of 1/m1². `g111` and `g112` couple two lightest particles to the
    levels 1 and 2, in units of m1²: the amplitude of their scattering has the pole −g²/(s − m²). The methods
    and the cost are those of `form_factor`.

    Args:
        eta: One value of m/h^(8/15) or several, from −5 upwards.
        m: The fermion mass, in any unit of mass. Give m and h in place of η.
        h: The magnetic field, in that unit to the power 15/8.

    Returns:
        One row for each point, with the columns of lightest_particle.csv. Where level 2 does not exist, or a
        coupling cannot be fixed, that coupling is NaN and the `flag` says why.

    Raises:
        IsingError: If η is below the range that was verified.

    >>> isinglct.lightest_particle(0)[["slope", "g111"]].round(2)
       slope   g111
    0   1.34  19.04
    """
    groups = []
    for point in progress(_checked_points(eta, m, h), "lightest particles"):
        row = point.converted(rows.particle_row(_solved(point.eta, 1), point.eta))
        groups.append({name: [value] for name, value in row.items()})
    return spectrum_api.frame(groups, rows.PARTICLE_COLUMNS, has_units=eta is None)


def _checked_points(eta: Any, m: Any, h: Any) -> list[Couplings]:
    points = checked_points(eta, m, h, LARGEST_ETA)
    for point in points:
        ranges.checked_particle_eta(point.eta)
    return points


def _checked_pair(levels: Any) -> tuple[int, int]:
    pair = real_array("levels", levels, "(1, 2)")
    if pair.shape != (2,) or not all(level >= 1 and level.is_integer() for level in pair.tolist()):
        raise InputError(
            f"levels must be two whole numbers that count from 1, such as (1, 2), not {levels!r}"
        )
    return int(pair[0]), int(pair[1])


@lru_cache(maxsize=_KEPT_POINTS)
def _solved(eta: float, count: int) -> rows.FormFactors:
    """Return the form factors among the lowest `count` levels, from the method that serves this η."""
    if ranges.method_at(eta) == "equal_time":
        return rows.EqualTimeFormFactor.solve(eta)
    with ONE_AT_A_TIME:
        hamiltonian = spectrum_api.built(ranges.DELTA_MAX)
        return LightconeFormFactors(hamiltonian, hamiltonian.stress, eta, count)
