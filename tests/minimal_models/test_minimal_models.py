"""These tests hold the minimal models to exact arithmetic and to the masses of the integrable ones."""

from math import gcd

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import isinglct
from isinglct import MinimalModel
from isinglct.exact import virasoro_route
from isinglct.minimal_models import matrix, vertex
from isinglct.minimal_models.kac import Deformation
from isinglct.references import e8
from isinglct.references.integrable import exact_masses, lowest_level


def eigenvalues(array):
    return np.sort_complex(np.linalg.eigvals(array))


@pytest.mark.parametrize(("labels", "count"), [((4, 5, 1, 2), 77), ((2, 5, 1, 2), 15)])
def test_the_number_of_states(labels, count):
    """The counts are exact, and follow from the character of the vacuum."""
    assert len(MinimalModel.build(*labels, 18)) == count


def test_the_exact_masses_of_e7_under_its_other_labels():
    """The numbers are the exact results of integrability, evaluated separately."""
    lowest, second = exact_masses(5, 4, 3, 3)
    assert_allclose([lowest**2, second / lowest], [15.78854376, 1.5320889], rtol=1e-8)


def test_the_exact_mass_of_lee_yang_under_its_other_labels():
    (mass,) = exact_masses(2, 5, 1, 3)
    assert_allclose(mass**2, 24 * np.sqrt(3) / 5, rtol=1e-8)


@given(st.integers(2, 7), st.integers(3, 11), st.integers(1, 6), st.integers(2, 6))
def test_any_model_agrees_with_exact_arithmetic(p, q, r, s):
    r = 1 + (r - 1) % (p - 1)
    has_dimension_below_one = (q * r - p * s) ** 2 - (p - q) ** 2 < 2 * p * q
    assume(gcd(p, q) == 1 and s < q - 1 and has_dimension_below_one)
    deformation = Deformation(p, q, r, s)
    exact = virasoro_route.sigma_matrix(9, deformation.central_charge, deformation.weight)
    # Both sets of labels name the same deformation.
    for labels in ((p, q, r, s), (q, p, q - s, p - r)):
        assert_allclose(eigenvalues(MinimalModel.build(*labels, 9).matrix), eigenvalues(exact), rtol=1e-9)


def test_the_contributions_sum_to_the_central_charge():
    assert MinimalModel.build(4, 5, 2, 2, 16).c.sum() == pytest.approx(7 / 10)


@pytest.mark.parametrize(
    ("labels", "flags"),
    [
        ((2, 5, 1, 2), ("ok", "continuum")),
        ((4, 5, 1, 2), ("ok", "near_threshold", "continuum")),
        ((3, 4, 1, 2), ("ok", "ok", "undecided", "continuum")),
        ((4, 5, 2, 1), ("continuum",)),
    ],
)
def test_particles_are_told_from_the_continuum(labels, flags):
    """The flags are a snapshot of our own result, and the masses are exact."""
    limit = MinimalModel.build(*labels, 24).converged()
    exact = exact_masses(*labels)
    assert limit.flags == flags
    assert np.all(abs(limit.masses[:-1] - exact) < 2 * limit.mass_errors[:-1])


@pytest.mark.parametrize(
    "labels", [(2, 7, 1, 3), (7, 3, 2, 1), (5, 6, 1, 2), (8, 9, 2, 1), (3, 5, 1, 3), (8, 11, 1, 3)]
)
def test_other_integrable_models_have_their_exact_lowest_level(labels):
    # The last two have only kinks, and M(3,5) has a positive vacuum energy.
    limit = MinimalModel.build(*labels, 18).converged()
    exact = lowest_level(*labels)
    assert abs(limit.masses[0] - exact.mass) < limit.mass_errors[0] < 0.05 * exact.mass
    assert (limit.flags[0] != "continuum") == exact.is_particle


def test_a_spurious_lowest_level_is_refused():
    model = MinimalModel.build(3, 7, 2, 3, 14)
    with pytest.raises(isinglct.IsingError, match="has not settled"):
        _ = model.masses


@pytest.mark.parametrize("arguments", [(3, 7, 2, 3, 18), (5, 7, 1, 3, 20)])
def test_a_spurious_lowest_level_is_not_extrapolated(arguments):
    model = MinimalModel.build(*arguments)
    with pytest.raises(isinglct.IsingError, match="has not settled"):
        model.converged()


def test_a_model_that_does_not_follow_the_series_is_flagged():
    model = MinimalModel.build(6, 7, 3, 2, 20)
    low = model.truncate(16).converged()
    high = model.converged()
    assert low.flags[0] == high.flags[0] == "unconverged"
    assert abs(low.masses[0] - high.masses[0]) < 0.2 * high.mass_errors[0]


@pytest.fixture(scope="module")
def not_integrable():
    """Return the tricritical Ising model, deformed by σ."""
    return MinimalModel.build(4, 5, 2, 2, 26)


def test_the_limit_of_a_model_that_is_not_integrable(not_integrable):
    """The numbers are a snapshot of our own result."""
    limit = not_integrable.converged()
    m1, m2 = limit.masses[:2]
    assert_allclose([m1**2, m2 / m1, limit.c[0]], [6.94026, 1.669677, 0.671887], atol=1e-5)


def test_the_bar_covers_the_slow_term_of_a_model_that_is_not_integrable(not_integrable):
    best = not_integrable.converged()
    for size in range(16, 26, 2):
        limit = not_integrable.truncate(size).converged()
        assert abs(limit.masses[0] - best.masses[0]) < limit.mass_errors[0]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((3, 4, 2, 1), "dimension 1,"),
        ((4, 6, 1, 2), "coprime"),
        ((4, 5, 4, 1), "r from 1 to 3"),
        ((4, 5, 3, 4), "identity"),
        ((4, 5, 1.5, 2), "whole number"),
        ((4, 5, 1, 2, 90), "GB of memory"),
    ],
)
def test_a_bad_model_is_refused_with_its_reason(arguments, message):
    with pytest.raises(isinglct.IsingError, match=message):
        MinimalModel.build(*arguments)


def test_loss_of_accuracy_is_refused_with_the_largest_safe_truncation(monkeypatch):
    monkeypatch.setattr(matrix, "LARGEST_DEFECT", 1e-11)
    with pytest.raises(isinglct.IsingError, match="use delta_max <="):
        MinimalModel.build(4, 5, 1, 2, 22)


def test_a_vertex_with_the_wrong_weight_shows_as_a_loss_of_accuracy(monkeypatch):
    def wrong_vertex(module, vacuum, weight):
        return vertex.Vertex(module, vacuum, weight + 0.01)

    monkeypatch.setattr(matrix, "Vertex", wrong_vertex)
    with pytest.raises(isinglct.IsingError, match="loses its accuracy"):
        MinimalModel.build(4, 5, 1, 2, 12)


def test_the_parts_of_the_central_charge_have_honest_bars():
    limit = MinimalModel.build(3, 4, 1, 2, 24).converged()
    pulls = abs(limit.c - e8.one_particle_c()[: len(limit.c)]) / limit.c_errors
    assert 0.05 < pulls[:2].max() < 2


def test_one_particle_holds_nearly_all_of_lee_yangs_negative_central_charge():
    assert MinimalModel.build(2, 5, 1, 2, 16).c[0] == pytest.approx(-22 / 5, rel=2e-3)
