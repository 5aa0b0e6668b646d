import numpy as np
import pytest
from numpy.testing import assert_allclose

from isinglct.numerics.pade import resummed
from isinglct.numerics.power_law import fit_power_law


def test_power_law_fit_finds_its_model_and_flags_anything_else():
    sizes = np.arange(10, 37, 2)
    fit = fit_power_law(sizes, 3 * sizes**-2.5 + 7)
    assert (fit.a, fit.b, fit.c, fit.succeeded) == (pytest.approx(3), 2.5, pytest.approx(7), True)
    assert not fit_power_law(sizes, np.cos(sizes)).succeeded
    assert not fit_power_law(sizes[:4], 1 / sizes[:4]).succeeded


def test_a_pole_on_the_unit_circle_is_not_followed():
    n, angles = np.arange(21), np.linspace(0.9, 1.1, 2001)
    noisy = 0.5**n + 1e-6 * np.cos(n)
    assert_allclose(resummed(noisy, angles, 0.1), (1 / (1 - 0.5 * np.exp(1j * angles))).real, atol=1e-4)
