"""The Hamiltonian by the paper's appendix A: σ from Virasoro commutators, ε from Wick contractions."""

from fractions import Fraction
from functools import cache
from math import pi

import numpy as np
from flint import fmpq, fmpq_mat, fmpq_poly

from isinglct.arrays import Floats
from isinglct.exact.fermions import fock_states, in_fock_states
from isinglct.exact.rational import momentum_space_matrix, sigma_integral
from isinglct.exact.virasoro import ISING, Monomial, act, minimal_monomials, quasi_primaries
from isinglct.exact.wick import mass_elements

SIGMA_WEIGHT = fmpq(1, 16)


@cache
def correlator(bra: Monomial, ket: Monomial, c: fmpq = ISING, h: fmpq = SIGMA_WEIGHT) -> fmpq_poly:
    """y^|ket| ⟨bra|σ(1)σ(y)|ket⟩/⟨σ(1)σ(y)⟩, which is a polynomial in y. σ is any primary of weight h."""
    if bra:
        n, rest = bra[0], bra[1:]
        total = _commutator(n, rest, ket, c, h)
        for term, weight in act(n, ket, c).items():
            total += (weight * correlator(rest, term, c, h)).left_shift(n)
        return total
    return -_commutator(-ket[0], (), ket[1:], c, h) if ket else fmpq_poly([1])


def _commutator(n: int, bra: Monomial, ket: Monomial, c: fmpq, h: fmpq) -> fmpq_poly:
    """⟨bra|[L_n, σσ]|ket⟩ from [L_n, σ(y)] = (y^(n+1) ∂ + h (n+1) y^n) σ(y). For n < 0, times y^−n.

    The correlator is homogeneous in the two positions, which gives its derivative at the point 1.
    """
    inner = correlator(bra, ket, c, h)
    by_y = inner.derivative().left_shift(1) - sum(ket) * inner
    by_one = (sum(bra) - sum(ket)) * inner - by_y
    at_one, at_y = (derivative + h * (n + 1) * inner for derivative in (by_one, by_y))
    # The last terms come from the factor (1 − y)^(−2h) that was divided out.
    if n >= 0:
        return at_one + at_y.left_shift(n) - 2 * h * fmpq_poly([1] * (n + 1)) * inner
    return at_one.left_shift(-n) + at_y + 2 * h * fmpq_poly([0] + [1] * (-n - 1)) * inner


def sigma_matrix(delta_max: int, c: Fraction = Fraction(1, 2), h: Fraction = Fraction(1, 16)) -> Floats:
    """For the central charge c and the weight h. A state of negative norm has its row negated."""
    charge, weight = (fmpq(*value.as_integer_ratio()) for value in (c, h))

    def element(bra: Monomial, ket: Monomial, lower: int, upper: int) -> fmpq:
        return sigma_integral(correlator(bra, ket, charge, weight), -upper, lower, upper)

    basis = {level: quasi_primaries(level, charge) for level in range(2, delta_max + 1)}
    signs = np.array([[1.0 if norm > 0 else -1.0] for _, norms in basis.values() for norm in norms])
    return (
        2 * pi * signs * momentum_space_matrix(basis, lambda level: minimal_monomials(level, charge), element)
    )


def mass_matrices(delta_max: int) -> tuple[Floats, Floats]:
    """`mass_finite` and `mass_log`, in the same basis as `sigma_matrix`."""
    basis = {}
    for level in range(2, delta_max + 1):
        rows, norms = quasi_primaries(level)
        images = [in_fock_states(monomial) for monomial in minimal_monomials(level)]
        in_modes = fmpq_mat([[image.get(k, 0) for k in fock_states(level)] for image in images])
        basis[level] = rows * in_modes, norms

    def matrix(part: int) -> Floats:
        return momentum_space_matrix(basis, fock_states, lambda bra, ket, *_: mass_elements(bra, ket)[part])

    return matrix(0), matrix(1)
