"""This module computes the matrices by the paper's appendix A.

σ follows from Virasoro commutators, and the mass term from Wick contractions.
"""

from fractions import Fraction
from functools import cache
from math import pi

import numpy as np
from flint import fmpq, fmpq_mat, fmpq_poly

from isinglct.arrays import Floats
from isinglct.exact.fermions import FockState, fock_states, in_fock_states
from isinglct.exact.rational import momentum_space_matrix, sigma_integral
from isinglct.exact.virasoro import ISING, Monomial, act, minimal_monomials, quasi_primaries
from isinglct.exact.wick import mass_elements

SIGMA_WEIGHT = fmpq(1, 16)


@cache
def correlator(bra: Monomial, ket: Monomial, c: fmpq = ISING, h: fmpq = SIGMA_WEIGHT) -> fmpq_poly:
    """Return y^|ket| ⟨bra|σ(1)σ(y)|ket⟩/⟨σ(1)σ(y)⟩ as a polynomial in y, where |ket| is the ket's level.

    σ is any primary of weight h, at the central charge c.
    """
    if not bra and not ket:
        return fmpq_poly([1])
    if not bra:
        # The ket's first generator moves to the left, where it annihilates the vacuum.
        return -_commutator(-ket[0], (), ket[1:], c, h)
    # The bra's first generator moves to the right, where it acts on the ket.
    n = bra[0]
    rest = bra[1:]
    total = _commutator(n, rest, ket, c, h)
    for lowered, weight in act(n, ket, c).items():
        total += (weight * correlator(rest, lowered, c, h)).left_shift(n)
    return total


def _commutator(n: int, bra: Monomial, ket: Monomial, c: fmpq, h: fmpq) -> fmpq_poly:
    """Return ⟨bra|[L_n, σ(1)σ(y)]|ket⟩, normalized as `correlator` is, and for n < 0 also times y^−n.

    This uses [L_n, σ(y)] = (y^(n+1) ∂ + h (n+1) y^n) σ(y). The correlator is homogeneous in the two
    positions, which gives its derivative at the point 1.
    """
    inner = correlator(bra, ket, c, h)
    derivative_at_y = inner.derivative().left_shift(1) - sum(ket) * inner
    derivative_at_one = (sum(bra) - sum(ket)) * inner - derivative_at_y
    weight_term = h * (n + 1) * inner
    at_one = derivative_at_one + weight_term
    at_y = derivative_at_y + weight_term
    # The geometric sums come from the factor (1 − y)^(−2h) that was divided out.
    if n >= 0:
        geometric_sum = fmpq_poly([1] * (n + 1))
        return at_one + at_y.left_shift(n) - 2 * h * geometric_sum * inner
    geometric_sum = fmpq_poly([0] + [1] * (-n - 1))
    return at_one.left_shift(-n) + at_y + 2 * h * geometric_sum * inner


def sigma_matrix(delta_max: int, c: Fraction = Fraction(1, 2), h: Fraction = Fraction(1, 16)) -> Floats:
    """Return the σ matrix up to Δmax, for the central charge c and a field σ of weight h.

    It is computed exactly, and rounded at the end. A state of negative norm has its row negated.
    """
    charge = fmpq(*c.as_integer_ratio())
    weight = fmpq(*h.as_integer_ratio())

    def monomials(level: int) -> list[Monomial]:
        return minimal_monomials(level, charge)

    def element(bra: Monomial, ket: Monomial, bra_level: int, ket_level: int) -> fmpq:
        return sigma_integral(correlator(bra, ket, charge, weight), -ket_level, bra_level, ket_level)

    basis = {level: quasi_primaries(level, charge) for level in range(2, delta_max + 1)}
    signs = np.array([1.0 if norm > 0 else -1.0 for _, norms in basis.values() for norm in norms])
    return 2 * pi * signs[:, None] * momentum_space_matrix(basis, monomials, element)


def mass_matrices(delta_max: int) -> tuple[Floats, Floats]:
    """Return `mass_finite` and `mass_log` up to Δmax, in the same basis as `sigma_matrix`."""
    basis = {}
    for level in range(2, delta_max + 1):
        over_monomials, norms = quasi_primaries(level)
        expansions = [in_fock_states(monomial) for monomial in minimal_monomials(level)]
        amplitudes = [[expansion.get(state, 0) for state in fock_states(level)] for expansion in expansions]
        basis[level] = (over_monomials * fmpq_mat(amplitudes), norms)

    def finite(bra: FockState, ket: FockState, *_levels: int) -> fmpq:
        return mass_elements(bra, ket).finite

    def log(bra: FockState, ket: FockState, *_levels: int) -> fmpq:
        return mass_elements(bra, ket).log

    return momentum_space_matrix(basis, fock_states, finite), momentum_space_matrix(basis, fock_states, log)
