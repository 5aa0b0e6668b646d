"""The shipped table against what this run has computed, and against the free fermion."""

from collections.abc import Iterator

import numpy as np

from isinglct.checks.check import Check, Source, agreeing, within_bars
from isinglct.extrapolation.limit_point import LimitPoints
from isinglct.numerics.estimate import Estimate
from isinglct.pipeline.tables import Rows
from isinglct.references import free_fermion
from isinglct.vacuum.curve import MagnetizationCurve
from isinglct.vacuum.magnetization import magnetization
from isinglct.vacuum.vev_table import critical_offset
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


def compare(converged: LimitPoints, rest_frame: LimitPoints, response: Rows) -> Iterator[Check]:
    yield from against_levels("lightcone", converged, _LIGHTCONE)
    yield from against_levels("equal time", rest_frame, _EQUAL_TIME)
    yield from _against_magnetization(response, rest_frame)
    yield from _against_the_free_fermion()


def against_levels(method: str, points: LimitPoints, source: Source) -> Iterator[Check]:
    pairs, disputed = [(table.point(eta), fresh) for eta, fresh in points.items()], 0
    for name in QUANTITIES:
        shared = [[each[name].at(slice(min(map(len, pair)))) for each in pair] for pair in pairs]
        ours, theirs = map(Estimate.joined, zip(*shared, strict=True))
        yield agreeing(f"the table's {name} against {method}", ours, theirs, source)
    for eta, (tabulated, fresh) in zip(points, pairs, strict=True):
        # A level that is bound by more than two of its bars must be in the table.
        is_bound = fresh.mass.value + 2 * fresh.mass.error < 2 * fresh.mass.value[0]
        disputed += np.sum(is_bound[len(tabulated) : len(table.levels())])
        # Above Tc, both methods solve for every level.
        disputed += max(len(tabulated) - len(fresh), 0) if eta > 0 else 0
    yield Check(f"levels that only one of {method} and the table has", disputed, 0, 0, source)


def _against_magnetization(response: Rows, rest_frame: LimitPoints) -> Iterator[Check]:
    both = magnetization(LIGHTCONE_ETAS), MagnetizationCurve(*Estimate.of(response, "g"))(LIGHTCONE_ETAS)
    for name in ("sigma_vev", "susceptibility"):
        ours, fresh = (Estimate.of(each, name) for each in both)
        yield agreeing(f"the table's {name} against the lightcone", ours, fresh, _LIGHTCONE)
    offset, error = response["offset"][-1], response["offset_error"][-1]
    yield within_bars("the table's offset of xi at eta 0", critical_offset(), offset, _LIGHTCONE, error)
    ours = Estimate.joined(table.point(eta).sigma_vev for eta in rest_frame)
    fresh = Estimate.joined(point.sigma_vev for point in rest_frame.values())
    yield agreeing("the table's sigma_vev against equal time", ours, fresh, _EQUAL_TIME)


def _against_the_free_fermion() -> Iterator[Check]:
    mass, field = table.point(_WEAK_FIELD_ETA).mass.at(0), _WEAK_FIELD_ETA ** (-15 / 4)
    shift = Estimate(mass.value - _WEAK_FIELD_ETA, mass.error).times(1 / (_WEAK_FIELD_ETA * field))
    known = Estimate(free_fermion.MASS_SHIFT, np.hypot(free_fermion.MASS_SHIFT**2 * field, _LAST_DIGIT))
    yield agreeing(f"(m1/eta - 1) eta^(15/4) at eta {_WEAK_FIELD_ETA:g}", shift, known, _FREE)
    free = table.point(_FREE_ETA)
    for quantity, ours, exact in (
        ("<0|sigma|1>", free.sigma, free_fermion.sigma_amplitude(_FREE_ETA)),
        ("<sigma>", free.sigma_vev, free_fermion.magnetization(_FREE_ETA)),
    ):
        yield agreeing(f"{quantity} at eta {_FREE_ETA:g}", ours.at(0), Estimate(exact, 0.0), _FREE)
