"""Exact linear algebra, and the single rounding that turns a rational matrix into floats."""

from collections.abc import Callable, Mapping
from itertools import product
from math import factorial

import numpy as np
from flint import fmpq, fmpq_mat, fmpq_poly

from isinglct.arrays import Floats

# For each level: its orthogonal states, as rows over that level's monomials, and their norms².
ExactBasis = Mapping[int, tuple[fmpq_mat, list[fmpq]]]
Label = tuple[int, ...]


def orthogonal_kernel(operator: fmpq_mat, gram: fmpq_mat) -> tuple[fmpq_mat, list[fmpq]]:
    kernel, dimension = operator.numer_denom()[0].nullspace()
    size = operator.ncols()
    rows: list[fmpq_mat] = []
    norms: list[fmpq] = []
    for column in range(dimension):
        row = fmpq_mat([[kernel[index, column] for index in range(size)]])
        for earlier, norm in zip(rows, norms, strict=True):
            row -= earlier * ((row * gram * earlier.transpose())[0, 0] / norm)
        rows.append(row)
        norms.append((row * gram * row.transpose())[0, 0])
    return fmpq_mat(dimension, size, [entry for row in rows for entry in row.entries()]), norms


def momentum_space_matrix(
    basis: ExactBasis,
    monomials: Callable[[int], list[Label]],
    element: Callable[[Label, Label, int, int], fmpq],
) -> Floats:
    """The symmetric matrix between unit states, with the factor sqrt(Γ(2h) Γ(2h′))/Γ(h+h′−1).

    `element` takes two of the `monomials`, and their levels.
    """
    levels = [level for level, (_, norms) in basis.items() if norms]

    def block(h: int, upper: int) -> Floats:
        (bras, bra_norms), (kets, ket_norms) = basis[h], basis[upper]
        between = fmpq_mat(
            [[element(bra, ket, h, upper) for ket in monomials(upper)] for bra in monomials(h)]
        )
        weight = fmpq(factorial(2 * h - 1) * factorial(2 * upper - 1), factorial(h + upper - 2) ** 2)
        pairs = zip((bras * between * kets.transpose()).entries(), product(bra_norms, ket_norms), strict=True)
        signed_squares = np.array([float(x * abs(x) * weight / abs(bra * ket)) for x, (bra, ket) in pairs])
        return (np.sign(signed_squares) * np.sqrt(abs(signed_squares))).reshape(len(bra_norms), -1)

    blocks = {(h, upper): block(h, upper) for h in levels for upper in levels if h <= upper}
    return np.block([[blocks[h, k] if h <= k else blocks[k, h].T for k in levels] for h in levels])


def sigma_integral(correlator: fmpq_poly, lowest_power: int, h: int, upper: int) -> fmpq:
    """The paper's boxed sum over the Laurent coefficients of ⟨h|σ(1)σ(y)|h′⟩, without its 2π."""
    terms = enumerate(correlator.numer().coeffs(), start=lowest_power)
    total = sum(int(numerator) * (abs(m) + abs(m + upper - h)) for m, numerator in terms)
    return fmpq((-1) ** (h + upper) * total, 2 * correlator.denom())
