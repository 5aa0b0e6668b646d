"""The lowest eight levels on the whole line of η, from the shipped table."""

from collections.abc import Iterator, Mapping

import numpy as np

from isinglct.arrays import Floats
from isinglct.pipeline.tables import Rows
from isinglct.whole_line import table

_LEVELS, _WIDEST_ETA, _POINTS = 8, 100.0, 401


def thresholds() -> Rows:
    """Where each level from the second on has the mass 2·m1. It is stable at every lower η."""
    etas, errors = _thresholds()
    masses, shifted = (2 * table.masses(at, 1)[0] for at in (etas, etas + errors))
    columns = {"eta": etas, "eta_error": errors, "mass": masses, "mass_error": abs(shifted - masses)}
    return {"level": np.arange(2, _LEVELS + 1), **columns}


def masses_on_the_line() -> Rows:
    """Evenly in asinh η, and just short of each threshold."""
    even = np.sinh(np.arcsinh(_WIDEST_ETA) * np.linspace(-1, 1, _POINTS))
    return table.columns(np.union1d(even, _thresholds()[0] - 1e-6).round(7)[::-1], _LEVELS)


def differences(method: str, points: Mapping[float, Rows]) -> Iterator[Rows]:
    """Fresh masses, with the table's as their reference."""
    for eta, point in points.items():
        tabulated = table.point(eta).mass
        count = min(len(point["mass"]), len(tabulated.value), _LEVELS)
        fresh = {name: point[name][:count] for name in ("mass", "mass_error")}
        reference = tabulated.at(slice(count)).named("reference")
        yield {"method": method, "eta": eta, "level": np.arange(1, count + 1), **fresh, **reference}


def _thresholds() -> Floats:
    return np.transpose([(level.threshold, level.threshold_error) for level in table.levels()[1:_LEVELS]])
