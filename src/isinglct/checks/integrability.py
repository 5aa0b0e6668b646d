"""Checks against the exact solution at η = 0."""

from collections.abc import Iterator

import numpy as np

from isinglct.api.hamiltonian import Hamiltonian
from isinglct.arrays import Floats
from isinglct.checks.check import E8, Check, Source, absolute, largest, printed, relative
from isinglct.lightcone.basis import Basis
from isinglct.lightcone.eigenstates import diagonalize
from isinglct.observables.continuation import continue_form_factor
from isinglct.observables.form_factors import FormFactor
from isinglct.observables.ward_identity import theta_weights_both_ways
from isinglct.references import e8, e8_pairs
from isinglct.vacuum.magnetization import sigma_vev

_BOOTSTRAP = Source("exact", "E8 bootstrap")
_PAPER = Source("published", "paper, section 3")
_DIAGONAL_CLAIMS = {1: "1.4e-6", 2: "1.1e-4", 3: "1.5e-2"}
_CONTINUATION_DELTA_MAX = 26
# For each pole: the errors of its position and residue, and the exact residue as the paper prints it.
_POLES = {1: ("1.4e-5", "9e-5", -1.50626), 2: ("7e-4", "9e-4", 1.13909)}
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

    masses, c, ward, direct = theta_weights_both_ways(basis, hamiltonian.sigma)
    quantity = "largest difference of the two routes to rho, over its largest weight"
    yield largest(quantity, (ward - direct) / ward.max(), "5e-14", Source("exact", "Ward identity"))
    yield relative(
        "sum of c_i (m1/m_i)^4 from level 3 on",
        c[2:] @ (masses[0] / masses[2:]) ** 4,
        _exact_moment(),
        "1.3e-3",
        E8,
    )
    for (a, b), digits in zip(e8_pairs.PAIRS, _PAIR_C, strict=True):
        source = Source("published", "E8 bootstrap, tabulated")
        yield printed(f"two-particle c_{a}{b}", e8_pairs.pair_lines(a, b)[1].sum(), digits, source)


def _exact_moment() -> float:
    """It tests the continuum. The power makes the states of three particles, which are left out, light."""
    masses, c = e8_pairs.lines(first_particle=3)
    return float(c @ masses**-4.0)


def _form_factors(hamiltonian: Hamiltonian) -> Iterator[Check]:
    state, ratios = hamiltonian.solve(0), e8.mass_ratios()

    def errors(a: int, b: int, s: Floats) -> Floats:
        return state.form_factor(a, b, s) - e8_pairs.matrix_element(a, b, s)

    def transfers(a: int, b: int) -> Floats:
        m_a, m_b = ratios[a - 1], ratios[b - 1]
        return (m_a - m_b) ** 2 - 4 * m_a * m_b * np.sinh(np.linspace(0, 3, 301) / 2) ** 2

    for level, claim in _DIAGONAL_CLAIMS.items():
        quantity = f"largest error of F_{level}{level}/F(0), rapidity up to 3"
        yield largest(
            quantity,
            errors(level, level, transfers(level, level)) / ratios[level - 1] ** 2,
            claim,
            _BOOTSTRAP,
        )
    pairs = [(a, b, transfers(a, b)[1:]) for a in (1, 2, 3) for b in range(a, 4)]
    misses = np.concatenate([errors(a, b, s) / state.form_factor_error(a, b, s) for a, b, s in pairs])
    quantity = "largest error of any F_ab, over its own error estimate"
    # From both sides: an estimate that is far too large fails too.
    yield Check(quantity, abs(misses).max(), 1.0, 0.6, Source("calibrated", "E8 bootstrap"))
    s = transfers(1, 2)
    yield largest(
        "largest error of F_12, s <= 0, rapidity up to 3", errors(1, 2, s[s <= 0]), "5e-5", _BOOTSTRAP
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
    yield Check(f"poles of F_11 found {at}", len(fit.poles), len(_POLES), 0, _PAPER)
    for (level, (pole_claim, claim, exact)), pole, residue in zip(
        _POLES.items(), fit.poles, fit.residues, strict=False
    ):
        yield absolute(f"pole {level} of F_11 {at}", pole, e8.mass_ratios()[level - 1] ** 2, pole_claim, E8)
        yield absolute(f"residue {level} of F_11 {at}", residue, exact, claim, _PAPER)
