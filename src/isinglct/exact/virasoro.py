"""This module has the vacuum module of a Virasoro algebra, and a basis of it (the paper's appendix A.1).

A monomial (s1, s2, …), with s1 ≥ s2 ≥ … ≥ 2, stands for L_{−s1} L_{−s2} … |0⟩.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache

from flint import fmpq, fmpq_mat

from isinglct.exact.rational import orthogonal_kernel

Monomial = tuple[int, ...]
# This is the Ising model's central charge.
ISING = fmpq(1, 2)


def null_levels(highest: int) -> list[int]:
    """Return the levels ℓ ≤ `highest` of the Ising vacuum's null generators.

    The vacuum's character is Π (1 − q^ℓ) times that of the Verma module.
    """
    # These are the coefficients of that product, by the formula of Rocha-Caridi.
    series = [0] * (highest + 1)
    for n in range(-highest, highest + 1):
        for offset, sign in ((1, 1), (7, -1)):
            power = ((24 * n + offset) ** 2 - 1) // 48
            if power <= highest:
                series[power] += sign
    levels = []
    for level in range(1, highest + 1):
        if series[level] != 0:
            levels.append(level)
            # This divides the series by 1 − q^level.
            for power in range(level, highest + 1):
                series[power] += series[power - level]
    return levels


@cache
def minimal_monomials(level: int, c: fmpq = ISING) -> list[Monomial]:
    """Return monomials that are a basis of one level of the vacuum module.

    For c = ½ they are those free of null generators, which the paper finds to be a basis, without proof. For
    any other c they are picked by the rank of the Gram matrix.
    """
    if c == ISING:
        return list(_monomials(level, largest=level, excluded=null_levels(level)))
    monomials = list(_monomials(level, largest=level, excluded=[]))
    if not monomials:
        return []
    echelon, rank = _gram(monomials, c).rref()
    independent = []
    for row in range(rank):
        pivot = next(column for column in range(len(monomials)) if echelon[row, column] != 0)
        independent.append(monomials[pivot])
    return independent


def _monomials(level: int, largest: int, excluded: list[int]) -> Iterator[Monomial]:
    """Yield the monomials of this level whose generators are at most `largest`, and none `excluded`."""
    if level == 0:
        yield ()
    for first in range(min(level, largest), 1, -1):
        if first not in excluded:
            for rest in _monomials(level - first, first, excluded):
                yield (first, *rest)


@cache
def act(n: int, monomial: Monomial, c: fmpq) -> dict[Monomial, fmpq]:
    """Apply L_n to a monomial, and return the coefficient of each monomial that results.

    This uses [L_n, L_m] = (n − m) L_{n+m} + c (n³ − n)/12 · δ_{n+m}.
    """
    if not monomial:
        return {(-n,): fmpq(1)} if n <= -2 else {}
    first = monomial[0]
    rest = monomial[1:]
    if -n >= first:
        return {(-n, *monomial): fmpq(1)}
    result: dict[Monomial, fmpq] = defaultdict(fmpq)
    # L_n moves past the first generator, and leaves their commutator.
    for inner, inner_weight in act(n, rest, c).items():
        for outer, outer_weight in act(-first, inner, c).items():
            result[outer] += inner_weight * outer_weight
    for term, weight in act(n - first, rest, c).items():
        result[term] += (n + first) * weight
    if n == first:
        result[rest] += c * (n**3 - n) / 12
    return {term: weight for term, weight in result.items() if weight != 0}


@cache
def inner_product(bra: Monomial, ket: Monomial, c: fmpq) -> fmpq:
    """Return ⟨bra|ket⟩ for two monomials, at the central charge c."""
    if not bra:
        return fmpq(0) if ket else fmpq(1)
    total = fmpq()
    for lowered, weight in act(bra[0], ket, c).items():
        total += weight * inner_product(bra[1:], lowered, c)
    return total


def gram_matrix(level: int, c: fmpq = ISING) -> fmpq_mat:
    """Return the inner products between the `minimal_monomials` of a level."""
    return _gram(minimal_monomials(level, c), c)


def _gram(monomials: list[Monomial], c: fmpq) -> fmpq_mat:
    """Return the inner products between these monomials."""
    return fmpq_mat([[inner_product(bra, ket, c) for ket in monomials] for bra in monomials])


def quasi_primaries(level: int, c: fmpq = ISING) -> tuple[fmpq_mat, list[fmpq]]:
    """Return orthogonal states that L_1 annihilates, as rows over the minimal monomials, and their norms²."""
    kets = minimal_monomials(level, c)
    bras = minimal_monomials(level - 1, c)
    elements = [inner_product((1, *bra), ket, c) for bra in bras for ket in kets]
    lowering = fmpq_mat(len(bras), len(kets), elements)
    return orthogonal_kernel(lowering, gram_matrix(level, c))
