"""This module computes the σ matrix by the paper's appendix B, with the modes c_ℓ of ψ(z) sqrt((1−z)(y−z)).

They commute with σ(1)σ(y), so a correlator is a Wick sum over
{c_n, c_m} = y δ_{n+m−1} − (1+y) δ_{n+m} + δ_{n+m+1}. With f_m the Taylor coefficients of
((1 − t)(1 − y t))^(−1/2),

    a_k = Σ_m f_m c_{k−m}   on the left,        a†_k = y^(−1/2) Σ_m y^(−m) f_m c_{m−k}   on the right.
"""

from functools import cache
from math import comb, pi
from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpq_poly

from isinglct.arrays import Floats
from isinglct.exact.fermions import FockState, fock_states, raise_level
from isinglct.exact.rational import momentum_space_matrix, orthogonal_kernel, sigma_integral

# These are {c_n, c_m} as polynomials in y, by n + m.
_ANTICOMMUTATORS = {1: fmpq_poly([0, 1]), 0: fmpq_poly([-1, -1]), -1: fmpq_poly([1])}


class _FermionMode(NamedTuple):
    """This is a†_k if it `creates`, and a_k if not."""

    creates: bool
    k: int


@cache
def _taylor_coefficient(m: int) -> fmpq_poly:
    """Return f_m, the coefficient of t^m in ((1 − t)(1 − y t))^(−1/2), as a polynomial in y."""
    return fmpq_poly([comb(2 * j, j) * comb(2 * (m - j), m - j) for j in range(m + 1)]) / 4**m


def _two_point(n: int, m: int) -> fmpq_poly:
    """Return ⟨c_n c_m⟩. c_ℓ annihilates the vacuum on the right for ℓ > 0, and on the left for ℓ < 0."""
    if n < 0 or m > 0:
        return fmpq_poly()
    anticommutator = _ANTICOMMUTATORS.get(n + m, fmpq_poly())
    return anticommutator / 2 if n == m == 0 else anticommutator


def _expansion_term(operator: _FermionMode, m: int) -> tuple[int, int]:
    """Return the ℓ of c_ℓ and the power of y in the operator's term with f_m. a†_k is taken times y^(k+½)."""
    if operator.creates:
        return m - operator.k, operator.k - m
    return operator.k - m, 0


@cache
def _contraction(left: _FermionMode, right: _FermionMode) -> fmpq_poly:
    """Return the two-point function of two fermion modes, times y^(k+½) for each a†_k."""
    # The other modes of a†_k, on the left, and of a_k, on the right, have nothing to contract with.
    highest_order = left.k + right.k + 1
    total = fmpq_poly()
    for left_order in range(highest_order + 1):
        left_mode, left_power = _expansion_term(left, left_order)
        for right_order in range(highest_order + 1):
            right_mode, right_power = _expansion_term(right, right_order)
            coefficient = _taylor_coefficient(left_order) * _taylor_coefficient(right_order)
            term = coefficient * _two_point(left_mode, right_mode)
            power = left_power + right_power
            total += term.left_shift(power) if power >= 0 else term.right_shift(-power)
    return total


@cache
def _wick_sum(operators: tuple[_FermionMode, ...]) -> fmpq_poly:
    """Return the sum over all ways to contract these fermion modes in pairs, with their signs."""
    if not operators:
        return fmpq_poly([1])
    first = operators[0]
    rest = operators[1:]
    total = fmpq_poly()
    for i, partner in enumerate(rest):
        others = rest[:i] + rest[i + 1 :]
        total += (-1) ** i * _contraction(first, partner) * _wick_sum(others)
    return total


def correlator(bra: FockState, ket: FockState) -> fmpq_poly:
    """Return y^|ket| ⟨bra|σ(1)σ(y)|ket⟩/⟨σ(1)σ(y)⟩ as a polynomial in y, where |ket| is the ket's level."""
    return _wick_sum(_annihilators(bra) + _creators(ket))


@cache
def _annihilators(bra: FockState) -> tuple[_FermionMode, ...]:
    return tuple(_FermionMode(creates=False, k=k) for k in reversed(bra))


@cache
def _creators(ket: FockState) -> tuple[_FermionMode, ...]:
    return tuple(_FermionMode(creates=True, k=k) for k in ket)


def quasi_primaries(level: int) -> tuple[fmpq_mat, list[fmpq]]:
    """Return orthogonal states that L_1 annihilates, as rows over the Fock states, and their norms²."""
    states = fock_states(level)
    # L_1 is the transpose of L_{−1}.
    raised = [raise_level(1, lower) for lower in fock_states(level - 1)]
    elements = [image.get(state, 0) for image in raised for state in states]
    lowering = fmpq_mat(len(raised), len(states), elements)
    identity = fmpq_mat([[int(bra == ket) for ket in states] for bra in states])
    return orthogonal_kernel(lowering, gram=identity)


def sigma_matrix(delta_max: int) -> Floats:
    """Return the σ matrix up to Δmax, computed exactly and rounded at the end. The basis is this module's."""

    def element(bra: FockState, ket: FockState, bra_level: int, ket_level: int) -> fmpq:
        return sigma_integral(correlator(bra, ket), -ket_level, bra_level, ket_level)

    basis = {level: quasi_primaries(level) for level in range(2, delta_max + 1)}
    return 2 * pi * momentum_space_matrix(basis, fock_states, element)
