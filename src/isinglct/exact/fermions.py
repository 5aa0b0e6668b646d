"""This module has the free fermion's states in exact arithmetic.

The tuple (k1, k2, …), with k1 > k2 > … ≥ 0, stands for a†_{k1} a†_{k2} … |0⟩. Its level is Σ (k + ½).
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import combinations

from flint import fmpq

FockState = tuple[int, ...]


@cache
def fock_states(level: int) -> list[FockState]:
    """Return all Fock states of one whole level. Each has an even number of fermions."""
    return list(_states_of(2 * level, modes_below=level))


def _states_of(twice_level: int, modes_below: int) -> Iterator[FockState]:
    """Yield the Fock states of half this level whose modes are all below `modes_below`."""
    if twice_level == 0:
        yield ()
    for top in range(min(modes_below, (twice_level + 1) // 2)):
        for rest in _states_of(twice_level - 2 * top - 1, modes_below=top):
            yield (top, *rest)


def raise_level(n: int, state: FockState) -> dict[FockState, fmpq]:
    """Apply L_{−n} to a Fock state, for n ≥ 1, and return the amplitude of each state that results."""
    # It either moves one fermion up, or creates a pair. The modes are not yet in order.
    terms = []
    for i, k in enumerate(state):
        moved = (*state[:i], k + n, *state[i + 1 :])
        terms.append((moved, fmpq(2 * k + n + 1, 2)))
    for k in range(n // 2):
        with_pair = (n - 1 - k, k, *state)
        terms.append((with_pair, fmpq(n - 1 - 2 * k, 2)))

    result: dict[FockState, fmpq] = defaultdict(fmpq)
    for modes, amplitude in terms:
        obeys_pauli = len(set(modes)) == len(modes)
        if obeys_pauli:
            swaps = sum(1 for first, second in combinations(modes, 2) if first < second)
            ordered = tuple(sorted(modes, reverse=True))
            result[ordered] += (-1) ** swaps * amplitude
    return result


@cache
def in_fock_states(monomial: tuple[int, ...]) -> dict[FockState, fmpq]:
    """Return the amplitude of each Fock state in the Virasoro monomial L_{−s1} L_{−s2} … |0⟩."""
    if not monomial:
        return {(): fmpq(1)}
    result: dict[FockState, fmpq] = defaultdict(fmpq)
    for state, amplitude in in_fock_states(monomial[1:]).items():
        for raised, weight in raise_level(monomial[0], state).items():
            result[raised] += amplitude * weight
    return dict(result)
