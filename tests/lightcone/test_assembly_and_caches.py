"""These tests cover how M² is assembled, and what a set of matrices keeps of earlier work."""

import pickle
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from isinglct.lightcone.caches import clear_caches, once_per_truncation
from isinglct.lightcone.low_states import low_states
from isinglct.lightcone.matrices import Coefficients, Matrices, mass_blocks, mass_term, two_fermion_matrices


@pytest.fixture
def hamiltonian(paper_size):
    """Return a small Hamiltonian with caches of its own."""
    return replace(paper_size.truncate(16))


@once_per_truncation
def marker(matrices):
    return object()


def test_every_way_to_assemble_gives_the_formula(hamiltonian):
    eta = -2.0
    vev = 1.5
    xi = 5.0
    parts = (hamiltonian.sigma, hamiltonian.mass_finite, hamiltonian.mass_log)
    sigma, finite, log = parts
    formula = vev * sigma + eta**2 * (finite + (2 * np.log(16) + xi) * log)
    coefficients = Coefficients.at(16, eta**2 / vev, xi)
    for assembled in (
        hamiltonian.mass_squared(eta, vev, xi),
        vev * coefficients.sum_of(*parts),
        vev * coefficients.sum_of_stack(np.array(parts)),
        vev * sigma + mass_term(finite, log, 16, xi, strength=eta**2),
    ):
        assert_allclose(assembled, formula, rtol=0, atol=1e-10)


def test_blocks_act_as_the_dense_matrices_do(hamiltonian):
    dense = hamiltonian.truncate(14)
    in_blocks = Matrices(16, hamiltonian.sigma, *mass_blocks(hamiltonian)).truncate(14)
    assert_array_equal(in_blocks.mass_squared(-2, 1.5, 5), dense.mass_squared(-2, 1.5, 5))
    assert_array_equal(in_blocks.first_rows(), dense.first_rows())
    assert_array_equal(two_fermion_matrices(in_blocks).mass_log, two_fermion_matrices(dense).mass_log)


def test_a_result_is_kept_for_each_truncation_and_each_function(hamiltonian):
    assert marker(hamiltonian.truncate(12)) is marker(hamiltonian.truncate(14).truncate(12))
    assert marker(hamiltonian.truncate(12)) is not marker(hamiltonian)
    assert marker(hamiltonian) is not low_states(hamiltonian)


def test_replaced_matrices_do_not_use_the_old_results(hamiltonian):
    solver = low_states(hamiltonian)
    changed = replace(hamiltonian, mass_log=2 * hamiltonian.mass_log)
    assert low_states(changed) is not solver
    assert_array_equal(mass_blocks(changed).log.dense(), 2 * hamiltonian.mass_log)


def test_clearing_reaches_every_truncation(hamiltonian):
    smaller = hamiltonian.truncate(12)
    before = marker(smaller)
    clear_caches(hamiltonian)
    assert marker(smaller) is not before


def test_a_hamiltonian_that_has_been_used_can_be_pickled(paper_size):
    used = replace(paper_size.truncate(24))
    masses = used.solve(-2).masses
    restored = pickle.loads(pickle.dumps(used))
    assert_allclose(restored.solve(-2).masses, masses, rtol=1e-10)
