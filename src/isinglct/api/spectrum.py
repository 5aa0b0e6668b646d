"""This module gives the stable levels at Δmax = ∞ on a grid, as a DataFrame."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from isinglct import limits
from isinglct.api.units import Couplings, checked_points, in_callers_units
from isinglct.extrapolation.converged import COLUMNS
from isinglct.progress import progress
from isinglct.threads import ONE_AT_A_TIME
from isinglct.whole_line import table

if TYPE_CHECKING:
    from isinglct.api.hamiltonian import Hamiltonian


def spectrum(
    eta: ArrayLike | None = None,
    *,
    m: ArrayLike | None = None,
    h: ArrayLike | None = None,
    delta_max: int | None = None,
) -> pd.DataFrame:
    """Return the stable levels at Δmax = ∞ with their error bars, at each η or at each m and h.

    The answer comes at once, from a table of our own results that ships with the package.

    Args:
        eta: One value of m/h^(8/15) or several. Negative values are in the low-temperature phase.
            The results are then in units h = 1.
        m: The fermion mass, one value or several, in any unit of mass.
        h: The magnetic field, in that unit to the power 15/8. The results are then in the same unit.
            The amplitudes of σ take the sign of h.
        delta_max: If given, the lightcone is computed afresh, and extrapolated from this truncation. That
            needs at least 28, and η ≤ 1. The matrices take some seconds, and are kept for later calls.

    Returns:
        One row for each point and level, with the columns of converged.csv. If you gave m and h, they follow
        as two more columns.

    Raises:
        IsingError: If both η and m are given, if h is 0, or if η or Δmax is out of range.

    >>> isinglct.spectrum([-0.5, 3]).query("level == 1")[["eta", "phase", "mass", "method"]].round(4)
       eta phase    mass      method
    0 -0.5  T<Tc  5.0968   lightcone
    3  3.0  T>Tc  3.4622  equal_time
    >>> isinglct.spectrum(m=-1, h=0.1, delta_max=36).mass[:2].round(4).tolist()
    [2.9351, 3.5955]
    """
    points = checked_points(eta, m, h, highest_eta(delta_max))
    if not points:
        return frame([], COLUMNS, has_units=eta is None)
    if delta_max is None:
        return pd.DataFrame(tabulated(points), copy=False)
    delta_max = limits.checked_delta_max(delta_max)
    limits.check_converged_fits(delta_max)
    groups = []
    for point in progress(points, "spectrum"):
        # Threads would otherwise each build and prepare the same matrices.
        with ONE_AT_A_TIME:
            groups.append(point.converted(built(delta_max).converged(point.eta).columns()))
    return frame(groups, COLUMNS, has_units=eta is None)


def frame(groups: Iterable[dict[str, Any]], columns: str, has_units: bool = False) -> pd.DataFrame:
    """Return groups of rows as one DataFrame. With no group it is empty, and has these `columns`."""
    frames = [pd.DataFrame(group) for group in groups]
    if frames:
        return pd.concat(frames, ignore_index=True)
    couplings = ["m", "h"] if has_units else []
    return pd.DataFrame(columns=[*columns.split(), *couplings])


def highest_eta(delta_max: object) -> float:
    """Return the largest η that the table serves, or that a fresh calculation does if a Δmax is given."""
    return limits.LARGEST_ETA if delta_max is None else limits.HIGHEST_LIGHTCONE_ETA


def tabulated(points: list[Couplings], count: int | None = None) -> dict[str, Any]:
    """Return the columns of `spectrum` from the shipped table, for at most `count` levels at each point."""
    columns = table.columns(np.array([point.eta for point in points]), count)
    of_rows = columns.pop("point")
    if points[0].h is None:
        return columns
    _, m, h = np.array(points)[of_rows].T
    return in_callers_units(columns, m, h)


@lru_cache(maxsize=1)
def built(delta_max: int) -> Hamiltonian:
    """Return the Hamiltonian at this Δmax. The last one that was built is kept."""
    # The table needs none of what this imports.
    from isinglct.api.hamiltonian import Hamiltonian

    return Hamiltonian.build(delta_max)
