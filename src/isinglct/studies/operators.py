"""This module makes the tables of Θ, σ and ε: their form factors, spectral functions and correlators."""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement

import numpy as np

from isinglct.api.state import State
from isinglct.lightcone.eigenstates import Eigenstates
from isinglct.lightcone.fermion_blocks import Streamed
from isinglct.limits import OPERATORS
from isinglct.observables.accuracy import largest_resolved_mass, shortest_distance
from isinglct.observables.form_factor_errors import FormFactorErrors, Truncatable
from isinglct.observables.form_factors import FormFactor, StressElements
from isinglct.observables.spectral import smoothed_density, smoothing_grid
from isinglct.pipeline.tables import Rows
from isinglct.references.operator_product import short_distance_correlator


def stable_form_factors(
    matrices: Truncatable, stress: Streamed, eta: float, point: Rows, levels: list[int], s: list[float]
) -> Iterator[Rows]:
    """Yield rows of F_ab(s) with its error, for each pair of those `levels` that are stable.

    `point` has the stored eigenstates at η. An s that the basis does not reach is left out.
    """
    states = Eigenstates.from_arrays(point)
    grid = np.array(s)
    stable = [level for level in levels if level <= states.stable_vectors.shape[1]]
    masses = states.masses[: max(stable, default=1)]
    errors = FormFactorErrors(matrices, stress, eta, point["sigma_vev"].item(), masses)
    elements = StressElements(matrices.delta_max, stress, states, len(masses))
    for a, b in combinations_with_replacement(stable, 2):
        form_factor = FormFactor(elements, a, b)
        lowest, highest = form_factor.reach
        reached = grid[(grid >= lowest) & (grid <= highest)]
        values = {"raw": form_factor(reached, improved=False), "improved": form_factor(reached)}
        error = errors(form_factor, a, b, reached)
        yield {"eta": eta, "a": a, "b": b, "s": reached, **values, "error": error}


def spectral_functions(state: State, window: float, largest_mu: float) -> Iterator[Rows]:
    """Yield rows of each operator's smoothed spectral density, and of whether the basis resolves each μ."""
    mu = smoothing_grid(window, largest_mu)
    largest = largest_resolved_mass(state.eta, state.sigma_vev, state.delta_max, state.masses[0], window)
    labels = {"delta_max": state.delta_max, "eta": state.eta, "window": window, "mu": mu}
    for operator in OPERATORS:
        rho = smoothed_density(mu, state.masses, state.amplitudes(operator) ** 2, window)
        yield {**labels, "operator": operator, "rho": rho, "resolved": mu <= largest}


def correlators(state: State, r: Sequence[float]) -> Iterator[Rows]:
    """Yield rows of the connected correlator of each pair of operators, at each r that the basis resolves."""
    for first, second in combinations_with_replacement(OPERATORS, 2):
        yield _resolved_correlator(state, first, second, r)


def whole_sigma_correlator(state: State, r: Sequence[float]) -> Rows:
    """Return rows of ⟨σσ⟩ with its disconnected part, and at η = 0 of its exact form at short distance."""
    part = _resolved_correlator(state, "sigma", "sigma", r)
    exact = short_distance_correlator(part["r"]) if state.eta == 0 else np.nan
    return {**part, "whole": part["connected"] + state.sigma_vev**2, "exact_short_distance": exact}


def _resolved_correlator(state: State, first: str, second: str, r: Sequence[float]) -> Rows:
    """Return rows of one connected correlator, at those distances r that the basis resolves."""
    shortest = shortest_distance(first, second, state.eta, state.delta_max)
    resolved = np.array([distance for distance in r if distance >= shortest])
    labels = {"delta_max": state.delta_max, "eta": state.eta, "first": first, "second": second}
    return {**labels, "r": resolved, "connected": state.correlator(first, second, resolved)}
