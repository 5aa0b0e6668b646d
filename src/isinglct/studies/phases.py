"""This module tabulates the lowest eight levels on the whole line of η, from the shipped table."""

from collections.abc import Iterator, Mapping

import numpy as np

from isinglct.numerics.estimate import Estimate
from isinglct.pipeline.tables import Rows
from isinglct.whole_line import table

_LEVELS = 8
_WIDEST_ETA = 100.0
_POINTS = 401


def thresholds() -> Rows:
    """Return rows of the η and the mass at which each level from the second on reaches 2·m1.

    A level is stable at every lower η.
    """
    etas = _threshold_etas()
    masses = 2 * table.masses(etas.value, 1)[0]
    shifted_masses = 2 * table.masses(etas.value + etas.error, 1)[0]
    mass = Estimate(masses, abs(shifted_masses - masses))
    return {"level": np.arange(2, _LEVELS + 1), **etas.named("eta"), **mass.named("mass")}


def masses_on_the_line() -> Rows:
    """Return rows of the stable levels, at η evenly spaced in asinh η and just short of each threshold."""
    even = np.sinh(np.arcsinh(_WIDEST_ETA) * np.linspace(-1, 1, _POINTS))
    before_thresholds = _threshold_etas().value - 1e-6
    etas = np.union1d(even, before_thresholds).round(7)
    return table.columns(etas[::-1], _LEVELS)


def differences(method: str, points: Mapping[float, Rows]) -> Iterator[Rows]:
    """Yield rows of one method's fresh masses at each η, with the shipped table's as their reference."""
    for eta, point in points.items():
        tabulated = table.point(eta).mass
        count = min(len(point["mass"]), len(tabulated.value), _LEVELS)
        fresh = {name: point[name][:count] for name in ("mass", "mass_error")}
        reference = tabulated.at(slice(count)).named("reference")
        yield {"method": method, "eta": eta, "level": np.arange(1, count + 1), **fresh, **reference}


def _threshold_etas() -> Estimate:
    """Return the η at which each level from the second on leaves the spectrum, with its bar."""
    levels = table.levels()[1:_LEVELS]
    return Estimate.joined(Estimate(level.threshold, level.threshold_error) for level in levels)
