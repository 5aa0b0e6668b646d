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


def test_state_counts():
    counts = {10: 7, 14: 16, 26: 117, 36: 471, 48: 2048, 56: 5000, 60: 7652, 64: 11564, 72: 25565, 80: 54376}
    assert {size: state_count(size) for size in counts} == counts


@given(st.sampled_from(occupied_sectors(50)))
def test_basis_is_an_orthonormal_kernel_of_l1(labels):
    vectors = quasi_primaries(*labels)
    assert vectors.shape[1] == len(sector(*labels)) - len(sector(labels[0] - 1, labels[1]))
    assert_allclose(lowering(*labels) @ vectors, 0, atol=1e-12)
    assert_allclose(vectors.T @ vectors, np.eye(vectors.shape[1]), atol=1e-13)


@pytest.mark.parametrize(
    ("name", "reference"),
    [
        ("sigma", [17.67145868, -10.12259963, 7.93084386, 57.34020185, -32.81027779]),
        ("mass_finite", [-12, 33.6055551, -52.46700551, -51.33333333, 80.14467474]),
        ("mass_log", [6, -9.16515139, 11.48912529, 14, -17.54992877]),
        ("stress", [0.5, -0.53463383, 0.5471012, 0.5, -0.51187292]),
    ],
)
def test_first_elements(paper_size, name, reference):
    assert_allclose(getattr(paper_size, name)[[0, 0, 0, 1, 1], [0, 1, 2, 1, 2]], reference, rtol=0, atol=5e-9)


@pytest.mark.parametrize(
    ("delta_max", "reference"),
    [
        (14, [3830.8825448, -5411.8127008, 1038, -2.5552116466e6, 3681.8345186]),
        (36, [505720.75982, -910237.51966, 134722, -2.0739055728e9, 624753.61678]),
    ],
)
def test_traces(paper_size, delta_max, reference):
    h = paper_size.truncate(delta_max)
    traces = [h.sigma.trace(), h.mass_finite.trace(), h.mass_log.trace()]
    assert_allclose(
        [*traces, np.vdot(h.sigma, h.mass_finite), np.vdot(h.sigma, h.stress)], reference, rtol=3e-11
    )


def test_lowest_eigenvalues_of_sigma(paper_size):
    assert_allclose(
        np.linalg.eigvalsh(paper_size.sigma)[:2] ** 0.5, [3.897232499520, 6.306205270391], rtol=3e-13
    )


def test_symmetries(paper_size):
    fermions = state_labels(36)[1]
    change = abs(fermions[:, None] - fermions)
    for name in NAMES:
        assert_array_equal(getattr(paper_size, name), getattr(paper_size, name).T)
    assert not paper_size.mass_finite[change > 0].any()
    assert not paper_size.stress[change > 2].any()
    assert np.linalg.eigvalsh(paper_size.mass_log)[0] > -1e-9


@pytest.mark.parametrize("delta_max", [2, 3, 9, 23, 36])
def test_a_slice_is_the_smaller_build_to_the_bit(largest, delta_max):
    built, sliced = isinglct.Hamiltonian.build(delta_max), largest.truncate(delta_max)
    assert_array_equal(built.levels, sliced.levels)
    for name in NAMES:
        assert_array_equal(getattr(built, name), getattr(sliced, name))
        assert np.shares_memory(getattr(sliced, name), getattr(largest, name))


@given(st.integers(1, 6), st.integers(7, 10), st.data())
def test_any_lift_gives_the_same_element(paper_size, half_h, half_upper, data):
    h, upper = 2 * half_h, 2 * half_upper
    lift = data.draw(st.integers(h, upper - 2))
    bra = quasi_primaries(h, 2)
    for level in range(h + 1, lift + 1):
        bra = lowering(level, 2).T @ bra / np.sqrt((level - h) * (level + h - 1))
    overlap = bra.T @ hops(lift, upper, 2).matrix(1.0) @ quasi_primaries(upper, 2)
    element = overlap.item() / Block(lift, upper).packet_overlap(np.array(h))
    assert element == pytest.approx(paper_size.mass_log[state_count(h - 1), state_count(upper - 1)], rel=1e-9)


@pytest.mark.parametrize(("delta_max", "count"), [(4, 50), (21, 7), (36, 3)])
def test_shards_sum_to_the_matrix(paper_size, delta_max, count):
    basis = Basis.build(delta_max)
    summed = sum_of_shards(
        delta_max, (sigma_shard(basis, rows) for rows in balanced_shards(delta_max, count))
    )
    assert_allclose(summed, paper_size.truncate(delta_max).sigma, rtol=0, atol=1e-11)


def test_shards_are_balanced():
    work = [sigma_flops(72, rows) for rows in balanced_shards(72, 12)]
    assert len(work) == 12
    assert max(work) < 1.01 * min(work)
