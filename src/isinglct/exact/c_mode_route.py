"""The σ matrix by the paper's appendix B, with the modes c_ℓ of ψ(z) sqrt((1 − z)(y − z)).

They commute with σ(1)σ(y), so a correlator is a Wick sum over
{c_n, c_m} = y δ_{n+m−1} − (1+y) δ_{n+m} + δ_{n+m+1}. With f_m the Taylor coefficients of
((1 − t)(1 − y t))^(−1/2),

    a_k = Σ_m f_m c_{k−m}   on the left,        a†_k = y^(−1/2) Σ_m y^(−m) f_m c_{m−k}   on the right.
"""

from functools import cache
from math import comb, pi

from flint import fmpq, fmpq_mat, fmpq_poly

from isinglct.arrays import Floats
from isinglct.exact.fermions import FockState, fock_states, raise_level
from isinglct.exact.rational import momentum_space_matrix, orthogonal_kernel, sigma_integral

_ANTICOMMUTATORS = {1: fmpq_poly([0, 1]), 0: fmpq_poly([-1, -1]), -1: fmpq_poly([1])}
# A fermion operator: whether it creates, and its mode.
Operator = tuple[bool, int]


@cache
def _taylor(m: int) -> fmpq_poly:
    return fmpq_poly([comb(2 * j, j) * comb(2 * (m - j), m - j) for j in range(m + 1)]) / 4**m


def _two_point(n: int, m: int) -> fmpq_poly:
    """⟨c_n c_m⟩, where c_ℓ annihilates the vacuum on the right for ℓ > 0 and on the left for ℓ < 0."""
    if n < 0 or m > 0:
        return fmpq_poly()
    return _ANTICOMMUTATORS.get(n + m, fmpq_poly()) / (2 if n == m == 0 else 1)


@cache
def _contraction(left: Operator, right: Operator) -> fmpq_poly:
    """The two-point function, times y^(k+1/2) for each a†_k."""
    # The other modes of a†_k, on the left, and of a_k, on the right, have nothing to contract with.
    highest = left[1] + right[1] + 1
    total = fmpq_poly()
    for left_order in range(highest + 1):
        for right_order in range(highest + 1):
            term, modes, power = _taylor(left_order) * _taylor(right_order), [], 0
            for (creates, k), m in ((left, left_order), (right, right_order)):
                modes.append(m - k if creates else k - m)
                power += (k - m) * creates
            term *= _two_point(*modes)
            total += term.left_shift(power) if power >= 0 else term.right_shift(-power)
    return total


@cache
def _wick_sum(operators: tuple[Operator, ...]) -> fmpq_poly:
    if not operators:
        return fmpq_poly([1])
    first, rest = operators[0], operators[1:]
    terms = (_contraction(first, rest[i]) * _wick_sum(rest[:i] + rest[i + 1 :]) for i in range(len(rest)))
    return sum(((-1) ** i * term for i, term in enumerate(terms)), fmpq_poly())


def correlator(bra: FockState, ket: FockState) -> fmpq_poly:
    """y^|ket| ⟨bra|σ(1)σ(y)|ket⟩/⟨σ(1)σ(y)⟩, which is a polynomial in y."""
    return _wick_sum((*((False, k) for k in reversed(bra)), *((True, k) for k in ket)))


def quasi_primaries(level: int) -> tuple[fmpq_mat, list[fmpq]]:
    """Orthogonal states that L_1 annihilates, as rows over the Fock states, and their norms²."""
    states = fock_states(level)
    raised = [raise_level(1, lower) for lower in fock_states(level - 1)]
    elements = [image.get(state, 0) for image in raised for state in states]
    lowering = fmpq_mat(len(raised), len(states), elements)
    return orthogonal_kernel(lowering, fmpq_mat([[int(bra == ket) for ket in states] for bra in states]))


def sigma_matrix(delta_max: int) -> Floats:
    def element(bra: FockState, ket: FockState, h: int, upper: int) -> fmpq:
        return sigma_integral(correlator(bra, ket), -upper, h, upper)

    basis = {level: quasi_primaries(level) for level in range(2, delta_max + 1)}
    return 2 * pi * momentum_space_matrix(basis, fock_states, element)
