"""The Hamiltonian by the paper's appendix A: σ from Virasoro commutators, ε from Wick contractions."""

from functools import cache, partial
from math import pi

from flint import fmpq, fmpq_mat, fmpq_poly

from isinglct.arrays import Floats
from isinglct.exact.fermions import fock_states, in_fock_states
from isinglct.exact.rational import momentum_space_matrix, sigma_integral
from isinglct.exact.virasoro import Monomial, act, minimal_monomials, quasi_primaries
from isinglct.exact.wick import mass_elements

SIGMA_WEIGHT = fmpq(1, 16)


@cache
def correlator(bra: Monomial, ket: Monomial) -> fmpq_poly:
    """y^|ket| ⟨bra|σ(1)σ(y)|ket⟩/⟨σ(1)σ(y)⟩, which is a polynomial in y."""
    if bra:
        n, rest = bra[0], bra[1:]
        total = _commutator(n, rest, ket)
        for term, weight in act(n, ket).items():
            total += (weight * correlator(rest, term)).left_shift(n)
        return total
    return -_commutator(-ket[0], (), ket[1:]) if ket else fmpq_poly([1])


def _commutator(n: int, bra: Monomial, ket: Monomial) -> fmpq_poly:
    """⟨bra|[L_n, σσ]|ket⟩ from [L_n, σ(y)] = (y^(n+1) ∂ + h (n+1) y^n) σ(y). For n < 0, times y^−n.

    The correlator is homogeneous in the two positions, which gives its derivative at the point 1.
    """
    inner = correlator(bra, ket)
    by_y = inner.derivative().left_shift(1) - sum(ket) * inner
    by_one = (sum(bra) - sum(ket)) * inner - by_y
    at_one, at_y = (derivative + SIGMA_WEIGHT * (n + 1) * inner for derivative in (by_one, by_y))
    # The last terms come from the factor (1 − y)^(−2h) that was divided out.
    if n >= 0:
        return at_one + at_y.left_shift(n) - 2 * SIGMA_WEIGHT * fmpq_poly([1] * (n + 1)) * inner
    return at_one.left_shift(-n) + at_y + 2 * SIGMA_WEIGHT * fmpq_poly([0] + [1] * (-n - 1)) * inner


def sigma_matrix(delta_max: int) -> Floats:
    def between_monomials(h: int, upper: int) -> fmpq_mat:
        return fmpq_mat(
            [
                [sigma_integral(correlator(bra, ket), -upper, h, upper) for ket in minimal_monomials(upper)]
                for bra in minimal_monomials(h)
            ]
        )

    basis = {level: quasi_primaries(level) for level in range(2, delta_max + 1)}
    return 2 * pi * momentum_space_matrix(basis, between_monomials)


def mass_matrices(delta_max: int) -> tuple[Floats, Floats]:
    """`mass_finite` and `mass_log`, in the same basis as `sigma_matrix`."""
    basis = {}
    for level in range(2, delta_max + 1):
        rows, norms = quasi_primaries(level)
        images = [in_fock_states(monomial) for monomial in minimal_monomials(level)]
        basis[level] = (
            rows * fmpq_mat([[image.get(k, 0) for k in fock_states(level)] for image in images]),
            norms,
        )

    def between_fock_states(part: int, h: int, upper: int) -> fmpq_mat:
        return fmpq_mat(
            [[mass_elements(bra, ket)[part] for ket in fock_states(upper)] for bra in fock_states(h)]
        )

    finite, log = (momentum_space_matrix(basis, partial(between_fock_states, part)) for part in (0, 1))
    return finite, log
