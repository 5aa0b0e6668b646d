"""Checks against the exact solution at η = 0."""

from collections.abc import Iterator

import numpy as np

from isinglct.arrays import Floats
from isinglct.checks.check import Check, largest, printed
from isinglct.hamiltonian import Hamiltonian
from isinglct.lightcone.basis import Basis
from isinglct.lightcone.eigenstates import diagonalize
from isinglct.observables.continuation import continue_form_factor
from isinglct.observables.form_factors import FormFactor
from isinglct.observables.ward_identity import theta_weights_both_ways
from isinglct.references import e8, e8_pairs
from isinglct.vev import sigma_vev

_BOOTSTRAP = "E8 bootstrap"
_DIAGONAL_TOLERANCES = {1: 1e-5, 2: 3e-4, 3: 2e-2}
_CONTINUATION_DELTA_MAX = 26
# For each pole: the tolerances of its position and residue, and the residue printed in the paper.
_POLES = {1: (1e-4, 1e-3, -1.50626), 2: (5e-3, 5e-3, 1.13909)}
_PAIR_C = (
    "0.003919717",
    "0.000974265",
    "0.000154187",
    "0.000052963",
    "0.000059393",
    "0.000021864",
    "0.000005279",
    "0.000001865",
)


def compare(hamiltonian: Hamiltonian, basis: Basis) -> Iterator[Check]:
    yield from _form_factors(hamiltonian)
    yield from _continuation(hamiltonian.truncate(_CONTINUATION_DELTA_MAX))

    _, c, ward, direct = theta_weights_both_ways(basis, hamiltonian.sigma)
    quantity = "largest difference of the two routes to rho, over its largest weight"
    yield largest(quantity, (ward - direct) / ward.max(), 1e-9, "Ward identity")
    yield Check("sum of c_i", c.sum(), 0.5, 1e-12, "central charge")
    for (a, b), digits in zip(e8_pairs.PAIRS, _PAIR_C, strict=True):
        yield printed(
            f"two-particle c_{a}{b}", e8_pairs.pair_lines(a, b)[1].sum(), digits, f"{_BOOTSTRAP}, tabulated"
        )


def _form_factors(hamiltonian: Hamiltonian) -> Iterator[Check]:
    state, ratios = hamiltonian.solve(0), e8.mass_ratios()

    def errors(a: int, b: int, s: Floats) -> Floats:
        return state.form_factor(a, b, s) - e8_pairs.matrix_element(a, b, s)

    def transfers(a: int, b: int) -> Floats:
        m_a, m_b = ratios[a - 1], ratios[b - 1]
        return (m_a - m_b) ** 2 - 4 * m_a * m_b * np.sinh(np.linspace(0, 3, 301) / 2) ** 2

    for level, tolerance in _DIAGONAL_TOLERANCES.items():
        quantity = f"largest error of F_{level}{level}/F(0), rapidity up to 3"
        yield largest(
            quantity,
            errors(level, level, transfers(level, level)) / ratios[level - 1] ** 2,
            tolerance,
            _BOOTSTRAP,
        )
    pairs = [(a, b, transfers(a, b)[1:]) for a in (1, 2, 3) for b in range(a, 4)]
    misses = np.concatenate([errors(a, b, s) / state.form_factor_error(a, b, s) for a, b, s in pairs])
    yield largest("largest error of any F_ab, over its own error estimate", misses, 2, _BOOTSTRAP)
    s = transfers(1, 2)
    yield largest(
        "largest error of F_12, s <= 0, rapidity up to 3", errors(1, 2, s[s <= 0]), 2e-4, _BOOTSTRAP
    )
    # Towards s = (m2 − m1)², F_12 is three times larger than at any s ≤ 0, and its error grows with it.
    yield largest(
        "largest error of F_12/max|F_12|, s > 0",
        errors(1, 2, s[s > 0]) / abs(e8_pairs.matrix_element(1, 2, s)).max(),
        3e-4,
        _BOOTSTRAP,
    )


def _continuation(hamiltonian: Hamiltonian) -> Iterator[Check]:
    states = diagonalize(hamiltonian, 0.0, sigma_vev(0), np.nan, "stable")
    form_factor = FormFactor(hamiltonian.delta_max, hamiltonian.stress, states, 1, 1)
    fit = continue_form_factor(form_factor, states.masses, np.zeros(1))
    at = f"at delta_max {hamiltonian.delta_max}"
    yield Check(f"poles of F_11 found {at}", len(fit.poles), len(_POLES), 0, "paper, section 3")
    for (level, (pole_tolerance, tolerance, exact)), pole, residue in zip(
        _POLES.items(), fit.poles, fit.residues, strict=False
    ):
        yield Check(
            f"pole {level} of F_11 {at}", pole, e8.mass_ratios()[level - 1] ** 2, pole_tolerance, "E8 masses"
        )
        yield Check(
            f"residue {level} of F_11 {at}", residue, exact, tolerance, "paper, section 3 (exact value)"
        )
