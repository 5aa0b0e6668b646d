"""Free-fermion states in exact arithmetic. (k1, k2, …), with k1 > k2 > … ≥ 0, is a†_{k1} a†_{k2} … |0⟩."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import combinations

from flint import fmpq

FockState = tuple[int, ...]


@cache
def fock_states(level: int) -> list[FockState]:
    """The states of one level, Σ (k + ½), that have an even number of fermions."""

    def fill(twice_left: int, below: int) -> Iterator[FockState]:
        if twice_left == 0:
            yield ()
        for k in range(min(below, (twice_left + 1) // 2)):
            yield from ((k, *rest) for rest in fill(twice_left - 2 * k - 1, k))

    return list(fill(2 * level, level))


def raise_level(n: int, state: FockState) -> dict[FockState, fmpq]:
    """L_{−n} on a state, for n ≥ 1: it moves one fermion up, or creates a pair."""
    moved = [((*state[:i], k + n, *state[i + 1 :]), fmpq(2 * k + n + 1, 2)) for i, k in enumerate(state)]
    created = [((n - 1 - k, k, *state), fmpq(n - 1 - 2 * k, 2)) for k in range(n // 2)]
    result: dict[FockState, fmpq] = defaultdict(fmpq)
    for modes, weight in moved + created:
        if len(set(modes)) == len(modes):
            swaps = sum(first < second for first, second in combinations(modes, 2))
            result[tuple(sorted(modes, reverse=True))] += (-1) ** swaps * weight
    return result


@cache
def in_fock_states(monomial: tuple[int, ...]) -> dict[FockState, fmpq]:
    """The Virasoro monomial L_{−s1} L_{−s2} … |0⟩ as a sum of fermion states."""
    if not monomial:
        return {(): fmpq(1)}
    result: dict[FockState, fmpq] = defaultdict(fmpq)
    for state, amplitude in in_fock_states(monomial[1:]).items():
        for raised, weight in raise_level(monomial[0], state).items():
            result[raised] += amplitude * weight
    return dict(result)
