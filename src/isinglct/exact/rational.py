"""This module has the exact linear algebra, and the one rounding that turns a rational matrix into floats."""

from collections.abc import Callable, Mapping
from itertools import product
from math import factorial

import numpy as np
from flint import fmpq, fmpq_mat, fmpq_poly

from isinglct.arrays import Floats

# For each level, this has its orthogonal states, as rows over that level's monomials, and their norms².
ExactBasis = Mapping[int, tuple[fmpq_mat, list[fmpq]]]
# This is a Virasoro monomial or a Fock state.
Label = tuple[int, ...]


def orthogonal_kernel(operator: fmpq_mat, gram: fmpq_mat) -> tuple[fmpq_mat, list[fmpq]]:
    """Return a basis of the operator's kernel as rows, orthogonal in the metric `gram`, and their norms²."""
    integer_operator, _ = operator.numer_denom()
    kernel, dimension = integer_operator.nullspace()
    size = operator.ncols()

    def inner_product(bra: fmpq_mat, ket: fmpq_mat) -> fmpq:
        return (bra * gram * ket.transpose())[0, 0]

    rows: list[fmpq_mat] = []
    norms: list[fmpq] = []
    for column in range(dimension):
        row = fmpq_mat([[kernel[index, column] for index in range(size)]])
        for earlier, norm in zip(rows, norms, strict=True):
            row -= earlier * (inner_product(row, earlier) / norm)
        rows.append(row)
        norms.append(inner_product(row, row))
    entries = [entry for row in rows for entry in row.entries()]
    return fmpq_mat(dimension, size, entries), norms


def momentum_space_matrix(
    basis: ExactBasis,
    monomials: Callable[[int], list[Label]],
    element: Callable[[Label, Label, int, int], fmpq],
) -> Floats:
    """Return an operator's symmetric matrix between the normalized basis states, in floats.

    `monomials` lists those of a level, and `element` takes two of them and their levels h ≤ h′. The result
    includes the factor sqrt(Γ(2h) Γ(2h′))/Γ(h+h′−1) of the Fourier transform.
    """

    def block(h: int, h_prime: int) -> Floats:
        bras, bra_norms = basis[h]
        kets, ket_norms = basis[h_prime]
        between_monomials = fmpq_mat(
            [[element(bra, ket, h, h_prime) for ket in monomials(h_prime)] for bra in monomials(h)]
        )
        elements = (bras * between_monomials * kets.transpose()).entries()
        # The square of each result is rational, so the root is taken last.
        gammas = factorial(2 * h - 1) * factorial(2 * h_prime - 1)
        squared_factor = fmpq(gammas, factorial(h + h_prime - 2) ** 2)
        signed_squares = [
            float(value * abs(value) * squared_factor / abs(bra_norm * ket_norm))
            for value, (bra_norm, ket_norm) in zip(elements, product(bra_norms, ket_norms), strict=True)
        ]
        roots = np.sign(signed_squares) * np.sqrt(np.abs(signed_squares))
        return roots.reshape(len(bra_norms), len(ket_norms))

    levels = [level for level, (_, norms) in basis.items() if norms]
    blocks = {}
    for h, h_prime in product(levels, levels):
        if h <= h_prime:
            blocks[h, h_prime] = block(h, h_prime)
        if h < h_prime:
            blocks[h_prime, h] = blocks[h, h_prime].T
    return np.block([[blocks[h, h_prime] for h_prime in levels] for h in levels])


def sigma_integral(correlator: fmpq_poly, lowest_power: int, h: int, upper: int) -> fmpq:
    """Return the element of σ between the levels h and h′ = `upper`, before the Fourier factor and 2π.

    It is the paper's boxed sum (−1)^(h+h′) Σ_m g_m (|m| + |m + h′ − h|)/2. The g_m are the Laurent
    coefficients of ⟨h|σ(1)σ(y)|h′⟩, which is y^`lowest_power` times the polynomial `correlator`.
    """
    numerators = enumerate(correlator.numer().coeffs(), start=lowest_power)
    total = sum(int(numerator) * (abs(m) + abs(m + upper - h)) for m, numerator in numerators)
    return fmpq((-1) ** (h + upper) * total, 2 * correlator.denom())
