"""This module hands out the structure factor in the caller's units, as a DataFrame."""

from __future__ import annotations

import warnings
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from isinglct.api.spectrum import frame
from isinglct.api.units import DIMENSIONS, Couplings, checked_points, mass_unit
from isinglct.arrays import Floats, Numbers
from isinglct.continuum.instrument import Instrument, warn_of_reach, warn_of_resolution
from isinglct.continuum.shipped.table import shipped_weights
from isinglct.continuum.verified import checked_continuum_delta_max
from isinglct.continuum.weights import SpectralWeights
from isinglct.errors import AccuracyWarning, InputError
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
    resolution: ArrayLike,
    m: ArrayLike | None = None,
    h: ArrayLike | None = None,
    operator: str = "sigma",
    shape: str = "gaussian",
    velocity: float = 1.0,
    delta_max: int | None = None,
    beyond: str = "nan",
) -> pd.DataFrame:
    """Return S(q, ω) = ∫dx dt exp(iωt − iqx) ⟨O(x, t) O(0, 0)⟩, connected, as an instrument sees it.

    A particle of mass M gives a peak at ω = √(M² + v²q²), and pairs give a continuum. The values come at once
    from a table that ships with the package, and are smooth in the couplings, so that they can be fitted to a
    measured curve. The errors at neighbouring ω have common causes: they do not average out.

    Args:
        q: The momenta, one or several. They are in the unit of ω, unless you give a velocity.
        omega: The energies, one or several, in the unit of m or of h^(8/15). Each is used at every q.
        eta: m/h^(8/15), on either side of Tc. Everything is then in units h = 1.
        resolution: The instrument's full width at half height (FWHM), in the unit of ω. It is one number,
            or has one value for each ω.
        m: The fermion mass, in the unit of ω.
        h: The magnetic field, in that unit to the power 15/8.
        operator: "sigma" for the spin, "epsilon" for the energy, or "theta".
        shape: That of the resolution, "gaussian" or "lorentzian".
        velocity: v, in the unit of ω over that of q. Lengths are then in the unit 1/q.
        delta_max: A truncation from 44 to 60, at which to compute afresh. That takes seconds for each η.
        beyond: What to give above the energy that our methods reach. "nan" gives NaN and a warning, and
            "estimate" gives a guess with wide bars.

    Returns:
        One row for each q and ω, with the columns `q`, `omega`, `s` and `s_error`. If you gave a list of
        couplings, each has its own rows, and they follow as further columns.

    Raises:
        IsingError: If an argument is outside its range, if there would be over 20 million rows, or unless
            either η or both m and h are given.
        IsingError: If the method that serves some η does not converge.

    Warns:
        AccuracyWarning: If some ω is beyond the reach, if the resolution is finer than the bars allow, or if
            the energies are so far apart that a peak may fall between them.

    >>> isinglct.structure_factor(q=[0, 1], omega=5.2, eta=-0.5, resolution=0.5)[["q", "omega", "s"]].round(2)
         q  omega     s
    0  0.0    5.2  1.07
    1  1.0    5.2  1.18
    """
    points = checked_points(eta, m, h, LARGEST_ETA)
    if delta_max is not None:
        delta_max = checked_continuum_delta_max(delta_max)
    instrument = checked_instrument(q, omega, resolution, operator, shape, velocity, len(points), beyond)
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
    resolution: ArrayLike,
    operator: str,
    shape: str,
    velocity: float,
    points: int = 1,
    beyond: str = "nan",
) -> Instrument:
    """Return the instrument that a user's arguments describe, or raise InputError if one is bad.

    `points` is the number of couplings at which it will be used, which counts towards the limit on rows.
    """
    momenta = _checked_finite("q", q)
    energies = _checked_finite("omega", omega)
    rows = points * momenta.size * energies.size
    if rows > _MOST_ROWS:
        raise InputError(f"every omega is used at every q, which makes {rows:,} rows: give each only once")
    if _is_mesh(q) and _is_mesh(omega):
        advice = "every omega is used at every q, so a meshgrid is crossed again: give its two axes"
        warnings.warn(advice, AccuracyWarning, stacklevel=3)
    return Instrument(
        momenta=momenta,
        energies=energies,
        resolution=_checked_resolution(resolution, energies.size),
        shape=checked_choice("shape", shape, SHAPES),
        operator=checked_choice("operator", operator, OPERATORS),
        velocity=at_least("velocity", velocity, _SMALLEST_INPUT),
        beyond=checked_choice("beyond", beyond, ("nan", "estimate")),
    )


def structure_rows(
    points: list[Couplings], instrument: Instrument, delta_max: int | None = None
) -> list[dict[str, Any]]:
    """Return the columns of `structure_factor` for each point, in its units, and give its warnings."""
    dimension = DIMENSIONS[f"rho_{instrument.operator}"]
    groups = []
    exceeded_reaches = {}
    finest = {}
    for point in progress(points, "structure factors"):
        weights = _kept_weights(point.eta, delta_max)
        unit = mass_unit(point.h or 1.0)
        seen = instrument.structure_factor(weights, unit).times(unit**dimension)
        groups.append(instrument.columns(seen) | point._asdict())
        finest[point.eta] = instrument.finest_resolution(weights, unit)
        if np.isnan(seen.value).any():
            exceeded_reaches[point.eta] = unit * weights.reach
    warn_of_reach(exceeded_reaches)
    warn_of_resolution(finest)
    instrument.warn_of_gaps()
    return groups


@lru_cache(maxsize=16)
def _kept_weights(eta: float, delta_max: int | None) -> SpectralWeights:
    if delta_max is None:
        return shipped_weights(eta)
    # The table needs none of what this imports.
    from isinglct.api.continuum import methods

    return methods(delta_max).spectral_weights(eta)


def _is_mesh(values: ArrayLike) -> bool:
    return np.squeeze(values).ndim > 1


def _checked_resolution(resolution: Any, count: int) -> Numbers:
    """Return the resolution as one number, or as an array with one for each of so many energies."""
    if callable(resolution):
        raise InputError("resolution cannot be a function: give its value at each omega, as an array")
    if np.ndim(resolution) == 0:
        return at_least("resolution", resolution, _SMALLEST_INPUT)
    widths = _checked_finite("resolution", resolution)
    if len(widths) not in (1, count):
        raise InputError(f"resolution has {len(widths)} values and omega {count}: give one for each, or one")
    at_least("resolution", float(widths.min(initial=1.0)), _SMALLEST_INPUT)
    return widths


def _checked_finite(name: str, values: ArrayLike) -> Floats:
    """Return the values as a flat array, or raise InputError if one is not a finite real number."""
    array = real_array(name, values, "[0, 0.5]").ravel()
    if not np.all(abs(array) < _LARGEST_INPUT):
        raise InputError(f"{name} must be finite: leave out the values that are not")
    return array
