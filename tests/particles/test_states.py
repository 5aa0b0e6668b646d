"""These tests look inside a state: its vectors, its M² and its partons."""

import dataclasses

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import isinglct
from isinglct.lightcone import memory
from isinglct.particles.partons import parton_density, soft_fermion

NODES, WEIGHTS = np.polynomial.legendre.leggauss(40)
X = (NODES + 1) / 2
DX = WEIGHTS / 2


@pytest.fixture(scope="module")
def small(paper_size):
    return paper_size.truncate(20)


@pytest.mark.parametrize("eta", [0, -2])
def test_the_vectors_are_orthonormal_have_a_fixed_sign_and_diagonalize_m_squared(small, eta):
    state = small.solve(eta)
    vectors = state.vectors
    assert_allclose(vectors.T @ vectors, np.eye(len(small)), atol=1e-10)
    assert_allclose(vectors.T @ state.mass_squared @ vectors, np.diag(state.masses**2), atol=1e-7)
    assert (vectors[0] > 0).all()


def test_a_users_arithmetic_changes_nothing_that_is_kept(small):
    state = small.solve(-1)
    before = state.mass_squared.copy()
    state.mass_squared[:] = 0
    small.fermions[:] = 0
    with pytest.raises(ValueError, match="read-only"):
        state.vectors[0] *= 2
    assert_allclose(state.mass_squared, before)
    assert small.fermions.min() == 2


def test_a_dense_matrix_that_would_not_fit_is_refused_with_its_size(small, monkeypatch):
    state = small.solve(-1)
    monkeypatch.setattr(memory, "machine_megabytes", lambda: 1e-3)
    with pytest.raises(isinglct.IsingError, match=r"dense M² of .* GB"):
        _ = state.mass_squared


@given(st.integers(0, 2**32 - 1))
def test_the_partons_of_any_vector_obey_the_sum_rules(small, seed):
    vector = np.random.default_rng(seed).normal(size=len(small))
    vector /= np.linalg.norm(vector)
    density = parton_density(soft_fermion(20), vector, X)
    (at_zero,) = parton_density(soft_fermion(20), vector, np.zeros(1))
    assert density @ (X * DX) == pytest.approx(1)
    assert density @ DX == pytest.approx(small.fermions @ vector**2)
    assert at_zero == pytest.approx(vector @ small.mass_log @ vector)
    assert (density - at_zero) @ (DX / X) == pytest.approx(vector @ small.mass_finite @ vector)


def test_the_taper_keeps_the_momentum_and_leaves_no_ripple(largest, paper_size):
    densities = [
        H.solve(-2, "matched", levels="stable").parton_distribution(1, X) for H in (paper_size, largest)
    ]
    assert densities[0] @ (X * DX) == pytest.approx(1, abs=1e-3)
    assert abs(densities[0] - densities[1])[X > 0.05].max() < 5e-3


@pytest.mark.parametrize(
    ("level", "x", "advice"),
    [(0, 0.5, "count from 1"), (99, 0.5, "no vector"), ([0.1, 0.2], 1, "come second"), (1, 2, "0 to 1")],
)
def test_bad_input_to_the_partons_is_refused(small, level, x, advice):
    with pytest.raises(isinglct.IsingError, match=advice):
        small.solve(-1).parton_distribution(level, x)


def test_an_altered_hamiltonian_is_solved_as_it_is(paper_size):
    """A multiple of the identity in σ moves every M² alike."""
    altered = dataclasses.replace(paper_size, sigma=paper_size.sigma + 10 * np.eye(len(paper_size)))
    plain = paper_size.solve(-6, xi=100.0, levels=4)
    moved = altered.solve(-6, xi=100.0, levels=4)
    assert_allclose(moved.masses**2, np.linalg.eigvalsh(moved.mass_squared)[:4], rtol=1e-10)
    assert_allclose(moved.masses**2 - plain.masses**2, 10 * plain.sigma_vev, rtol=1e-6)


def test_an_altered_hamiltonian_gets_no_level_from_the_two_quark_equation(paper_size):
    altered = dataclasses.replace(paper_size, sigma=paper_size.sigma + 10 * np.eye(len(paper_size)))
    with pytest.raises(isinglct.IsingError, match="not as isinglct built them"):
        altered.converged(-6)
