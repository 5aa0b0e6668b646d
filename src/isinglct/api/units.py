"""This module turns the caller's m and h into η, and results in units h = 1 into the caller's units."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from isinglct.arrays import Numbers
from isinglct.errors import InputError
from isinglct.limits import checked_eta, eta_array, real_array

# The mass dimension of each column. A density is an amplitude squared over μ², and Θ has the dimension 2.
DIMENSIONS = {
    "time_delay": -1,
    "mass": 1,
    "width": 1,
    "mu": 1,
    "epsilon": 1,
    "sigma": 1 / 8,
    "rho_theta": 2,
    "rho_sigma": -7 / 4,
    "rho_epsilon": 0,
}
_NO_BOUND_STATE = "the theory is a free fermion of mass |m| and has no bound state: give a field"


class Couplings(NamedTuple):
    """One point of the theory has these couplings. `m` and `h` are None where the caller gave η."""

    eta: float
    m: float | None = None
    h: float | None = None

    def converted(self, columns: dict[str, Any]) -> dict[str, Any]:
        """Return columns in units h = 1 in this point's units, with its m and h if it has them."""
        return columns if self.h is None else in_callers_units(columns, self.m, self.h)


def in_callers_units(
    columns: dict[str, Any], m: Numbers, h: Numbers, dimensions: Mapping[str, float] = DIMENSIONS
) -> dict[str, Any]:
    """Return columns in units h = 1 in the units of m and h, with those two as further columns.

    An error scales as its value does, and an amplitude of σ takes the sign of h.
    """
    scaled = dict(columns)
    for name, values in columns.items():
        dimension = dimensions.get(name.removesuffix("_error"))
        if dimension:
            scaled[name] = values * mass_unit(h) ** dimension
        if name == "sigma":
            scaled[name] = scaled[name] * np.sign(h)
    return scaled | {"m": m, "h": h}


def mass_unit(h: Numbers) -> Numbers:
    """Return |h|^(8/15), the mass that is 1 in units h = 1."""
    return abs(h) ** (8 / 15)


def field_of(unit: Numbers) -> Numbers:
    """Return the field h > 0 whose `mass_unit` this is."""
    return unit ** (15 / 8)


def checked_points(
    eta: Any, m: Any, h: Any, highest: float, without_field: str = _NO_BOUND_STATE
) -> list[Couplings]:
    """Return the points that the caller gave, as η or as m and h, if each η is at most `highest`.

    `without_field` gives the reason why h = 0 is refused, and the fix.
    """
    if (m is None) != (h is None) or (eta is None) == (m is None):
        raise InputError("give either eta, or both m and h")
    if eta is not None:
        return [Couplings(checked_eta(value, highest)) for value in eta_array(eta).ravel().tolist()]
    m, h = aligned(m=m, h=h)
    masses = real_array("m", m, "-1")
    fields = real_array("h", h, "0.1")
    try:
        pairs = np.broadcast(masses, fields)
    except ValueError:
        fix = "give as many of each, or one"
        raise InputError(f"m has {masses.size} values and h has {fields.size}: {fix}") from None
    if np.any(fields == 0):
        raise InputError(f"h is 0, where {without_field}")
    return [_point(float(mass), float(field), highest) for mass, field in pairs]


def aligned(**named: Any) -> list[Any]:
    """Return the values, with each pandas Series in the order of the first. Series pair by their labels."""
    series = [name for name, values in named.items() if _is_series(values)]
    for name in series[1:]:
        ours = named[series[0]].index
        theirs = named[name].index
        if ours.equals(theirs):
            continue
        if not (ours.is_unique and theirs.is_unique and set(ours) == set(theirs)):
            fix = "give them one index, or use .to_numpy()"
            raise InputError(f"{series[0]} and {name} have different labels: {fix}")
        named[name] = named[name].reindex(ours)
    return list(named.values())


def _is_series(values: Any) -> bool:
    return hasattr(values, "reindex_like") and hasattr(values, "index")


def _point(m: float, h: float, highest: float) -> Couplings:
    if not np.isfinite([m, h]).all():
        raise InputError(f"m and h must be finite, not {m:g} and {h:g}: leave out this point")
    try:
        return Couplings(checked_eta(m / mass_unit(h), highest, f"m = {-m:g}"), m, h)
    except InputError as error:
        raise InputError(f"for m = {m:g} and h = {h:g}, {error}") from None
