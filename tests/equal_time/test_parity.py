"""These tests show that the even and the odd states at rest together are the whole space."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from isinglct.equal_time.circle import Circle
from isinglct.equal_time.circle_hamiltonian import EqualTimeHamiltonian
from isinglct.equal_time.davidson import lowest_states
from isinglct.equal_time.davidson_step import diagonalized
from isinglct.equal_time.sigma_at_point import _unpaired_sectors, _with_sectors, sigma_times
from isinglct.equal_time.space import Space


@pytest.mark.parametrize("high_temperature", [False, True])
def test_the_levels_of_both_parities_are_those_of_a_space_with_no_reflection(high_temperature):
    circle = Circle(1.3, 3.0)
    rest = Space(0, 7, high_temperature)
    whole = _with_sectors(Space(1, 7, high_temperature), *_unpaired_sectors(rest))
    expected = diagonalized(EqualTimeHamiltonian(whole, circle), 7).energies[:25]
    (even,) = lowest_states(0, [7], high_temperature, circle, 25, 1e-8)
    (odd,) = lowest_states(0, [7], high_temperature, circle, 10, 1e-8, parity=-1)
    assert odd.energies[0] < expected[-1]
    assert_allclose(np.sort(np.append(even.energies, odd.energies))[:25], expected, rtol=1e-10)


def test_sigma_at_a_point_has_the_magnetizations_that_the_solver_gives():
    circle = Circle(0.7, 2.0)
    (levels,) = lowest_states(0, [6], False, circle, 4, 1e-8)
    images = sigma_times(levels.space, levels.vectors, levels.space, circle)
    assert_allclose(np.sum(levels.vectors * images, axis=1), levels.sigma, rtol=1e-10)
