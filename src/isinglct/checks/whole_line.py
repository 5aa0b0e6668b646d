"""The shipped table against what this run has computed, and against the free fermion."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from isinglct.arrays import Floats
from isinglct.checks.check import Check, Points, Source, absolute, bar_size, largest, relative
from isinglct.checks.plan import FAR_ABOVE_ETAS
from isinglct.references import free_fermion
from isinglct.vacuum.curve import MagnetizationCurve
from isinglct.vacuum.line_table import critical_offset
from isinglct.vacuum.magnetization import magnetization
from isinglct.whole_line import table
from isinglct.whole_line.level import QUANTITIES
from isinglct.whole_line.nodes import LIGHTCONE_ETAS

_LIGHTCONE = Source("calibrated", "this run's lightcone: the table's own method, at a lower truncation")
_EQUAL_TIME = Source("calibrated", "this run's equal time: the table's own method, at a lower cutoff")
_UNFITTED = Source("calibrated", "this run's equal time, at a lower cutoff and at eta that were not fitted")
_FREE = Source("exact", "the free fermion")
# Of some hundred differences, the largest is below this many of the combined bars.
_MOST_BARS = 3
# At the first η the second term of m1 still shows, and at the second the field has no effect left.
_WEAK_FIELD_ETA, _FREE_ETA = 30.0, 1e6


def compare(converged: Points, rest_frame: Points, response: Mapping[str, Floats]) -> Iterator[Check]:
    yield from against_levels("lightcone", converged, _LIGHTCONE)
    yield from against_levels("equal time", rest_frame, _EQUAL_TIME)
    yield from _against_magnetization(response)
    yield from _far_above_tc(rest_frame)
    yield from _against_the_free_fermion()


def _tabulated(eta: float) -> dict[str, Any]:
    return table.columns(np.array([eta]), len(table.levels()))


def against_levels(method: str, points: Points, source: Source) -> Iterator[Check]:
    pulls: dict[str, list[float]] = {name: [] for name in QUANTITIES}
    disputed = 0
    for eta, fresh in points.items():
        ours = _tabulated(eta)
        count = min(len(ours["mass"]), len(fresh["mass"]))
        for name in QUANTITIES:
            bars = np.hypot(ours[f"{name}_error"][:count], fresh[f"{name}_error"][:count])
            pulls[name] += list((ours[name][:count] - fresh[name][:count]) / bars)
        # A level that is bound by more than two of its bars must be in the table.
        is_bound = fresh["mass"] + 2 * fresh["mass_error"] < 2 * fresh["mass"][0]
        disputed += np.sum(is_bound[count : len(table.levels())])
    for name, values in pulls.items():
        yield largest(
            f"the table's {name} against {method}, in combined error bars", values, _MOST_BARS, source
        )
    yield Check(f"levels that {method} binds and the table lacks", disputed, 0, 0, source)


def _against_magnetization(response: Mapping[str, Floats]) -> Iterator[Check]:
    fresh, ours = (
        MagnetizationCurve(response["g"], response["g_error"])(LIGHTCONE_ETAS),
        magnetization(LIGHTCONE_ETAS),
    )
    for name in ("sigma_vev", "susceptibility"):
        bars = np.hypot(*(getattr(each, f"{name}_error") for each in (fresh, ours)))
        pulls = (getattr(ours, name) - getattr(fresh, name)) / bars
        yield largest(
            f"the table's {name} against the lightcone, in combined error bars", pulls, _MOST_BARS, _LIGHTCONE
        )
    offset, error = response["offset"][-1], response["offset_error"][-1]
    yield absolute("the table's offset of xi at eta 0", critical_offset(), offset, 2 * error, _LIGHTCONE)


def _far_above_tc(rest_frame: Points) -> Iterator[Check]:
    pairs = [(_tabulated(eta), rest_frame[eta]) for eta in FAR_ABOVE_ETAS]
    lightest = [ours["mass"][0] / fresh["mass"][0] - 1 for ours, fresh in pairs]
    yield largest("the table's m1 at eta > 1, relatively", lightest, "2.3e-6", _UNFITTED)
    vevs = magnetization(FAR_ABOVE_ETAS).sigma_vev / [fresh["sigma_vev"][0] for _, fresh in pairs]
    yield largest("the table's <sigma> at eta > 1, relatively", vevs - 1, "9e-6", _UNFITTED)
    second = [ours["mass"][1] - fresh["mass"][1] for ours, fresh in pairs if len(fresh["mass"]) > 1]
    yield largest("the table's m2 at eta > 1", second, "1.3e-4", _UNFITTED)
    surplus = [len(ours["mass"]) - len(fresh["mass"]) for ours, fresh in pairs]
    yield largest("difference in the number of levels at eta > 1", surplus, 0, _UNFITTED)
    bars = _tabulated(FAR_ABOVE_ETAS[0])["mass_error"]
    yield bar_size(f"the table's m1 at eta {FAR_ABOVE_ETAS[0]:g}", bars[0], "7.1e-6")
    yield bar_size(f"the table's m2 at eta {FAR_ABOVE_ETAS[0]:g}", bars[1], "3.1e-4")


def _against_the_free_fermion() -> Iterator[Check]:
    shift = (_tabulated(_WEAK_FIELD_ETA)["mass"][0] / _WEAK_FIELD_ETA - 1) * _WEAK_FIELD_ETA ** (15 / 4)
    yield absolute(
        f"(m1/eta - 1) eta^(15/4) at eta {_WEAK_FIELD_ETA:g}", shift, free_fermion.MASS_SHIFT, "3e-4", _FREE
    )
    at = f"at eta {_FREE_ETA:g}"
    yield relative(
        f"<0|sigma|1> {at}",
        _tabulated(_FREE_ETA)["sigma"][0],
        free_fermion.sigma_amplitude(_FREE_ETA),
        "3e-7",
        _FREE,
    )
    yield relative(
        f"<sigma> {at}",
        magnetization(_FREE_ETA).sigma_vev,
        free_fermion.magnetization(_FREE_ETA),
        "1.3e-6",
        _FREE,
    )
