import numpy as np
import pytest
from flint import fmpq, fmpq_poly
from numpy.testing import assert_allclose

from isinglct.exact import c_mode_route, virasoro, virasoro_route
from isinglct.exact.fermions import fock_states, in_fock_states
from isinglct.exact.rational import sigma_integral
from isinglct.lightcone.matrices import Matrices


def test_null_levels_are_the_papers():
    assert virasoro.null_levels(15) == [1, 6, 7, 8, 9, 10, 15]


def test_stress_tensor_correlator_is_the_papers():
    printed = fmpq_poly([fmpq(1, 64), fmpq(7, 16), fmpq(3, 32), fmpq(7, 16), fmpq(1, 64)])
    assert 4 * virasoro_route.correlator((2,), (2,)) == printed == c_mode_route.correlator((1, 0), (1, 0))
    assert sigma_integral(printed, -2, 2, 2) == fmpq(15, 16)


@pytest.mark.parametrize("level", [6, 11, 16])
def test_minimal_monomials_span_the_fermion_states(level):
    gram, monomials = virasoro.gram_matrix(level), virasoro.minimal_monomials(level)
    assert gram.rank() == len(monomials) == len(fock_states(level))
    first, last = in_fock_states(monomials[0]), in_fock_states(monomials[-1])
    assert sum(weight * last.get(state, 0) for state, weight in first.items()) == gram[0, len(monomials) - 1]


@pytest.mark.slow
def test_fast_matrices_agree_with_both_exact_routes(paper_size):
    fast = paper_size.truncate(19)
    exact = Matrices(19, virasoro_route.sigma_matrix(19), *virasoro_route.mass_matrices(19))
    for ours, theirs in [
        (fast.sigma, exact.sigma),
        (fast.sigma, c_mode_route.sigma_matrix(19)),
        (fast.mass_squared(-0.3, 1.3, 15), exact.mass_squared(-0.3, 1.3, 15)),
        (fast.mass_squared(-9, 1.8, 4), exact.mass_squared(-9, 1.8, 4)),
    ]:
        assert_allclose(np.linalg.eigvalsh(ours), np.linalg.eigvalsh(theirs), rtol=1e-10)
