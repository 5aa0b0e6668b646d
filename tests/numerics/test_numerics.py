"""These tests cover the power-law fit and the Padé sum, on functions that are known exactly."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from isinglct.numerics.pade import resummed
from isinglct.numerics.power_law import fit_power_law


def test_the_power_law_fit_finds_its_model():
    sizes = np.arange(10, 37, 2)
    fit = fit_power_law(sizes, 3 * sizes**-2.5 + 7)
    assert fit.succeeded
    assert fit.a == pytest.approx(3)
    assert fit.b == 2.5
    assert fit.c == pytest.approx(7)


def test_the_power_law_fit_fails_on_a_wave():
    sizes = np.arange(10, 37, 2)
    assert not fit_power_law(sizes, np.cos(sizes)).succeeded


def test_the_power_law_fit_fails_on_too_few_points():
    sizes = np.arange(10, 17, 2)
    assert not fit_power_law(sizes, 1 / sizes).succeeded


def test_a_pole_on_the_unit_circle_is_not_followed():
    n = np.arange(21)
    angles = np.linspace(0.9, 1.1, 2001)
    noisy = 0.5**n + 1e-6 * np.cos(n)
    geometric_sum = 1 / (1 - 0.5 * np.exp(1j * angles))
    assert_allclose(resummed(noisy, angles, 0.1), geometric_sum.real, atol=1e-4)
