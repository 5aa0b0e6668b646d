"""This module reads the stable levels at any η from table.json, which ships beside it."""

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
    """Return the contents of table.json."""
    return json.loads(Path(__file__).with_suffix(".json").read_text(encoding="utf-8"))


@cache
def levels() -> list[Level]:
    """Return the levels of the shipped table, lightest first."""
    return [Level.from_json(entries()[f"level {number}"]) for number in range(1, LEVELS_BEYOND + 1)]


def masses(etas: Floats, count: int) -> Floats:
    """Return the masses [level, η] of the lowest `count` levels. An unstable level stays at 2·m1."""
    table = np.zeros((count, len(etas)))
    for index, (stable, values) in enumerate(islice(_stable_levels(etas), count)):
        table[index, stable] = values.mass
    is_unstable = table == 0
    return np.where(is_unstable, 2 * table[0], table)


def point(eta: float) -> LimitPoint:
    """Return the stable levels that the table itself holds at one η, with ⟨σ⟩ and χ."""
    of_levels = columns(np.array([eta]), LEVELS_BEYOND)
    return LimitPoint.from_columns(of_levels | magnetization(eta)._asdict())


def columns(etas: Floats, count: int | None = None) -> Columns:
    """Return the columns of converged.csv, with a row for each stable level at each η.

    A `count` keeps only the lowest few levels. The further column `point` is each row's index in `etas`.
    """
    if count is None:
        converged.warn_if_incomplete(etas.min(initial=0.0))
    groups = list(islice(_tabulated_columns(etas), count))
    lightest = groups[0]["mass"]
    if count is None:
        has_higher_mesons = (etas < levels()[-1].threshold) & (etas >= -LARGEST_COMPLETE_ETA)
        for index in np.flatnonzero(has_higher_mesons).tolist():
            higher = _higher_mesons(etas[index], lightest[index])
            groups.append(higher | {"point": np.full(len(higher["level"]), index)})
    rows = _joined_by_point(groups)

    point = rows["point"]
    method = rows["method"]
    delta_max = entries()["delta_max"]
    phases = np.array([phase_of(eta) for eta in etas.tolist()], str)
    rows["eta"] = etas[point]
    rows["phase"] = phases[point]
    rows["flag"] = flags_of(etas[point], rows["mass"], rows["mass_error"], lightest[point], method, delta_max)
    # Equal time has no Δmax. A 0 says so, and keeps the column whole numbers.
    rows["delta_max"] = np.where(method == "equal_time", 0, delta_max)
    return {name: rows[name] for name in (*converged.COLUMNS.split(), "point")}


def _tabulated_columns(etas: Floats) -> Iterator[Columns]:
    """Yield, for each level of the table, its values and bars at those η at which it is stable."""
    for index, (stable, values) in enumerate(_stable_levels(etas)):
        level = levels()[index]
        group = {
            "point": stable,
            "level": np.full(len(stable), index + 1),
            "method": level.methods(etas[stable]),
        }
        for name, value, error in zip(QUANTITIES, values, level.bars.at(etas[stable]), strict=True):
            group |= Estimate(value, error).named(name)
        yield group


def _joined_by_point(groups: list[Columns]) -> Columns:
    """Return the rows of all groups as one set of columns, sorted by the column `point`."""
    rows = {name: np.concatenate([group[name] for group in groups]) for name in groups[0]}
    order = np.argsort(rows["point"], kind="stable")
    return {name: values[order] for name, values in rows.items()}


def _stable_levels(etas: Floats) -> Iterator[tuple[Ints, Observables]]:
    """Yield, for each level, the indices of the η at which it is stable, and its values there."""
    every_point = vacuum_line().locate(etas)
    lightest = None
    for index, level in enumerate(levels()):
        stable = np.flatnonzero(etas < level.threshold)
        if index > 0 and len(stable) == 0:
            return
        points = LinePoints(*(column[stable] for column in every_point))
        values = level.curve.at(points, None if lightest is None else lightest[stable])
        is_near_zero = abs(etas[stable]) < _NEAR_ZERO
        if is_near_zero.any():
            values.mass[is_near_zero] = np.polyval(_quartic(index), etas[stable[is_near_zero]] / _NEAR_ZERO)
        if index == 0:
            lightest = values.mass
        yield stable, values


@cache
def _quartic(index: int) -> Floats:
    """Return the coefficients of the quartic in η/`_NEAR_ZERO` for a level's mass. `index` counts from 0."""
    points = vacuum_line().locate(_NEAR_ZERO * _QUARTIC_NODES)
    lightest = levels()[0].curve.at(points, None).mass
    level_masses = lightest if index == 0 else levels()[index].curve.at(points, lightest).mass
    return np.polyfit(_QUARTIC_NODES, level_masses, 4)


def _higher_mesons(eta: float, lightest: float) -> Columns:
    """Return the columns of the stable mesons above the table's last level, from the two-quark equation."""
    # The solvers take longer to import than the table takes to answer, and only these levels need them.
    from isinglct.whole_line import two_quarks

    tower = two_quarks.tower(eta, magnetization(eta))
    kept = (tower["level"] > LEVELS_BEYOND) & (tower["mass"] < 2 * lightest)
    return {name: np.asarray(values)[kept] for name, values in tower.items() if np.ndim(values) > 0}
