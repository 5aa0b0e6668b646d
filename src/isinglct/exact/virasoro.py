"""The vacuum module of the c = ½ Virasoro algebra and its minimal basis (the paper's appendix A.1).

A monomial (s1, s2, …), with s1 ≥ s2 ≥ … ≥ 2, stands for L_{−s1} L_{−s2} … |0⟩.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache

from flint import fmpq, fmpq_mat

from isinglct.exact.rational import orthogonal_kernel

Monomial = tuple[int, ...]
CENTRAL_CHARGE = fmpq(1, 2)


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
def minimal_monomials(level: int) -> list[Monomial]:
    """The monomials free of null generators. The paper finds them to be a basis, without proof."""
    null = null_levels(level)

    def partitions(total: int, largest: int) -> Iterator[Monomial]:
        if total == 0:
            yield ()
        for first in range(min(total, largest), 1, -1):
            if first not in null:
                yield from ((first, *rest) for rest in partitions(total - first, first))

    return list(partitions(level, level))


@cache
def act(n: int, monomial: Monomial) -> dict[Monomial, fmpq]:
    """L_n on a monomial, by [L_n, L_m] = (n − m) L_{n+m} + c (n³ − n)/12 · δ_{n+m}."""
    if not monomial:
        return {(-n,): fmpq(1)} if n <= -2 else {}
    first, rest = monomial[0], monomial[1:]
    if -n >= first:
        return {(-n, *monomial): fmpq(1)}
    result: dict[Monomial, fmpq] = defaultdict(fmpq)
    for inner, inner_weight in act(n, rest).items():
        for outer, outer_weight in act(-first, inner).items():
            result[outer] += inner_weight * outer_weight
    for term, weight in act(n - first, rest).items():
        result[term] += (n + first) * weight
    if n == first:
        result[rest] += CENTRAL_CHARGE * (n**3 - n) / 12
    return {term: weight for term, weight in result.items() if weight}


@cache
def inner_product(bra: Monomial, ket: Monomial) -> fmpq:
    if not bra:
        return fmpq(int(not ket))
    return sum((weight * inner_product(bra[1:], term) for term, weight in act(bra[0], ket).items()), fmpq())


def gram_matrix(level: int) -> fmpq_mat:
    monomials = minimal_monomials(level)
    return fmpq_mat([[inner_product(bra, ket) for ket in monomials] for bra in monomials])


def quasi_primaries(level: int) -> tuple[fmpq_mat, list[fmpq]]:
    """Orthogonal states that L_1 annihilates, as rows over the minimal monomials, and their norms²."""
    kets, bras = minimal_monomials(level), minimal_monomials(level - 1)
    lowering = fmpq_mat(len(bras), len(kets), [inner_product((1, *bra), ket) for bra in bras for ket in kets])
    return orthogonal_kernel(lowering, gram_matrix(level))
