"""These tests cover the basis and the four matrices. tests/exact compares them with exact arithmetic."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import isinglct
from isinglct.lightcone.basis import Basis, occupied_sectors, quasi_primaries, state_labels
from isinglct.lightcone.counting import state_count
from isinglct.lightcone.fock import hops, lowering, sector
from isinglct.lightcone.lift import Block
from isinglct.lightcone.sigma import sigma_shard, sum_of_shards
from isinglct.lightcone.workload import balanced_shards, sigma_flops

NAMES = ("sigma", "mass_finite", "mass_log", "stress")


def test_the_basis_has_the_known_number_of_states():
    """These are exact: the coefficient of q^Δmax in the Ising vacuum's character, less the vacuum."""
    counts = {10: 7, 14: 16, 26: 117, 36: 471, 48: 2048, 56: 5000, 60: 7652, 64: 11564, 72: 25565, 80: 54376}
    assert {delta_max: state_count(delta_max) for delta_max in counts} == counts


@given(st.sampled_from(occupied_sectors(50)))
def test_the_basis_is_an_orthonormal_kernel_of_l1(labels):
    level, fermions = labels
    vectors = quasi_primaries(level, fermions)
    assert vectors.shape[1] == len(sector(level, fermions)) - len(sector(level - 1, fermions))
    assert_allclose(lowering(level, fermions) @ vectors, 0, atol=1e-12)
    assert_allclose(vectors.T @ vectors, np.eye(vectors.shape[1]), atol=1e-13)


@pytest.mark.parametrize(
    ("name", "snapshot"),
    [
        ("sigma", [17.67145868, -10.12259963, 7.93084386, 57.34020185, -32.81027779]),
        ("mass_finite", [-12, 33.6055551, -52.46700551, -51.33333333, 80.14467474]),
        ("mass_log", [6, -9.16515139, 11.48912529, 14, -17.54992877]),
        ("stress", [0.5, -0.53463383, 0.5471012, 0.5, -0.51187292]),
    ],
)
def test_the_first_elements_keep_their_values(paper_size, name, snapshot):
    """The numbers are a snapshot of our own result."""
    rows = [0, 0, 0, 1, 1]
    columns = [0, 1, 2, 1, 2]
    assert_allclose(getattr(paper_size, name)[rows, columns], snapshot, rtol=0, atol=5e-9)


@pytest.mark.parametrize(
    ("delta_max", "snapshot"),
    [
        (14, [3830.8825448, -5411.8127008, 1038, -2.5552116466e6, 3681.8345186]),
        (36, [505720.75982, -910237.51966, 134722, -2.0739055728e9, 624753.61678]),
    ],
)
def test_the_traces_keep_their_values(paper_size, delta_max, snapshot):
    """The numbers are a snapshot of our own result. They do not depend on the choice of the basis."""
    hamiltonian = paper_size.truncate(delta_max)
    traces = [
        hamiltonian.sigma.trace(),
        hamiltonian.mass_finite.trace(),
        hamiltonian.mass_log.trace(),
        np.vdot(hamiltonian.sigma, hamiltonian.mass_finite),
        np.vdot(hamiltonian.sigma, hamiltonian.stress),
    ]
    assert_allclose(traces, snapshot, rtol=3e-11)


def test_the_lowest_eigenvalues_of_sigma_keep_their_values(paper_size):
    """The numbers are a snapshot of our own result."""
    lowest = np.linalg.eigvalsh(paper_size.sigma)[:2]
    assert_allclose(np.sqrt(lowest), [3.897232499520, 6.306205270391], rtol=3e-13)


@pytest.mark.parametrize("name", NAMES)
def test_each_matrix_is_symmetric_to_the_bit(paper_size, name):
    matrix = getattr(paper_size, name)
    assert_array_equal(matrix, matrix.T)


@pytest.mark.parametrize(("name", "largest_change"), [("mass_finite", 0), ("stress", 2)])
def test_a_bilinear_changes_the_fermion_number_only_as_it_may(paper_size, name, largest_change):
    _, fermions = state_labels(36)
    change = abs(fermions[:, None] - fermions)
    assert not getattr(paper_size, name)[change > largest_change].any()


def test_the_logarithmic_mass_term_is_not_negative(paper_size):
    assert np.linalg.eigvalsh(paper_size.mass_log)[0] > -1e-9


@pytest.mark.parametrize("delta_max", [2, 3, 9, 23, 36])
def test_a_truncation_is_a_view_that_equals_the_smaller_build_to_the_bit(largest, delta_max):
    built = isinglct.Hamiltonian.build(delta_max)
    truncated = largest.truncate(delta_max)
    assert_array_equal(built.levels, truncated.levels)
    for name in NAMES:
        assert_array_equal(getattr(built, name), getattr(truncated, name))
        assert np.shares_memory(getattr(truncated, name), getattr(largest, name))


@given(st.integers(1, 6), st.integers(7, 10), st.data())
def test_any_lift_gives_the_same_element(paper_size, half_h, half_ket_level, data):
    h = 2 * half_h
    ket_level = 2 * half_ket_level
    lift = data.draw(st.integers(h, ket_level - 2))
    bra = quasi_primaries(h, 2)
    for level in range(h + 1, lift + 1):
        bra = lowering(level, 2).T @ bra / np.sqrt((level - h) * (level + h - 1))
    lifted_element = bra.T @ hops(lift, ket_level, 2).matrix(1.0) @ quasi_primaries(ket_level, 2)
    element = lifted_element.item() / Block(lift, ket_level).packet_overlap(np.array(h))
    # The two-fermion state is the first of its level.
    expected = paper_size.mass_log[state_count(h - 1), state_count(ket_level - 1)]
    assert element == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(("delta_max", "count"), [(4, 50), (21, 7), (36, 3)])
def test_shards_sum_to_the_matrix(paper_size, delta_max, count):
    basis = Basis.build(delta_max)
    shards = (sigma_shard(basis, rows) for rows in balanced_shards(delta_max, count))
    assert_allclose(
        sum_of_shards(delta_max, shards), paper_size.truncate(delta_max).sigma, rtol=0, atol=1e-11
    )


def test_shards_are_balanced():
    work = [sigma_flops(72, rows) for rows in balanced_shards(72, 12)]
    assert len(work) == 12
    assert max(work) < 1.01 * min(work)
