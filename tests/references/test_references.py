"""These tests hold the references to identities, to published numbers and to each other."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from isinglct import sigma_vev
from isinglct.observables.spectral import smoothed_density, theta_weights
from isinglct.references import bethe_salpeter, e8, e8_pairs
from isinglct.references.bethe_salpeter import meson_masses
from isinglct.references.mccoy_wu import binding_energies
from isinglct.references.vev_series import series_vev


def test_e8_masses_are_the_perron_frobenius_vector_of_the_dynkin_diagram():
    diagram = np.zeros((8, 8))
    diagram[[0, 1, 2, 3, 4, 5, 2], [1, 2, 3, 4, 5, 6, 7]] = 1
    vector = np.sort(abs(np.linalg.eigh(diagram + diagram.T)[1][:, -1]))
    assert_allclose(e8.mass_ratios(), vector / vector[0], rtol=1e-13)


def test_the_lightest_e8_mass_is_fateevs():
    assert e8.lightest_mass() == pytest.approx(4.40490857, abs=1e-8)


def test_the_parts_of_c_are_the_exact_ones_of_the_papers_table_1():
    assert_allclose(e8.one_particle_c()[:3], [0.47203828, 0.01923126, 0.00255724], rtol=0, atol=1.5e-8)


@pytest.mark.parametrize(("a", "b"), e8_pairs.PAIRS)
def test_pair_form_factors_factorize_at_large_rapidity(a, b):
    clustered = -e8.THETA_0 * e8.AMPLITUDES[a - 1] * e8.AMPLITUDES[b - 1]
    assert e8_pairs.form_factor(a, b, 1j * np.pi - 16).real == pytest.approx(clustered, rel=1e-3)


@pytest.mark.parametrize(("a", "b"), e8_pairs.PAIRS)
def test_pair_form_factors_give_the_squared_mass_at_rest(a, b):
    at_rest = e8.mass_ratios()[a - 1] ** 2 if a == b else 0.0
    assert e8_pairs.matrix_element(a, b, 0.0) == pytest.approx(at_rest, rel=7e-6, abs=1e-12)


@pytest.mark.parametrize(
    ("a", "expected"),
    [
        (1, [0.73291642, 0.34549291, 0.02709541, -0.04732659]),
        (2, [0.02531194, -0.01014625, 0.02784102, -0.00366893]),
    ],
)
def test_the_shape_of_a_diagonal_form_factor(a, expected):
    """The numbers are a snapshot of our own, separate evaluation of the bootstrap."""
    theta = 1j * np.pi - np.array([0, 0.5, 1, 2, 4])
    values = e8_pairs.form_factor(a, a, theta).real
    assert_allclose(values[1:] / values[0], expected, rtol=0, atol=1e-8)


def test_the_residues_are_the_exact_ones_of_the_papers_section_3():
    assert_allclose([e8_pairs.pole_residue(1), e8_pairs.pole_residue(2)], [-1.50626, 1.13909], atol=5e-6)


def test_one_and_two_particles_hold_nearly_all_of_the_central_charge():
    """The sum is a snapshot of our own, separate evaluation of the bootstrap."""
    assert e8_pairs.c_function(np.array([0.5, 1e3])) == pytest.approx([0, 0.499793], abs=5e-7)


def test_c_function_and_spectral_density_are_one_measure():
    mu = np.linspace(2.05, 2.35, 601)
    by_density = np.trapezoid(6 * e8_pairs.pair_density(mu) / (np.pi * mu**4), mu**2)
    assert by_density == pytest.approx(np.diff(e8_pairs.c_function(mu[[0, -1]]))[0], rel=1e-4)


def test_smoothing_keeps_the_weight():
    masses = np.array([3.0, 5.0])
    weights = theta_weights(masses, np.array([0.3, 0.2]))
    mu = np.linspace(0, 400, 200_001)
    density = smoothed_density(mu, masses, weights, 0.02)
    assert np.trapezoid(density, mu**2) == pytest.approx(weights.sum(), rel=5e-3)


def test_bethe_salpeter_masses():
    """The numbers are a snapshot of our own, separate solution of the equation."""
    assert_allclose(meson_masses(0, sigma_vev(0), 3), [4.41176676, 7.21601358, 9.17829566], rtol=0, atol=5e-9)
    assert_allclose(
        meson_masses(-2, series_vev(-2), 3), [7.51746761, 9.94814166, 11.81490145], rtol=0, atol=5e-9
    )


def test_heavy_mesons_become_airy_zeros():
    binding = meson_masses(-150, sigma_vev(-150), 4) / 150 - 2
    assert_allclose(binding, binding_energies(150 ** (-15 / 8), 4), rtol=2e-3)


@pytest.mark.parametrize(("eta", "count"), [(0, 60), (-12, 40), (-100, 20)])
def test_the_highest_meson_does_not_feel_the_end_of_the_range(monkeypatch, eta, count):
    masses = meson_masses(eta, sigma_vev(eta), count)
    reach = bethe_salpeter.reach
    monkeypatch.setattr(bethe_salpeter, "reach", lambda *arguments: 1.3 * reach(*arguments))
    assert_allclose(meson_masses(eta, sigma_vev(eta), count), masses, rtol=1e-8)
