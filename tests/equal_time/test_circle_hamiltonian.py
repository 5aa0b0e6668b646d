"""These tests compare the equal-time basis and Hamiltonian with the formulas, written out state by state."""

from itertools import combinations
from math import prod

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from isinglct.equal_time.circle import Circle
from isinglct.equal_time.circle_hamiltonian import EqualTimeHamiltonian
from isinglct.equal_time.davidson import lowest_states
from isinglct.equal_time.space import Space
from isinglct.references.mccoy_wu import SPONTANEOUS_MAGNETIZATION


@pytest.mark.parametrize(
    ("momentum", "depth", "counts"),
    [(3, 4, [20, 25]), (0, 10, [226, 261]), (14, 15, [20671, 23064]), (30, 8, [14909, 16357])],
)
def test_each_sector_has_the_known_number_of_states(momentum, depth, counts):
    """The counts are a snapshot of our own result, from a separate program."""
    assert [len(states) for states in Space(momentum, depth).states] == counts


def test_the_finite_size_factors_have_their_known_values():
    """The values are a snapshot of our own result, from a separate program."""
    circle = Circle(0.5, 4)
    s = circle.sigma_scale / (SPONTANEOUS_MAGNETIZATION * 0.5 ** (1 / 8))
    kappa = circle.log_leg_factors(np.zeros(1), ramond=True)[0] + np.log(2) / 2
    ours = [s, kappa, circle.casimir_energy(False), circle.casimir_energy(True)]
    assert_allclose(ours, [1.00270402, -0.06207762, -0.02133260, 0.02333189], rtol=0, atol=5e-9)


def test_with_no_mass_sigma_has_its_conformal_scale():
    assert Circle(0, 6).sigma_scale == pytest.approx((2 * np.pi / 6) ** (1 / 8), abs=2e-9)


def sigma_element(circle, x, y):
    """Return ⟨x|σ|y⟩ between a Neveu-Schwarz and a Ramond state, by Fonseca and Zamolodchikov's product."""

    def weight(state, ramond):
        theta = circle.rapidity(state)
        pairs = prod(np.tanh((first - second) / 2) for first, second in combinations(theta, 2))
        return np.exp(circle.log_leg_factors(theta, ramond).sum()) * pairs

    crossed = np.tanh((circle.rapidity(x)[:, None] - circle.rapidity(y)) / 2).prod()
    return circle.sigma_scale * weight(x, False) * weight(y, True) / crossed


def orbits(sector):
    """Return each orbit of a sector as a row over its states."""
    return sector.unfolded(np.eye(len(sector.norms)))


@given(st.integers(0, 4), st.floats(0, 4), st.floats(2, 10), st.booleans())
def test_factorized_sigma_is_the_product_formula_in_both_directions(momentum, mass, length, high_temperature):
    space = Space(momentum, 3, high_temperature)
    circle = Circle(mass, length)
    hamiltonian = EqualTimeHamiltonian(space, circle)
    ns, ramond = space.states
    rows = orbits(space.neveu_schwarz)
    columns = orbits(space.ramond)
    sigma = hamiltonian.sigma_matrix(3)
    assert_allclose(hamiltonian.sigma(np.eye(len(columns)), True, 3).T, sigma, atol=1e-12)
    for orbit in (-2, -1):
        held = np.flatnonzero(rows[orbit])
        elements = [[sigma_element(circle, ns[x], y) for y in ramond] for x in held]
        assert_allclose(sigma[orbit], rows[orbit, held] @ elements @ columns.T, atol=1e-11)


@pytest.mark.parametrize("eta", [-1.0, 0.7])
def test_the_even_levels_are_the_lowest_of_all_states(eta):
    circle = Circle(abs(eta), 5)
    ns, ramond = Space(0, 5, eta > 0).states

    def free_part(states, is_ramond):
        of_fermions = [circle.mass * np.cosh(circle.rapidity(state)).sum() for state in states]
        return np.diag(circle.casimir_energy(is_ramond) + np.array(of_fermions))

    mixing = -circle.length * np.array([[sigma_element(circle, x, y) for y in ramond] for x in ns])
    whole = np.block([[free_part(ns, False), mixing], [mixing.T, free_part(ramond, True)]])
    (even,) = lowest_states(0, [5], eta > 0, circle, 4, 1e-6)
    assert_allclose(even.energies, np.linalg.eigvalsh(whole)[:4])
