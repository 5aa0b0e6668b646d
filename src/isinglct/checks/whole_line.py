"""This module checks the shipped table against what this run has computed, and against the free fermion."""

from collections.abc import Callable, Iterator

import numpy as np

from isinglct.checks.check import Check, Source, agreeing, within_bars
from isinglct.extrapolation.converged import LEVELS_BEYOND
from isinglct.extrapolation.limit_point import LimitPoint, LimitPoints
from isinglct.numerics.estimate import Estimate
from isinglct.pipeline.tables import Rows
from isinglct.references import free_fermion
from isinglct.vacuum.curve import MagnetizationCurve
from isinglct.vacuum.magnetization import magnetization
from isinglct.vacuum.vev_table import critical_offset
from isinglct.whole_line.level import QUANTITIES
from isinglct.whole_line.nodes import LIGHTCONE_ETAS

_LIGHTCONE = Source("same_method", "this run's lightcone, at a lower truncation than the table's")
_EQUAL_TIME = Source("same_method", "this run's equal time, at a lower cutoff than the table's")
_FREE = Source("exact", "the free fermion")
# Here the second term of m1 still shows. Its coefficient is published to this last digit.
_WEAK_FIELD_ETA = 30.0
_LAST_DIGIT = 1e-3
# Here the field has no effect left.
_FREE_ETA = 1e6

# This reads the shipped table at one η.
Shipped = Callable[[float], LimitPoint]


def compare(
    shipped: Shipped, converged: LimitPoints, rest_frame: LimitPoints, response: Rows
) -> Iterator[Check]:
    """Yield checks of the shipped levels and ⟨σ⟩, against both methods and the free fermion."""
    yield from against_levels(shipped, "lightcone", converged, _LIGHTCONE)
    yield from against_levels(shipped, "equal time", rest_frame, _EQUAL_TIME)
    yield from _vacuum_against_the_lightcone(response)
    yield _vacuum_against_equal_time(shipped, rest_frame)
    yield _weak_field_mass(shipped)
    yield from _against_the_free_fermion(shipped)


def against_levels(shipped: Shipped, method: str, points: LimitPoints, source: Source) -> Iterator[Check]:
    """Yield checks that the table and one method's fresh `points` have the same levels and values."""
    tabulated = {eta: shipped(eta) for eta in points}
    shared = {eta: slice(min(len(tabulated[eta]), len(points[eta]))) for eta in points}
    for name in QUANTITIES:
        ours = Estimate.joined(tabulated[eta][name].at(shared[eta]) for eta in points)
        fresh = Estimate.joined(points[eta][name].at(shared[eta]) for eta in points)
        yield agreeing(f"the table's {name} against {method}", ours, fresh, source)
    disputed = sum(_count_disputed_levels(eta, tabulated[eta], points[eta]) for eta in points)
    yield Check(f"levels that only one of {method} and the table has", disputed, 0, 0, source)


def _count_disputed_levels(eta: float, tabulated: LimitPoint, fresh: LimitPoint) -> int:
    """Return how many levels one of the two lacks, although it should have them."""
    # A level that is bound by more than two of its bars must be in the table.
    is_bound = fresh.mass.value + 2 * fresh.mass.error < 2 * fresh.mass.value[0]
    only_fresh = int(np.sum(is_bound[len(tabulated) : LEVELS_BEYOND]))
    # Above Tc, both methods solve for every level.
    only_tabulated = max(len(tabulated) - len(fresh), 0) if eta > 0 else 0
    return only_fresh + only_tabulated


def _vacuum_against_the_lightcone(response: Rows) -> Iterator[Check]:
    """Yield checks of the table's ⟨σ⟩, χ and offset of ξ against those that follow from response.csv."""
    tabulated = magnetization(LIGHTCONE_ETAS)
    curve = MagnetizationCurve(response["g"], response["g_error"])
    integrated = curve(LIGHTCONE_ETAS)
    for name in ("sigma_vev", "susceptibility"):
        ours = Estimate.of(tabulated, name)
        fresh = Estimate.of(integrated, name)
        yield agreeing(f"the table's {name} against the lightcone", ours, fresh, _LIGHTCONE)
    offset, error = Estimate.of(response, "offset").at(-1)
    yield within_bars("the table's offset of xi at eta 0", critical_offset(), offset, _LIGHTCONE, error)


def _vacuum_against_equal_time(shipped: Shipped, rest_frame: LimitPoints) -> Check:
    ours = Estimate.joined(shipped(eta).sigma_vev for eta in rest_frame)
    fresh = Estimate.joined(point.sigma_vev for point in rest_frame.values())
    return agreeing("the table's sigma_vev against equal time", ours, fresh, _EQUAL_TIME)


def _weak_field_mass(shipped: Shipped) -> Check:
    """Return the check of the coefficient a in m1 = η (1 + a η^(−15/4) + …)."""
    mass = shipped(_WEAK_FIELD_ETA).mass.at(0)
    field_squared = _WEAK_FIELD_ETA ** (-15 / 4)
    shift = Estimate(mass.value - _WEAK_FIELD_ETA, mass.error)
    ours = shift.times(1 / (_WEAK_FIELD_ETA * field_squared))
    next_order = free_fermion.MASS_SHIFT**2 * field_squared
    known = Estimate(free_fermion.MASS_SHIFT, np.hypot(next_order, _LAST_DIGIT))
    return agreeing(f"(m1/eta - 1) eta^(15/4) at eta {_WEAK_FIELD_ETA:g}", ours, known, _FREE)


def _against_the_free_fermion(shipped: Shipped) -> Iterator[Check]:
    """Yield checks of the amplitude of σ and of ⟨σ⟩ at the table's largest η."""
    point = shipped(_FREE_ETA)
    for quantity, ours, exact in (
        ("<0|sigma|1>", point.sigma, free_fermion.sigma_amplitude(_FREE_ETA)),
        ("<sigma>", point.sigma_vev, free_fermion.magnetization(_FREE_ETA)),
    ):
        yield agreeing(f"{quantity} at eta {_FREE_ETA:g}", ours.at(0), Estimate(exact, 0.0), _FREE)
