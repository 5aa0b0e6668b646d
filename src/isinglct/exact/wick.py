"""The fermion mass term between two Fock states, by Wick contraction (the paper's appendices A.4 and D)."""

from functools import cache
from math import factorial, prod

from flint import fmpq, fmpz_mat

from isinglct.exact.fermions import FockState


@cache
def mass_elements(bra: FockState, ket: FockState) -> tuple[fmpq, fmpq]:
    """The finite part and the coefficient of −log ε, before the Fourier transform's factor.

    One fermion of each state meets the operator. The others contract among themselves, into a determinant.
    """
    if len(bra) != len(ket):
        return fmpq(), fmpq()
    regular = singular = fmpq()
    for i, k in enumerate(bra):
        for j, k_prime in enumerate(ket):
            spectators = (-1) ** (i + j) * _contracted(bra[:i] + bra[i + 1 :], ket[:j] + ket[j + 1 :])
            if k + k_prime:
                regular += factorial(k + k_prime - 1) * spectators
            else:
                singular += spectators
    both_levels = sum(bra) + sum(ket) + len(bra)
    harmonic = sum((fmpq(1, n) for n in range(1, both_levels - 1)), fmpq())
    # The operator ∂^k ψ creates the mode k with the amplitude k!.
    norm = prod(factorial(k) for k in bra + ket)
    return (regular - harmonic * singular) / norm, singular / norm


def _contracted(bra: FockState, ket: FockState) -> int:
    return int(fmpz_mat([[factorial(k + k_prime) for k_prime in ket] for k in bra]).det())
