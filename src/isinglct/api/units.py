"""From the caller's m and h to η, and from units h = 1 back to theirs."""

from itertools import product
from typing import Any, NamedTuple

import numpy as np

from isinglct.errors import InputError
from isinglct.limits import checked_eta, eta_array, real_array


class Couplings(NamedTuple):
    """`m` and `h` are None where the caller gave η."""

    eta: float
    m: float | None = None
    h: float | None = None

    @property
    def mass_unit(self) -> float:
        return abs(self.h or 1.0) ** (8 / 15)

    def converted(self, columns: dict[str, Any]) -> dict[str, Any]:
        return columns if self.h is None else in_callers_units(columns, self.m, self.h)


def in_callers_units(columns: dict[str, Any], m: Any, h: Any) -> dict[str, Any]:
    """A mass and ε have dimension 1, and σ has dimension 1/8 and the sign of h."""
    unit = abs(h) ** (8 / 15)
    units = dict.fromkeys(("mass", "mass_error", "epsilon", "epsilon_error"), unit)
    units |= {"sigma": np.copysign(unit ** (1 / 8), h), "sigma_error": unit ** (1 / 8)}
    scaled = {name: values * units[name] if name in units else values for name, values in columns.items()}
    return scaled | {"m": m, "h": h}


def checked_points(eta: Any, m: Any, h: Any, highest: float) -> list[Couplings]:
    if (m is None) != (h is None) or (eta is None) == (m is None):
        raise InputError("give either eta, or both m and h")
    if eta is not None:
        return [Couplings(checked_eta(value, highest)) for value in eta_array(eta).ravel().tolist()]
    m, h = aligned(m=m, h=h)
    masses, fields = real_array("m", m, "-1"), real_array("h", h, "0.1")
    try:
        pairs = np.broadcast(masses, fields)
    except ValueError:
        raise InputError(
            f"m has {masses.size} values and h has {fields.size}: give as many of each, or one"
        ) from None
    return [_point(float(mass), float(field), highest) for mass, field in pairs]


def aligned(**named: Any) -> list[Any]:
    """Pandas Series pair by their labels, as they do in any arithmetic. All take the order of the first."""
    labelled = {name: values for name, values in named.items() if _is_series(values)}
    for (first, leading), (name, values) in product(list(labelled.items())[:1], labelled.items()):
        ours, theirs = leading.index, values.index
        if not ours.equals(theirs):
            if not (ours.is_unique and theirs.is_unique and set(ours) == set(theirs)):
                raise InputError(
                    f"{first} and {name} have different labels: give them one index, or use .to_numpy()"
                )
            named[name] = values.reindex(ours)
    return list(named.values())


def _is_series(values: Any) -> bool:
    return hasattr(values, "reindex_like") and hasattr(values, "index")


def _point(m: float, h: float, highest: float) -> Couplings:
    if h == 0:
        raise InputError(
            "h is 0, where the theory is a free fermion of mass |m| and has no bound state: give a field"
        )
    if not np.isfinite([m, h]).all():
        raise InputError(f"m and h must be finite, not {m:g} and {h:g}: leave out this point")
    try:
        return Couplings(checked_eta(m / abs(h) ** (8 / 15), highest, f"m = {-m:g}"), m, h)
    except InputError as error:
        raise InputError(f"for m = {m:g} and h = {h:g}, {error}") from None
