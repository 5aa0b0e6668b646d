"""This module turns the results of both methods into arrays that the workflow stores, and back into rows."""

from collections.abc import Mapping, Sequence
from itertools import combinations_with_replacement
from typing import Any, NamedTuple

import numpy as np

from isinglct.numerics.estimate import Estimate
from isinglct.particles import rows
from isinglct.particles.ranges import LOWEST_S

Arrays = Mapping[str, Any]
# The lightest particle's row is stored beside the form factors, which also have a `flag`.
_PARTICLE = "particle_"


class ParticleRows(NamedTuple):
    """These are the rows of one η: its `FORM_FACTOR_COLUMNS`, and its `PARTICLE_COLUMNS`."""

    form_factors: dict[str, Any]
    particle: dict[str, Any]


def lightcone_arrays(form_factors: rows.FormFactors, eta: float, count: int, s: Sequence[float]) -> Arrays:
    """Return the rows of all pairs among the lowest `count` levels, and the particle's row, as arrays."""
    transfers = np.array(s, float)
    pairs = combinations_with_replacement(range(1, count + 1), 2)
    groups = [rows.form_factor_rows(form_factors, eta, a, b, transfers) for a, b in pairs]
    arrays = {}
    for name in rows.FORM_FACTOR_COLUMNS.split():
        arrays[name] = np.concatenate([np.broadcast_to(group[name], len(s)) for group in groups])
    particle = rows.particle_row(form_factors, eta)
    return arrays | {_PARTICLE + name: np.array(value) for name, value in particle.items()}


def lightcone_rows(arrays: Arrays) -> ParticleRows:
    """Return the rows that `lightcone_arrays` has stored."""
    form_factors = {name: arrays[name] for name in rows.FORM_FACTOR_COLUMNS.split()}
    particle = {name: arrays[_PARTICLE + name].item() for name in rows.PARTICLE_COLUMNS.split()}
    return ParticleRows(form_factors, particle)


def circle_arrays(form_factor: rows.EqualTimeFormFactor) -> Arrays:
    """Return F_11 at the momenta of the circle, as arrays."""
    return {
        "s": form_factor.s,
        **form_factor.values.named("form_factor"),
        **form_factor.solved.named("solved"),
    }


def circle_rows(eta: float, arrays: Arrays, s: Sequence[float]) -> ParticleRows:
    """Return the rows that follow from `circle_arrays`, at those of these s that equal time reaches."""
    form_factor = rows.EqualTimeFormFactor(eta, arrays["s"], Estimate.of(arrays, "solved"))
    reached = np.array([value for value in s if value >= LOWEST_S["equal_time"]], float)
    return ParticleRows(
        rows.form_factor_rows(form_factor, eta, 1, 1, reached), rows.particle_row(form_factor, eta)
    )
