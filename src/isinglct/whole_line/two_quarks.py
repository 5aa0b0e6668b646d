"""This module gives what the table takes from the two-quark equation."""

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
    """Return the columns of converged.csv for the stable mesons of the two-quark equation at one η."""
    return _columns(two_fermion_levels(eta, vacuum.sigma_vev), eta, vacuum)


def tower_up_to(eta: float, vacuum: Magnetization, mass: float) -> dict[str, Any]:
    """Return the columns of converged.csv for all mesons up to this mass, or as far as the solver reaches."""
    vev = vacuum.sigma_vev
    return _columns(lowest_mesons(eta, vev, meson_count(eta, vev, mass)), eta, vacuum)


def _columns(solved: Measured, eta: float, vacuum: Magnetization) -> dict[str, Any]:
    """Return the columns of converged.csv for solutions of the two-quark equation, in units h = 1."""
    is_two_quark = np.ones(len(solved.values.mass_squared), bool)
    return in_units_of_the_field(solved, is_two_quark, eta, vacuum, DELTA_MAX).columns()


def with_better_two_quark_values(lightcone: LimitPoints) -> LimitPoints:
    """Return the lightcone's nodes, with each value replaced by the two-quark one where that is better.

    A level that the basis barely holds may have the better mass from it, but worse amplitudes. So the choice
    that `converge` makes for a whole level is made again for each quantity. Near a threshold the basis keeps
    its values, since two quarks know nothing of the pair into which the level dissolves.
    """
    return {eta: _best_of_both(eta, point) for eta, point in lightcone.items()}


def _best_of_both(eta: float, point: LimitPoint) -> LimitPoint:
    """Return one node with the better of its own and the two-quark value, for each quantity of each level."""
    if "two_quark" not in point.methods:
        return point
    vacuum = Magnetization(*point.sigma_vev.at(0), *point.susceptibility.at(0))
    mesons = LimitPoint.from_columns(tower(eta, vacuum))
    best: dict[str, Any] = {}
    for name in QUANTITIES:
        own = point[name]
        two_quark = mesons[name].at(slice(len(point)))
        is_better = (two_quark.error < own.error) & (point.flags != "near_threshold")
        best[name] = Estimate(*np.where(is_better, two_quark, own))
    return replace(point, **best)
