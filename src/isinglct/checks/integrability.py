"""This module checks the lightcone against the exact E8 solution at η = 0."""

from collections.abc import Iterator
from itertools import combinations_with_replacement

import numpy as np

from isinglct.api.hamiltonian import Hamiltonian
from isinglct.checks.check import E8, ROUNDING, Check, Source, agreeing, at_one_truncation, largest, printed
from isinglct.lightcone.basis import Basis
from isinglct.lightcone.eigenstates import diagonalize
from isinglct.numerics.estimate import Estimate
from isinglct.observables.continuation import continue_form_factor
from isinglct.observables.form_factors import FormFactor, StressElements
from isinglct.observables.ward_identity import theta_weights_both_ways
from isinglct.references import e8, e8_pairs
from isinglct.vacuum.magnetization import sigma_vev

_BOOTSTRAP = Source("calibrated", "E8 bootstrap, which also set the size of these bars")
_PAPER = Source("published", "paper, section 3")
_CONTINUATION_DELTA_MAX = 26
# The paper prints these exact residues of the first two poles.
_RESIDUES = (-1.50626, 1.13909)
# These are the tabulated parts of c of the pairs in `e8_pairs.PAIRS`.
_PAIR_C = "0.003919717 0.000974265 0.000154187 0.000052963 0.000059393 0.000021864 0.000005279 0.000001865"


def compare(hamiltonian: Hamiltonian, basis: Basis) -> Iterator[Check]:
    """Yield checks of the form factors, their poles and the spectral density at η = 0."""
    yield from _form_factors(hamiltonian)
    yield from _continuation(hamiltonian.truncate(_CONTINUATION_DELTA_MAX))
    yield from _spectral_density(hamiltonian, basis)
    yield from _tabulated_pairs()


def _form_factors(hamiltonian: Hamiltonian) -> Iterator[Check]:
    """Yield a check of the form factor F_ab against the bootstrap, for each pair of stable levels."""
    state = hamiltonian.solve(0)
    rapidities = np.linspace(0.01, 3, 300)
    for a, b in combinations_with_replacement((1, 2, 3), 2):
        m_a = e8.mass_ratios()[a - 1]
        m_b = e8.mass_ratios()[b - 1]
        s = (m_a - m_b) ** 2 - 4 * m_a * m_b * np.sinh(rapidities / 2) ** 2
        ours = Estimate(state.form_factor(a, b, s), state.form_factor_error(a, b, s))
        exact = Estimate(e8_pairs.matrix_element(a, b, s), 0.0)
        yield agreeing(f"largest error of F_{a}{b} at eta 0, rapidity up to 3", ours, exact, _BOOTSTRAP)


def _continuation(hamiltonian: Hamiltonian) -> Iterator[Check]:
    """Yield checks of the poles and residues of F_11, continued to s > 0."""
    size = hamiltonian.delta_max
    states = diagonalize(hamiltonian, 0.0, sigma_vev(0), np.nan, "stable")
    form_factor = FormFactor(StressElements(size, hamiltonian.stress, states), 1, 1)
    fit = continue_form_factor(form_factor, states.masses, np.zeros(1))
    exact_poles = e8.mass_ratios() ** 2
    label = f"of F_11 at delta_max {size}"
    yield Check(f"poles {label}", len(fit.poles), len(_RESIDUES), 0, _PAPER)
    for index in range(min(len(fit.poles), len(_RESIDUES))):
        name = f"{index + 1} {label}"
        yield at_one_truncation(f"pole {name}", fit.poles[index], exact_poles[index], E8, size)
        yield at_one_truncation(f"residue {name}", fit.residues[index], _RESIDUES[index], _PAPER, size)


def _spectral_density(hamiltonian: Hamiltonian, basis: Basis) -> Iterator[Check]:
    """Yield checks that both routes to the spectral weights of Θ agree, and of one moment of them."""
    masses, c, ward, direct = theta_weights_both_ways(basis, hamiltonian.sigma)
    quantity = "largest difference of the two routes to rho, over its largest weight"
    yield largest(quantity, (ward - direct) / ward.max(), ROUNDING, Source("exact", "Ward identity"))

    # The moment tests the continuum. Its power suppresses three-particle states, which the exact sum lacks.
    moment = c[2:] @ (masses[0] / masses[2:]) ** 4
    exact_masses, exact_c = e8_pairs.lines(first_particle=3)
    exact_moment = float(exact_c @ exact_masses**-4.0)
    quantity = "sum of c_i (m1/m_i)^4 from level 3 on"
    yield at_one_truncation(quantity, moment, exact_moment, E8, hamiltonian.delta_max)


def _tabulated_pairs() -> Iterator[Check]:
    """Yield checks that our evaluation of the bootstrap gives each pair its tabulated part of c."""
    source = Source("published", "E8 bootstrap, tabulated")
    for (a, b), digits in zip(e8_pairs.PAIRS, _PAIR_C.split(), strict=True):
        _, parts_of_c = e8_pairs.pair_lines(a, b)
        yield printed(f"two-particle c_{a}{b}", parts_of_c.sum(), digits, source)
