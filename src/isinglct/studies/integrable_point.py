"""This module sets the lightcone at η = 0 beside the exact E8 theory, for table 1 and figures 1 to 3."""

from collections.abc import Iterator
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np

from isinglct.arrays import Floats
from isinglct.lightcone.basis import Basis
from isinglct.lightcone.eigenstates import Eigenstates, diagonalize
from isinglct.lightcone.fermion_blocks import Streamed
from isinglct.lightcone.matrices import Matrices
from isinglct.observables.continuation import THRESHOLD, continue_form_factor
from isinglct.observables.form_factors import FormFactor, StressElements
from isinglct.observables.spectral import c_contributions, smoothed_density, theta_weights
from isinglct.observables.ward_identity import theta_weights_both_ways
from isinglct.pipeline.tables import Rows, numbered
from isinglct.references import e8, e8_pairs

# This is about the spacing of the levels below 4·m1 at Δmax = 36.
_WINDOW = 0.1
# These s are evenly spaced in sqrt(−s), since the form factors vary fastest near 0. The first is 0, not −0.
_TRANSFERS = -20 * np.linspace(0, 1, 201) ** 2 + 0.0


class Entry(NamedTuple):
    """This is a row of table 1, with its name in LaTeX and the decimals that the paper prints."""

    observable: str
    symbol: str
    lightcone: float
    exact: float
    decimals: int


def table1(masses: Floats, c: Floats) -> Iterator[Entry]:
    """Yield the rows of the paper's table 1: m1, the mass ratios and each c, beside their exact values."""
    yield Entry("m1", r"m_1/h^{8/15}", masses[0], e8.lightest_mass(), 5)
    for n in numbered(masses)[1:]:
        yield Entry(f"m{n}/m1", f"m_{n}/m_1", masses[n - 1] / masses[0], e8.mass_ratios()[n - 1], 5)
    for n in numbered(c):
        yield Entry(f"c{n}", f"c_{n}", c[n - 1], e8.one_particle_c()[n - 1], 8)


def exact_masses() -> Rows:
    """Return rows with the number and the exact mass of each E8 particle, in units h = 1."""
    return {"particle": numbered(e8.mass_ratios()), "exact_mass": e8.lightest_mass() * e8.mass_ratios()}


def levels_against_truncation(matrices: Matrices) -> Iterator[Rows]:
    """Yield rows with the mass and c of every level at η = 0, at every second Δmax, beside the exact values.

    The column `particle` is the E8 particle that a level stands for, or 0.
    """
    exact_mass = np.array([np.nan, *exact_masses()["exact_mass"]])
    exact_c = np.array([np.nan, *e8.one_particle_c()])
    smallest = 2 if matrices.delta_max % 2 == 0 else 3
    for size in range(smallest, matrices.delta_max + 1, 2):
        states = diagonalize(matrices.truncate(size), 0.0, e8.magnetization(), np.nan, "all")
        level = numbered(states.masses)
        particle = np.where(level <= 3, level, 0)
        # The fourth particle lies in the continuum: it is the level nearest its exact mass.
        if len(level) > 3:
            nearest = 3 + np.argmin(abs(states.masses[3:] - exact_mass[4]))
            particle[nearest] = 4
        ours = {"mass": states.masses, "c": c_contributions(states.stress_overlaps)}
        exact = {"exact_mass": exact_mass[particle], "exact_c": exact_c[particle]}
        yield {"delta_max": size, "level": level, "particle": particle, **ours, **exact}


def c_function_and_density(basis: Basis, sigma: Floats) -> Rows:
    """Return rows of the c-function and of the smoothed ρ_Θ against μ, beside the exact ones.

    Units are m1 = 1. The density is that above the stable levels.
    """
    masses, c, ward, direct = theta_weights_both_ways(basis, sigma)
    mu = np.arange(1, 1201) / 200
    m1 = masses[0]
    above = masses >= 2 * m1
    exact_mass, exact_c = e8_pairs.lines(first_particle=4, points=800)
    return {
        "delta_max": basis.delta_max,
        "window": _WINDOW,
        "mu": mu,
        "c_function": (mu[:, None] >= masses / m1) @ c,
        "exact_c_function": e8_pairs.c_function(mu),
        "rho_ward": smoothed_density(mu, masses[above] / m1, ward[above] / m1**4, _WINDOW),
        "rho_direct": smoothed_density(mu, masses[above] / m1, direct[above] / m1**4, _WINDOW),
        "exact_rho": smoothed_density(mu, exact_mass, theta_weights(exact_mass, exact_c), _WINDOW),
        "exact_rho_pairs": e8_pairs.pair_density(mu),
    }


def exact_sigma_density(mu: Floats, window: float) -> Rows:
    """Return rows of the smoothed exact ρ_σ at η = 0, from one and two particles, in units h = 1.

    At η = 0, Θ is 15π/4 times σ.
    """
    ratios, c = e8_pairs.lines(first_particle=1, points=800)
    masses = e8.lightest_mass() * ratios
    sigma_weights = theta_weights(masses, c) / (15 * np.pi / 4) ** 2
    rho = smoothed_density(mu, masses, sigma_weights, window)
    return {"window": window, "mu": mu, "exact_rho": rho}


def form_factors(delta_max: int, stress: Streamed, states: Eigenstates) -> Iterator[Rows]:
    """Yield rows of the raw, the improved and the exact F_ab(s), for each pair of the lowest three levels."""
    elements = StressElements(delta_max, stress, states)
    level_count = min(len(states.masses), 3)
    for a, b in combinations_with_replacement(range(1, level_count + 1), 2):
        form_factor = FormFactor(elements, a, b)
        s = _TRANSFERS[form_factor.reach[0] <= _TRANSFERS]
        values = {"raw": form_factor(s, improved=False), "improved": form_factor(s)}
        exact = e8_pairs.matrix_element(a, b, s)
        yield {"delta_max": delta_max, "a": a, "b": b, "s": s, **values, "exact": exact}


def continuation(delta_max: int, stress: Streamed, states: Eigenstates) -> tuple[Rows, Rows]:
    """Return rows of F_11 continued to s > 0, and rows of its poles, both beside the exact values."""
    # These are midpoints, so that none falls on the pole at s = 1.
    s = np.arange(-2998, 1000 * THRESHOLD, 4, dtype=float) / 1000
    form_factor = FormFactor(StressElements(delta_max, stress, states), 1, 1)
    fit = continue_form_factor(form_factor, states.masses, s)
    curve = {"delta_max": delta_max, "s": s, "fit": fit.values, "exact": e8_pairs.matrix_element(1, 1, s)}
    poles = {
        "delta_max": delta_max,
        "level": fit.levels,
        "pole": fit.poles,
        "residue": fit.residues,
        "exact_pole": e8.mass_ratios()[fit.levels - 1] ** 2,
        "exact_residue": [e8_pairs.pole_residue(level) for level in fit.levels],
    }
    return curve, poles
