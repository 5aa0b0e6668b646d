"""What the table takes from the two-quark equation."""

from dataclasses import replace
from typing import Any

import numpy as np

from isinglct.extrapolation.extrapolate import in_units_of_the_field
from isinglct.extrapolation.limit_point import LimitPoint, LimitPoints
from isinglct.extrapolation.quantities import Measured
from isinglct.extrapolation.two_fermion import lowest_mesons, two_fermion_levels
from isinglct.numerics.estimate import Estimate
from isinglct.references.bethe_salpeter import meson_count
from isinglct.vacuum.curve import Magnetization
from isinglct.whole_line.level import QUANTITIES
from isinglct.whole_line.nodes import DELTA_MAX


def tower(eta: float, vacuum: Magnetization) -> dict[str, Any]:
    """The columns of converged.csv."""
    return _columns(two_fermion_levels(eta, vacuum.sigma_vev), eta, vacuum)


def tower_up_to(eta: float, vacuum: Magnetization, mass: float) -> dict[str, Any]:
    """The same for all mesons up to this mass, or as far as the solver reaches."""
    vev = vacuum.sigma_vev
    return _columns(lowest_mesons(eta, vev, meson_count(eta, vev, mass)), eta, vacuum)


def _columns(solved: Measured, eta: float, vacuum: Magnetization) -> dict[str, Any]:
    is_theirs = np.ones(len(solved.values.mass_squared), bool)
    return in_units_of_the_field(solved, is_theirs, eta, vacuum, DELTA_MAX).columns()


def completed(lightcone: LimitPoints) -> LimitPoints:
    """A level that the basis barely holds may have the better mass from it, but worse amplitudes.

    So the choice that `converge` makes for a whole level is made again for each quantity. Near a threshold
    the basis keeps its values, since two quarks know nothing of the pair into which the level dissolves.
    """
    return {eta: _completed(eta, point) for eta, point in lightcone.items()}


def _completed(eta: float, point: LimitPoint) -> LimitPoint:
    if "two_quark" not in point.methods:
        return point
    vacuum = Magnetization(*point.sigma_vev.at(0), *point.susceptibility.at(0))
    theirs, better = LimitPoint.from_columns(tower(eta, vacuum)), {}
    for name in QUANTITIES:
        ours, other = point[name], theirs[name].at(slice(len(point)))
        is_better = (other.error < ours.error) & (point.flags != "near_threshold")
        better[name] = Estimate(*np.where(is_better, other, ours))
    return replace(point, **better)  # type: ignore[arg-type]
