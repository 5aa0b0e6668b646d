"""Checks against the exact solution at η = 0."""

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
# The exact residues of the first two poles, as the paper prints them.
_RESIDUES = (-1.50626, 1.13909)
_PAIR_C = "0.003919717 0.000974265 0.000154187 0.000052963 0.000059393 0.000021864 0.000005279 0.000001865"


def compare(hamiltonian: Hamiltonian, basis: Basis) -> Iterator[Check]:
    yield from _form_factors(hamiltonian)
    yield from _continuation(hamiltonian.truncate(_CONTINUATION_DELTA_MAX))

    masses, c, ward, direct = theta_weights_both_ways(basis, hamiltonian.sigma)
    quantity = "largest difference of the two routes to rho, over its largest weight"
    yield largest(quantity, (ward - direct) / ward.max(), ROUNDING, Source("exact", "Ward identity"))
    quantity, moment = "sum of c_i (m1/m_i)^4 from level 3 on", c[2:] @ (masses[0] / masses[2:]) ** 4
    yield at_one_truncation(quantity, moment, _exact_moment(), E8, hamiltonian.delta_max)
    for (a, b), digits in zip(e8_pairs.PAIRS, _PAIR_C.split(), strict=True):
        source = Source("published", "E8 bootstrap, tabulated")
        yield printed(f"two-particle c_{a}{b}", e8_pairs.pair_lines(a, b)[1].sum(), digits, source)


def _exact_moment() -> float:
    """It tests the continuum. The power makes the states of three particles, which are left out, light."""
    masses, c = e8_pairs.lines(first_particle=3)
    return float(c @ masses**-4.0)


def _form_factors(hamiltonian: Hamiltonian) -> Iterator[Check]:
    state, ratios = hamiltonian.solve(0), e8.mass_ratios()
    for a, b in combinations_with_replacement((1, 2, 3), 2):
        m_a, m_b = ratios[a - 1], ratios[b - 1]
        s = (m_a - m_b) ** 2 - 4 * m_a * m_b * np.sinh(np.linspace(0.01, 3, 300) / 2) ** 2
        ours = Estimate(state.form_factor(a, b, s), state.form_factor_error(a, b, s))
        quantity = f"largest error of F_{a}{b} at eta 0, rapidity up to 3"
        yield agreeing(quantity, ours, Estimate(e8_pairs.matrix_element(a, b, s), 0.0), _BOOTSTRAP)


def _continuation(hamiltonian: Hamiltonian) -> Iterator[Check]:
    states = diagonalize(hamiltonian, 0.0, sigma_vev(0), np.nan, "stable")
    form_factor = FormFactor(StressElements(hamiltonian.delta_max, hamiltonian.stress, states), 1, 1)
    fit = continue_form_factor(form_factor, states.masses, np.zeros(1))
    size, squares = hamiltonian.delta_max, e8.mass_ratios() ** 2
    at = f"of F_11 at delta_max {size}"
    yield Check(f"poles {at}", len(fit.poles), len(_RESIDUES), 0, _PAPER)
    for index, (pole, residue, exact) in enumerate(zip(fit.poles, fit.residues, _RESIDUES, strict=False)):
        yield at_one_truncation(f"pole {index + 1} {at}", pole, squares[index], E8, size)
        yield at_one_truncation(f"residue {index + 1} {at}", residue, exact, _PAPER, size)
