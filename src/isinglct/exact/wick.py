"""This module gives the mass term between Fock states by Wick's theorem (the paper's appendices A.4, D)."""

from functools import cache
from math import factorial, prod
from typing import NamedTuple

from flint import fmpq, fmpz_mat

from isinglct.exact.fermions import FockState


class MassElements(NamedTuple):
    """These are the finite part of an element of the mass term, and the coefficient of its logarithm."""

    finite: fmpq
    log: fmpq


@cache
def mass_elements(bra: FockState, ket: FockState) -> MassElements:
    """Return the two parts of the mass term between two Fock states, before the Fourier transform's factor.

    One fermion of each state meets the operator. The others contract among themselves, into a determinant.
    """
    if len(bra) != len(ket):
        return MassElements(fmpq(), fmpq())
    regular = fmpq()
    singular = fmpq()
    for i, k in enumerate(bra):
        bra_spectators = bra[:i] + bra[i + 1 :]
        for j, k_prime in enumerate(ket):
            ket_spectators = ket[:j] + ket[j + 1 :]
            spectators = (-1) ** (i + j) * _contracted(bra_spectators, ket_spectators)
            if k + k_prime > 0:
                regular += factorial(k + k_prime - 1) * spectators
            else:
                singular += spectators
    sum_of_levels = sum(bra) + sum(ket) + len(bra)
    harmonic = sum((fmpq(1, n) for n in range(1, sum_of_levels - 1)), fmpq())
    # The operator ∂^k ψ creates the mode k with the amplitude k!.
    norm = prod(factorial(k) for k in bra + ket)
    return MassElements(finite=(regular - harmonic * singular) / norm, log=singular / norm)


def _contracted(bra: FockState, ket: FockState) -> int:
    """Return the determinant of (k + k′)!, which sums all contractions of the bra's modes with the ket's."""
    contractions = fmpz_mat([[factorial(k + k_prime) for k_prime in ket] for k in bra])
    return int(contractions.det())
