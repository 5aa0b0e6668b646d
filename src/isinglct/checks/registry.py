"""This module lists the groups of checks, in the order of their rows in checks.csv.

A group is a function under `@_group`. Its parameters name the data that it reads, which are keys of `DATA` in
data.py. The inputs of the rule follow from those names, and so do the results that a failure bears on.

Snakemake imports this module whenever it starts. So each group imports its checks only when it is called.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from isinglct.checks.data import DATA, EVERYTHING

if TYPE_CHECKING:
    from isinglct.checks.check import Check

Group = Callable[..., Iterable["Check"]]
GROUPS: list[Group] = []


def data_read_by(group: Group) -> list[str]:
    """Return the names of the data that a group of checks reads."""
    return list(inspect.signature(group).parameters)


def bears_on(group: Group) -> str:
    """Return the names of the result tables that a failure in this group puts in doubt, joined by spaces."""
    tables = [table for name in data_read_by(group) for table in DATA[name].tables]
    if EVERYTHING in tables:
        return EVERYTHING
    return " ".join(dict.fromkeys(tables))


def rule_inputs() -> list[str]:
    """Return the names of the inputs that the rule needs for all groups, each once."""
    inputs = [name for group in GROUPS for datum in data_read_by(group) for name in DATA[datum].inputs]
    return list(dict.fromkeys(inputs))


def rows(inputs_and_params: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    """Run every check, and yield its row of checks.csv. The argument has the rule's files and `delta_max`."""
    loaded: dict[str, Any] = {}
    for group in GROUPS:
        names = data_read_by(group)
        for name in names:
            if name not in loaded:
                loaded[name] = DATA[name].load_from(inputs_and_params)
        for check in group(*(loaded[name] for name in names)):
            yield check.columns() | {"bears_on": bears_on(group)}


def _group(function: Group) -> Group:
    """Add a function to `GROUPS` and return it. Raise KeyError if it names a datum that `DATA` lacks."""
    for name in data_read_by(function):
        if name not in DATA:
            raise KeyError(f"{function.__name__} reads {name}: add that to DATA in checks/data.py")
    GROUPS.append(function)
    return function


@_group
def _paper(hamiltonian: Any) -> Iterable[Check]:
    from isinglct.checks import paper

    return paper.compare(hamiltonian)


@_group
def _exact_arithmetic(hamiltonian: Any) -> Iterable[Check]:
    from isinglct.checks import algorithms

    return algorithms.compare(hamiltonian)


@_group
def _matrix_identities(basis: Any, sigma: Any, stress: Any) -> Iterable[Check]:
    from isinglct.checks import algorithms

    return algorithms.identities(basis, sigma, stress)


@_group
def _integrability(hamiltonian: Any, paper_basis: Any) -> Iterable[Check]:
    from isinglct.checks import integrability

    return integrability.compare(hamiltonian, paper_basis)


@_group
def _boosted_equal_time(hamiltonian: Any, boosted_levels: Any) -> Iterable[Check]:
    from isinglct.checks import equal_time

    return equal_time.compare(hamiltonian, boosted_levels)


@_group
def _magnetization_against_known_values(response: Any) -> Iterable[Check]:
    from isinglct.checks import magnetization

    return magnetization.against_known_values(response)


@_group
def _magnetization_against_equal_time(response: Any, rest_frame: Any) -> Iterable[Check]:
    from isinglct.checks import magnetization

    return magnetization.against_equal_time(response, rest_frame)


@_group
def _high_temperature(converged: Any, rest_frame: Any) -> Iterable[Check]:
    from isinglct.checks import high_temperature

    return high_temperature.compare(converged, rest_frame)


@_group
def _amplitudes(converged: Any, rest_frame: Any, critical_state: Any) -> Iterable[Check]:
    from isinglct.checks import amplitudes

    return amplitudes.compare(converged, rest_frame, critical_state)


@_group
def _shipped_table(shipped_levels: Any, converged: Any, rest_frame: Any, response: Any) -> Iterable[Check]:
    from isinglct.checks import whole_line

    return whole_line.compare(shipped_levels, converged, rest_frame, response)


@_group
def _form_factors_in_the_limit(lightcone_form_factors: Any, circle_form_factors: Any) -> Iterable[Check]:
    from isinglct.checks import particles

    return particles.form_factors(lightcone_form_factors, circle_form_factors)


@_group
def _partons(critical_state: Any) -> Iterable[Check]:
    from isinglct.checks import particles

    return particles.sum_rules(critical_state)


@_group
def _phase_shifts_and_resonances(scatterings: Any, equal_time_phases: Any) -> Iterable[Check]:
    from isinglct.checks import continuum

    return continuum.compare(scatterings, equal_time_phases)


@_group
def _structure_factor(continuum_methods: Any) -> Iterable[Check]:
    from isinglct.checks import structure

    return structure.compare(continuum_methods)


@_group
def _free_energy(thermodynamics: Any) -> Iterable[Check]:
    from isinglct.checks import volume

    return volume.of_thermodynamics(thermodynamics)


@_group
def _circles(circles: Any) -> Iterable[Check]:
    from isinglct.checks import volume

    return volume.of_circles(circles)


@_group
def _long_circles(circles: Any, thermodynamics: Any, shipped_levels: Any) -> Iterable[Check]:
    from isinglct.checks import volume

    return volume.of_long_circles(circles, thermodynamics, shipped_levels)


@_group
def _minimal_model_matrices(hamiltonian: Any) -> Iterable[Check]:
    from isinglct.checks import minimal_models

    return minimal_models.matrices(hamiltonian)


@_group
def _minimal_model_masses(model_limits: Any) -> Iterable[Check]:
    from isinglct.checks import minimal_models

    return minimal_models.masses(model_limits)


@_group
def _finite_volume(hamiltonian: Any) -> Iterable[Check]:
    from isinglct.checks import minimal_models

    return minimal_models.finite_volume(hamiltonian)
