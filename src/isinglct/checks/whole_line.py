"""The shipped table against what this run has computed, and against the free fermion."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from isinglct.arrays import Floats
from isinglct.checks.check import Check, Points, Source, all_within_bars, within_bars
from isinglct.references import free_fermion
from isinglct.vacuum.curve import MagnetizationCurve
from isinglct.vacuum.line_table import critical_offset
from isinglct.vacuum.magnetization import magnetization
from isinglct.whole_line import table
from isinglct.whole_line.level import QUANTITIES
from isinglct.whole_line.nodes import LIGHTCONE_ETAS

_LIGHTCONE = Source("same_method", "this run's lightcone, at a lower truncation than the table's")
_EQUAL_TIME = Source("same_method", "this run's equal time, at a lower cutoff than the table's")
_FREE = Source("exact", "the free fermion")
# At the first η the second term of m1 still shows, and at the second the field has no effect left.
_WEAK_FIELD_ETA, _FREE_ETA = 30.0, 1e6
# The coefficient of that term is published to this last digit.
_LAST_DIGIT = 1e-3


def compare(converged: Points, rest_frame: Points, response: Mapping[str, Floats]) -> Iterator[Check]:
    yield from against_levels("lightcone", converged, _LIGHTCONE)
    yield from against_levels("equal time", rest_frame, _EQUAL_TIME)
    yield from _against_magnetization(response, rest_frame)
    yield from _against_the_free_fermion()


def _tabulated(eta: float) -> dict[str, Any]:
    return table.columns(np.array([eta]), len(table.levels()))


def against_levels(method: str, points: Points, source: Source) -> Iterator[Check]:
    pairs, disputed = [], 0
    for eta, fresh in points.items():
        ours = _tabulated(eta)
        count = min(len(ours["mass"]), len(fresh["mass"]))
        pairs.append((ours, fresh, count))
        # A level that is bound by more than two of its bars must be in the table.
        is_bound = fresh["mass"] + 2 * fresh["mass_error"] < 2 * fresh["mass"][0]
        disputed += np.sum(is_bound[count : len(table.levels())])
        # Above Tc, both methods solve for every level.
        disputed += len(ours["mass"]) - count if eta > 0 else 0
    for name in QUANTITIES:
        values, errors = (
            np.hstack([[ours[key][:count], fresh[key][:count]] for ours, fresh, count in pairs])
            for key in (name, f"{name}_error")
        )
        yield all_within_bars(f"the table's {name} against {method}", values[0] - values[1], source, *errors)
    yield Check(f"levels that only one of {method} and the table has", disputed, 0, 0, source)


def _against_magnetization(response: Mapping[str, Floats], rest_frame: Points) -> Iterator[Check]:
    fresh = MagnetizationCurve(response["g"], response["g_error"])(LIGHTCONE_ETAS)
    ours = magnetization(LIGHTCONE_ETAS)
    for name in ("sigma_vev", "susceptibility"):
        differences = getattr(ours, name) - getattr(fresh, name)
        bars = (getattr(each, f"{name}_error") for each in (fresh, ours))
        yield all_within_bars(f"the table's {name} against the lightcone", differences, _LIGHTCONE, *bars)
    offset, error = response["offset"][-1], response["offset_error"][-1]
    yield within_bars("the table's offset of xi at eta 0", critical_offset(), offset, _LIGHTCONE, error)
    ours = magnetization(list(rest_frame))
    vev, errors = (np.hstack([at[name] for at in rest_frame.values()]) for name in ours._fields[:2])
    quantity = "the table's sigma_vev against equal time"
    yield all_within_bars(quantity, ours.sigma_vev - vev, _EQUAL_TIME, ours.sigma_vev_error, errors)


def _against_the_free_fermion() -> Iterator[Check]:
    weak, field = _tabulated(_WEAK_FIELD_ETA), _WEAK_FIELD_ETA ** (-15 / 4)
    unit = _WEAK_FIELD_ETA * field
    shift, error = (weak["mass"][0] - _WEAK_FIELD_ETA) / unit, weak["mass_error"][0] / unit
    next_order = free_fermion.MASS_SHIFT**2 * field
    quantity = f"(m1/eta - 1) eta^(15/4) at eta {_WEAK_FIELD_ETA:g}"
    yield within_bars(quantity, shift, free_fermion.MASS_SHIFT, _FREE, error, next_order, _LAST_DIGIT)
    free, vacuum, at = _tabulated(_FREE_ETA), magnetization(_FREE_ETA), f"at eta {_FREE_ETA:g}"
    exact = free_fermion.sigma_amplitude(_FREE_ETA)
    yield within_bars(f"<0|sigma|1> {at}", free["sigma"][0], exact, _FREE, free["sigma_error"][0])
    exact = free_fermion.magnetization(_FREE_ETA)
    yield within_bars(f"<sigma> {at}", vacuum.sigma_vev, exact, _FREE, vacuum.sigma_vev_error)
