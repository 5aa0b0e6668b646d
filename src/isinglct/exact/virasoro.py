"""The vacuum module of a Virasoro algebra, and a basis of it (the paper's appendix A.1).

A monomial (s1, s2, …), with s1 ≥ s2 ≥ … ≥ 2, stands for L_{−s1} L_{−s2} … |0⟩.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache

from flint import fmpq, fmpq_mat

from isinglct.exact.rational import orthogonal_kernel

Monomial = tuple[int, ...]
ISING = fmpq(1, 2)


def null_levels(highest: int) -> list[int]:
    """The levels ℓ for which the vacuum character is Π (1 − q^ℓ) times that of the Verma module."""
    series = [0] * (highest + 1)
    for n in range(-highest, highest + 1):
        for offset, sign in ((1, 1), (7, -1)):
            if (power := ((24 * n + offset) ** 2 - 1) // 48) <= highest:
                series[power] += sign
    levels = []
    for level in range(1, highest + 1):
        if series[level]:
            levels.append(level)
            for power in range(level, highest + 1):
                series[power] += series[power - level]
    return levels


@cache
def minimal_monomials(level: int, c: fmpq = ISING) -> list[Monomial]:
    """Monomials that are a basis of a level.

    For c = ½ they are those free of null generators, which the paper finds to be a basis, without proof. For
    any other c they are picked by the rank of the Gram matrix.
    """
    null = null_levels(level) if c == ISING else []

    def partitions(total: int, largest: int) -> Iterator[Monomial]:
        if total == 0:
            yield ()
        for first in range(min(total, largest), 1, -1):
            if first not in null:
                yield from ((first, *rest) for rest in partitions(total - first, first))

    monomials = list(partitions(level, level))
    if c == ISING or not monomials:
        return monomials
    echelon, rank = _gram(monomials, c).rref()
    return [next(m for column, m in enumerate(monomials) if echelon[row, column]) for row in range(rank)]


@cache
def act(n: int, monomial: Monomial, c: fmpq) -> dict[Monomial, fmpq]:
    """L_n on a monomial, by [L_n, L_m] = (n − m) L_{n+m} + c (n³ − n)/12 · δ_{n+m}."""
    if not monomial:
        return {(-n,): fmpq(1)} if n <= -2 else {}
    first, rest = monomial[0], monomial[1:]
    if -n >= first:
        return {(-n, *monomial): fmpq(1)}
    result: dict[Monomial, fmpq] = defaultdict(fmpq)
    for inner, inner_weight in act(n, rest, c).items():
        for outer, outer_weight in act(-first, inner, c).items():
            result[outer] += inner_weight * outer_weight
    for term, weight in act(n - first, rest, c).items():
        result[term] += (n + first) * weight
    if n == first:
        result[rest] += c * (n**3 - n) / 12
    return {term: weight for term, weight in result.items() if weight}


@cache
def inner_product(bra: Monomial, ket: Monomial, c: fmpq) -> fmpq:
    if not bra:
        return fmpq(int(not ket))
    lowered = act(bra[0], ket, c).items()
    return sum((weight * inner_product(bra[1:], term, c) for term, weight in lowered), fmpq())


def gram_matrix(level: int, c: fmpq = ISING) -> fmpq_mat:
    return _gram(minimal_monomials(level, c), c)


def _gram(monomials: list[Monomial], c: fmpq) -> fmpq_mat:
    return fmpq_mat([[inner_product(bra, ket, c) for ket in monomials] for bra in monomials])


def quasi_primaries(level: int, c: fmpq = ISING) -> tuple[fmpq_mat, list[fmpq]]:
    """Orthogonal states that L_1 annihilates, as rows over the minimal monomials, and their norms²."""
    kets, bras = minimal_monomials(level, c), minimal_monomials(level - 1, c)
    elements = [inner_product((1, *bra), ket, c) for bra in bras for ket in kets]
    return orthogonal_kernel(fmpq_mat(len(bras), len(kets), elements), gram_matrix(level, c))
