"""The stable levels at any η, from the shipped table: table.json, beside this file."""

import json
from collections.abc import Iterator
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from isinglct.arrays import Floats, Ints
from isinglct.extrapolation import converged
from isinglct.extrapolation.converged import LARGEST_COMPLETE_ETA, LEVELS_BEYOND, flags_of
from isinglct.extrapolation.limit_point import LimitPoint, Observables
from isinglct.numerics.estimate import Estimate
from isinglct.vacuum.line import LinePoints
from isinglct.vacuum.magnetization import magnetization
from isinglct.vacuum.phase_name import phase_of
from isinglct.vacuum.vev_table import vacuum_line
from isinglct.whole_line.level import QUANTITIES, Level

# Within this distance of η = 0, a mass is a quartic in η through the series' values. The series has a few
# units of rounding in its last place, and a fit that differentiates by steps of 1e-8·η would see them.
_NEAR_ZERO = 1e-3
_QUARTIC_NODES = np.linspace(-1, 1, 5)

Columns = dict[str, Any]


@cache
def entries() -> dict[str, Any]:
    return json.loads(Path(__file__).with_suffix(".json").read_text(encoding="utf-8"))


@cache
def levels() -> list[Level]:
    return [Level.from_json(entries()[f"level {number}"]) for number in range(1, LEVELS_BEYOND + 1)]


def masses(etas: Floats, count: int) -> Floats:
    """[level, η], for the lowest few levels. Beyond its threshold a level stays at 2·m1."""
    table = np.zeros((count, len(etas)))
    for index, (stable, values) in enumerate(islice(_stable_levels(etas), count)):
        table[index, stable] = values.mass
    return np.where(table, table, 2 * table[0])


def point(eta: float) -> LimitPoint:
    """The levels that the table itself holds at one η, and the vacuum."""
    return LimitPoint.from_columns(columns(np.array([eta]), LEVELS_BEYOND) | magnetization(eta)._asdict())


def columns(etas: Floats, count: int | None = None) -> Columns:
    """Those of converged.csv, for every stable level or the lowest few. The column `point` indexes `etas`."""
    if count is None:
        converged.warn_if_incomplete(etas.min(initial=0.0))
    groups = []
    for index, (stable, values) in enumerate(islice(_stable_levels(etas), count)):
        level, numbers = levels()[index], np.full(len(stable), index + 1)
        group = {"point": stable, "level": numbers, "method": level.methods(etas[stable])}
        for name, value, error in zip(QUANTITIES, values, level.bars.at(etas[stable]), strict=True):
            group |= {name: value, f"{name}_error": error}
        groups.append(group)
    lightest, delta_max = groups[0]["mass"], entries()["delta_max"]
    has_more = (count is None) & (etas < levels()[-1].threshold) & (etas >= -LARGEST_COMPLETE_ETA)
    for index in np.flatnonzero(has_more).tolist():
        higher = _higher_mesons(etas[index], lightest[index])
        groups.append(higher | {"point": np.full(len(higher["level"]), index)})
    rows = {name: np.concatenate([group[name] for group in groups]) for name in groups[0]}
    order = np.argsort(rows["point"], kind="stable")
    rows = {name: values[order] for name, values in rows.items()}
    point, method = rows["point"], rows["method"]
    rows["eta"], rows["phase"] = etas[point], np.array(list(map(phase_of, etas.tolist())), str)[point]
    rows["flag"] = flags_of(etas[point], *Estimate.of(rows, "mass"), lightest[point], method, delta_max)
    # Equal time has no Δmax. A 0 says so, and keeps the column whole numbers.
    rows["delta_max"] = np.where(method == "equal_time", 0, delta_max)
    return {name: rows[name] for name in (*converged.COLUMNS.split(), "point")}


def _stable_levels(etas: Floats) -> Iterator[tuple[Ints, Observables]]:
    """For each level, the indices of the η at which it is stable, and its values there."""
    place, lightest = vacuum_line().locate(etas), None
    for index, level in enumerate(levels()):
        stable = np.flatnonzero(etas < level.threshold)
        if index and not len(stable):
            return
        here = LinePoints(*(column[stable] for column in place))
        values = level.curve.at(here, None if lightest is None else lightest[stable])
        if (is_near := abs(etas[stable]) < _NEAR_ZERO).any():
            values.mass[is_near] = np.polyval(_quartic(index), etas[stable[is_near]] / _NEAR_ZERO)
        lightest = values.mass if lightest is None else lightest
        yield stable, values


@cache
def _quartic(index: int) -> Floats:
    place = vacuum_line().locate(_NEAR_ZERO * _QUARTIC_NODES)
    lightest = levels()[0].curve.at(place, None).mass
    return np.polyfit(_QUARTIC_NODES, levels()[index].curve.at(place, lightest if index else None).mass, 4)


def _higher_mesons(eta: float, lightest: float) -> Columns:
    # The solvers take longer to import than the table takes to answer, and only these levels need them.
    from isinglct.whole_line import two_quarks

    tower = two_quarks.tower(eta, magnetization(eta))
    kept = (tower["level"] > LEVELS_BEYOND) & (tower["mass"] < 2 * lightest)
    return {name: np.asarray(values)[kept] for name, values in tower.items() if np.ndim(values)}
