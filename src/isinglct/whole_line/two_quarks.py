"""What the table takes from the two-quark equation."""

from typing import Any

import numpy as np

from isinglct.extrapolation.extrapolate import in_units_of_the_field
from isinglct.extrapolation.two_fermion import two_fermion_levels
from isinglct.vacuum.curve import Magnetization
from isinglct.whole_line.data import Nodes
from isinglct.whole_line.level import QUANTITIES
from isinglct.whole_line.nodes import DELTA_MAX

# The two-quark bars are bounds: against the lightcone, the error is at most this share of them.
_REACHED_SHARE = 0.9


def tower(eta: float, vacuum: Magnetization) -> dict[str, Any]:
    """The columns of converged.csv."""
    solved = two_fermion_levels(eta, vacuum.sigma_vev)
    return in_units_of_the_field(
        solved, np.ones(solved.values.level_count, bool), eta, vacuum, DELTA_MAX
    ).columns()


def completed(lightcone: Nodes) -> Nodes:
    """A level that the basis barely holds may have the better mass from it, but worse amplitudes."""
    return {eta: _completed(eta, point) if eta < 0 else point for eta, point in lightcone.items()}


def _completed(eta: float, point: Any) -> dict[str, Any]:
    columns = {name: np.array(values) for name, values in point.items()}
    is_theirs = columns["method"] == "two_quark"
    if not is_theirs.any():
        return columns
    theirs = tower(eta, Magnetization(*(float(point[name]) for name in Magnetization._fields)))
    for name in QUANTITIES:
        values, errors = (theirs[key][: len(is_theirs)] for key in (name, f"{name}_error"))
        is_better = is_theirs | ((errors < columns[f"{name}_error"]) & (columns["flag"] != "near_threshold"))
        columns[name][is_better], columns[f"{name}_error"][is_better] = (
            values[is_better],
            _REACHED_SHARE * errors[is_better],
        )
    return columns
