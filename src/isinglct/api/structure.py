"""This module hands out the structure factor in the caller's units, as a DataFrame."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from isinglct.api.continuum import methods
from isinglct.api.spectrum import frame
from isinglct.api.units import DIMENSIONS, Couplings, checked_points, mass_unit
from isinglct.arrays import Floats
from isinglct.continuum.broadening import Instrument, warn_of_reach
from isinglct.continuum.verified import DEFAULT_DELTA_MAX, checked_continuum_delta_max
from isinglct.continuum.weights import SpectralWeights
from isinglct.errors import InputError
from isinglct.limits import LARGEST_ETA, OPERATORS, SHAPES, at_least, checked_choice, real_array
from isinglct.progress import progress

_MOST_ROWS = 20_000_000
# Between these sizes, no square of an input overflows or vanishes.
_SMALLEST_INPUT = 1e-100
_LARGEST_INPUT = 1e100


def structure_factor(
    q: ArrayLike,
    omega: ArrayLike,
    eta: ArrayLike | None = None,
    *,
    resolution: float,
    m: ArrayLike | None = None,
    h: ArrayLike | None = None,
    operator: str = "sigma",
    shape: str = "gaussian",
    velocity: float = 1.0,
    delta_max: int = DEFAULT_DELTA_MAX,
) -> pd.DataFrame:
    """Return S(q, ω) = ∫dx dt exp(iωt − iqx) ⟨O(x, t) O(0, 0)⟩, connected, as an instrument sees it.

    A particle of mass M gives a peak at ω = √(M² + v²q²), and pairs give a continuum. A new η takes one to
    five seconds, and is kept for later calls. Beyond the energy that our methods reach, the values are NaN,
    and a warning says how far you may go.

    Args:
        q: The momenta, one or several. They are in the unit of ω, unless you give a velocity.
        omega: The energies, one or several, in the unit of m or of h^(8/15). Each is used at every q.
        eta: m/h^(8/15), on either side of Tc. Everything is then in units h = 1.
        resolution: The instrument's full width at half height, in the unit of ω.
        m: The fermion mass, in the unit of ω.
        h: The magnetic field, in that unit to the power 15/8.
        operator: "sigma" for the spin, "epsilon" for the energy, or "theta".
        shape: That of the resolution, "gaussian" or "lorentzian".
        velocity: v, in the unit of ω over that of q. Lengths are then in the unit 1/q.
        delta_max: The largest truncation that is used, from 44 to 60.

    Returns:
        One row for each q and ω, with the columns `q`, `omega`, `s` and `s_error`. If you gave a list of
        couplings, each has its own rows, and they follow as further columns.

    Raises:
        InputError: If an argument is outside its range, if there would be over 20 million rows, or unless
            either η or both m and h are given.
        ConvergenceError: If the method that serves some η does not converge.

    Warns:
        AccuracyWarning: If some ω is beyond the reach.

    >>> isinglct.structure_factor(q=[0, 1], omega=5.2, eta=-0.5, resolution=0.5)[["q", "omega", "s"]].round(2)
         q  omega     s
    0  0.0    5.2  1.07
    1  1.0    5.2  1.18
    """
    points = checked_points(eta, m, h, LARGEST_ETA)
    delta_max = checked_continuum_delta_max(delta_max)
    instrument = checked_instrument(q, omega, resolution, operator, shape, velocity, len(points))
    columns = ["q", "omega", "s", "s_error", *_coupling_columns(eta, m, h)]
    rows = structure_rows(points, instrument, delta_max)
    return frame(rows, " ".join(columns))[columns]


def _coupling_columns(eta: Any, m: Any, h: Any) -> list[str]:
    """Return the names of the columns that tell the points apart. There are none unless a list was given."""
    if all(np.ndim(coupling) == 0 for coupling in (eta, m, h)):
        return []
    if eta is None:
        return ["eta", "m", "h"]
    return ["eta"]


def checked_instrument(
    q: ArrayLike,
    omega: ArrayLike,
    resolution: float,
    operator: str,
    shape: str,
    velocity: float,
    points: int = 1,
) -> Instrument:
    """Return the instrument that a user's arguments describe, or raise InputError if one is bad.

    `points` is the number of couplings at which it will be used, which counts towards the limit on rows.
    """
    momenta = _checked_finite("q", q)
    energies = _checked_finite("omega", omega)
    rows = points * momenta.size * energies.size
    if rows > _MOST_ROWS:
        raise InputError(f"every omega is used at every q, which makes {rows:,} rows: give each only once")
    return Instrument(
        momenta=momenta,
        energies=energies,
        resolution=at_least("resolution", resolution, _SMALLEST_INPUT),
        shape=checked_choice("shape", shape, SHAPES),
        operator=checked_choice("operator", operator, OPERATORS),
        velocity=at_least("velocity", velocity, _SMALLEST_INPUT),
    )


def structure_rows(points: list[Couplings], instrument: Instrument, delta_max: int) -> list[dict[str, Any]]:
    """Return the columns of `structure_factor` for each point, in its units. It warns if ω is too high."""
    dimension = DIMENSIONS[f"rho_{instrument.operator}"]
    groups = []
    exceeded_reaches = {}
    for point in progress(points, "structure factors"):
        weights = _kept_weights(point.eta, delta_max)
        unit = mass_unit(point.h or 1.0)
        seen = instrument.structure_factor(weights, unit).times(unit**dimension)
        groups.append(instrument.columns(seen) | point._asdict())
        if np.isnan(seen.value).any():
            exceeded_reaches[point.eta] = unit * weights.reach
    warn_of_reach(exceeded_reaches)
    return groups


@lru_cache(maxsize=16)
def _kept_weights(eta: float, delta_max: int) -> SpectralWeights:
    return methods(delta_max).spectral_weights(eta)


def _checked_finite(name: str, values: ArrayLike) -> Floats:
    """Return the values as a flat array, or raise InputError if one is not a finite real number."""
    array = real_array(name, values, "[0, 0.5]").ravel()
    if not np.all(abs(array) < _LARGEST_INPUT):
        raise InputError(f"{name} must be finite: leave out the values that are not")
    return array
