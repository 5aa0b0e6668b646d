"""What the primer says of spin chains, against exact diagonalization."""

from functools import reduce

import numpy as np
import pytest
from scipy.sparse import csr_array, eye_array, kron
from scipy.sparse.linalg import eigsh

from project import code_blocks

# A ring of 12 lowers the gap by three bars, and one of 16 by less than one.
SITES = 16


def on_each_site(matrix):
    factors = [[eye_array(2**j), csr_array(matrix), eye_array(2 ** (SITES - 1 - j))] for j in range(SITES)]
    return [reduce(kron, each).tocsr() for each in factors]


X = on_each_site([[0.0, 1.0], [1.0, 0.0]])
Z = on_each_site([[1.0, 0.0], [0.0, -1.0]])
OPEN_BONDS = sum(Z[j] @ Z[j + 1] for j in range(SITES - 1))
RING_BONDS = OPEN_BONDS + Z[-1] @ Z[0]
STAGGERED = sum((-1) ** j * Z[j] for j in range(SITES))


def lightest(hamiltonian, operator):
    """The lowest gap, the operator's mean on a site, and its spectral weight in the lowest excited state."""
    start = np.random.default_rng(0).normal(size=2**SITES)
    energies, vectors = eigsh(hamiltonian, 3, which="SA", v0=start)
    elements = vectors[:, 0] @ operator @ vectors
    return energies[1] - energies[0], elements[0] / SITES, elements[1] ** 2 / SITES


@pytest.fixture(scope="module")
def primer():
    """The names that the primer's conversion defines."""
    (conversion,) = (block for block in code_blocks("docs/primer.md") if "Chain(" in block)
    names = {}
    exec(conversion, names)
    return names


def assert_predicts(chain, gap, magnetization, weight):
    level = chain.spectrum().iloc[0]
    assert gap == pytest.approx(level.gap, abs=2 * level.gap_error)
    assert magnetization == pytest.approx(chain.magnetization, abs=2 * chain.magnetization_error)
    assert weight == pytest.approx(level.weight, abs=2 * level.weight_error)


def test_the_conversion_from_spin_one_half_gives_the_gap_the_magnetization_and_the_weight(primer):
    hamiltonian = -(primer["K"] * RING_BONDS / 4 + primer["Bx"] * sum(X) / 2 + primer["Bz"] * sum(Z) / 2)
    gap, magnetization, weight = lightest(hamiltonian, sum(Z) / 2)
    assert_predicts(primer["chain"], gap, 2 * magnetization, 4 * weight)


def test_an_antiferromagnet_in_a_staggered_field_is_our_chain_at_the_momentum_pi(primer):
    chain = primer["chain"]
    hamiltonian = chain.J * (RING_BONDS - chain.g * sum(X) - chain.h * STAGGERED)
    assert_predicts(chain, *lightest(hamiltonian, STAGGERED))


def test_an_antiferromagnet_in_a_uniform_field_is_another_model(primer):
    chain = primer["chain"]
    gap, _, _ = lightest(chain.J * (RING_BONDS - chain.g * sum(X) - chain.h * sum(Z)), STAGGERED)
    assert gap < chain.spectrum().gap[0] / 2


def test_the_lowest_gap_of_an_open_chain_lies_below_the_lightest_mass(primer):
    chain = primer["chain"]
    gap, _, _ = lightest(-chain.J * (OPEN_BONDS + chain.g * sum(X) + chain.h * sum(Z)), sum(Z))
    level = chain.spectrum().iloc[0]
    assert gap < level.gap - 10 * level.gap_error
