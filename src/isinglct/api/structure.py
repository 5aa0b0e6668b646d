"""The structure factor in the caller's units, as a DataFrame."""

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
from isinglct.continuum.weights import Created
from isinglct.errors import InputError
from isinglct.limits import LARGEST_ETA, OPERATORS, SHAPES, at_least, checked_choice, real_array
from isinglct.progress import progress

_MOST_ROWS = 20_000_000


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
    """S(q, ω) = ∫dx dt exp(iωt − iqx) ⟨O(x, t) O(0, 0)⟩, connected, as an instrument sees it.

    A particle of mass M gives a peak at ω = √(M² + v²q²), and pairs give a continuum. A new η takes one to
    five seconds, and is kept for later calls. Beyond the energy that our methods reach, the values are NaN,
    and a warning says how far you may go.

    Args:
        q: The momenta, one or several.
        omega: The energies, one or several. Each is used at every q.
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

    >>> isinglct.structure_factor(q=[0, 1], omega=5.2, eta=-0.5, resolution=0.5)[["q", "omega", "s"]].round(2)
         q  omega     s
    0  0.0    5.2  1.07
    1  1.0    5.2  1.18
    """
    points, delta_max = checked_points(eta, m, h, LARGEST_ETA), checked_continuum_delta_max(delta_max)
    instrument = checked_instrument(q, omega, resolution, operator, shape, velocity, len(points))
    labels = ["eta"] + ["m", "h"] * (eta is None) if any(map(np.ndim, (eta, m, h))) else []  # type: ignore[arg-type]
    columns = ["q", "omega", "s", "s_error", *labels]
    return frame(structure_rows(points, instrument, delta_max), " ".join(columns))[columns]


def checked_instrument(
    q: ArrayLike,
    omega: ArrayLike,
    resolution: float,
    operator: str,
    shape: str,
    velocity: float,
    points: int = 1,
) -> Instrument:
    momenta, energies = _finite("q", q), _finite("omega", omega)
    if (rows := points * momenta.size * energies.size) > _MOST_ROWS:
        raise InputError(f"every omega is used at every q, which makes {rows:,} rows: give each only once")
    return Instrument(
        momenta,
        energies,
        at_least("resolution", resolution, 1e-100),
        checked_choice("shape", shape, SHAPES),
        checked_choice("operator", operator, OPERATORS),
        at_least("velocity", velocity, 1e-100),
    )


def structure_rows(points: list[Couplings], instrument: Instrument, delta_max: int) -> list[dict[str, Any]]:
    groups, reaches = [], {}
    for point in progress(points, "structure factors"):
        spectrum, unit = _created(point.eta, delta_max), mass_unit(point.h or 1.0)
        seen = instrument.seeing(spectrum, unit).times(unit ** DIMENSIONS[f"rho_{instrument.operator}"])
        groups.append(instrument.columns(seen) | point._asdict())
        if np.isnan(seen.value).any():
            reaches[point.eta] = unit * spectrum.reach
    warn_of_reach(reaches)
    return groups


@lru_cache(maxsize=16)
def _created(eta: float, delta_max: int) -> Created:
    return methods(delta_max).created(eta)


def _finite(name: str, values: ArrayLike) -> Floats:
    if not np.all(abs(array := real_array(name, values, "[0, 0.5]").ravel()) < 1e100):
        raise InputError(f"{name} must be finite: leave out the values that are not")
    return array
