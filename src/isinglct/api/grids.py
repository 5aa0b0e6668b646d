"""The converged spectrum on a grid, as a DataFrame."""

import threading
from functools import lru_cache

import pandas as pd
from numpy.typing import ArrayLike

from isinglct.api.hamiltonian import Hamiltonian
from isinglct.api.units import checked_points
from isinglct.extrapolation.converged import COLUMNS
from isinglct.limits import (
    DEFAULT_CONVERGED_DELTA_MAX,
    HIGHEST_LIGHTCONE_ETA,
    check_converged_fits,
    checked_delta_max,
)
from isinglct.progress import progress


def spectrum(
    eta: ArrayLike | None = None,
    *,
    m: ArrayLike | None = None,
    h: ArrayLike | None = None,
    delta_max: int = DEFAULT_CONVERGED_DELTA_MAX,
) -> pd.DataFrame:
    """The stable levels at Δmax = ∞ with their error bars, at each η or at each m and h.

    The first call builds the matrices, which takes some seconds. They are kept for later calls.

    Args:
        eta: One value of m/h^(8/15) or several, up to 1. Negative values are in the low-temperature phase.
            The results are then in units h = 1.
        m: The fermion mass, one value or several, in any unit of mass.
        h: The magnetic field, in that unit to the power 15/8. The results are then in the same unit.
            The amplitudes of σ take the sign of h.
        delta_max: The largest truncation from which to extrapolate, at least 28.

    Returns:
        One row for each point and level, with the columns of converged.csv. If you gave m and h, they follow
        as two more columns.

    >>> isinglct.spectrum([-0.5, 0.5], delta_max=36).query("level == 1")[["eta", "phase", "mass"]].round(4)
       eta phase    mass
    0 -0.5  T<Tc  5.0968
    3  0.5  T>Tc  3.8142
    >>> isinglct.spectrum(m=-1, h=0.1, delta_max=36).mass[:2].round(4).tolist()
    [2.9351, 3.5955]
    """
    points, delta_max = checked_points(eta, m, h, HIGHEST_LIGHTCONE_ETA), checked_delta_max(delta_max)
    check_converged_fits(delta_max)
    with _ONE_AT_A_TIME:
        frames = [
            pd.DataFrame(point.converted(_built(delta_max).converged(point.eta).columns()))
            for point in progress(points, "spectrum")
        ]
    return pd.concat(frames, ignore_index=True) if frames else pd.DataFrame(columns=COLUMNS.split())


_built = lru_cache(maxsize=1)(Hamiltonian.build)
# Threads would otherwise each build and prepare the same matrices.
_ONE_AT_A_TIME = threading.Lock()
