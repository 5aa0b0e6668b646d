"""These tests compare the exact algorithms with what the paper prints, and our fast matrices with them."""

import numpy as np
import pytest
from flint import fmpq, fmpq_poly
from numpy.testing import assert_allclose

from isinglct.exact import c_mode_route, virasoro, virasoro_route
from isinglct.exact.fermions import fock_states, in_fock_states
from isinglct.exact.rational import sigma_integral
from isinglct.lightcone.matrices import Matrices

# This is y² ⟨T|σ(1)σ(y)|T⟩/⟨σ(1)σ(y)⟩, as the paper prints it.
PRINTED_CORRELATOR = fmpq_poly([fmpq(1, 64), fmpq(7, 16), fmpq(3, 32), fmpq(7, 16), fmpq(1, 64)])


def test_null_levels_are_the_papers():
    assert virasoro.null_levels(15) == [1, 6, 7, 8, 9, 10, 15]


def test_both_routes_give_the_papers_correlator_of_the_stress_tensor():
    # The monomial L_{−2}|0⟩ has the norm² c/2 = 1/4.
    assert 4 * virasoro_route.correlator((2,), (2,)) == PRINTED_CORRELATOR
    assert c_mode_route.correlator((1, 0), (1, 0)) == PRINTED_CORRELATOR


def test_the_integral_of_that_correlator_is_exact():
    """By the boxed sum, it is 2 (2/64 + 7/16)."""
    assert sigma_integral(PRINTED_CORRELATOR, -2, 2, 2) == fmpq(15, 16)


@pytest.mark.parametrize("level", [6, 11, 16])
def test_minimal_monomials_span_the_fermion_states(level):
    monomials = virasoro.minimal_monomials(level)
    assert virasoro.gram_matrix(level).rank() == len(monomials) == len(fock_states(level))


@pytest.mark.parametrize("level", [6, 11, 16])
def test_monomials_keep_their_inner_product_as_fermion_states(level):
    monomials = virasoro.minimal_monomials(level)
    first = in_fock_states(monomials[0])
    last = in_fock_states(monomials[-1])
    inner_product = sum(amplitude * last.get(state, 0) for state, amplitude in first.items())
    assert inner_product == virasoro.gram_matrix(level)[0, len(monomials) - 1]


@pytest.mark.slow
def test_fast_matrices_agree_with_both_exact_routes(paper_size):
    fast = paper_size.truncate(19)
    exact = Matrices(19, virasoro_route.sigma_matrix(19), *virasoro_route.mass_matrices(19))
    # Each route has its own basis, so only eigenvalues can be compared.
    for ours, theirs in [
        (fast.sigma, exact.sigma),
        (fast.sigma, c_mode_route.sigma_matrix(19)),
        (fast.mass_squared(-0.3, 1.3, 15), exact.mass_squared(-0.3, 1.3, 15)),
        (fast.mass_squared(-9, 1.8, 4), exact.mass_squared(-9, 1.8, 4)),
    ]:
        assert_allclose(np.linalg.eigvalsh(ours), np.linalg.eigvalsh(theirs), rtol=1e-10)
