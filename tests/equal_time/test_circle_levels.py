"""These tests cover the levels on one circle at one cutoff. A `setup` is (momentum, cutoff, volume, η)."""

import pytest
from numpy.testing import assert_allclose

import isinglct
from isinglct.equal_time import circle_hamiltonian, davidson
from isinglct.equal_time.solver import solve


@pytest.mark.parametrize(("setup", "kept_bytes"), [((6, 22, 5, -1), 1e9), ((0, 26, 6, 0.5), 0)])
def test_iterative_levels_in_single_precision_are_the_dense_ones(monkeypatch, setup, kept_bytes):
    monkeypatch.setattr(circle_hamiltonian, "LARGEST_KEPT_BYTES", kept_bytes)
    iterative = solve(*setup)
    monkeypatch.setattr(davidson, "_LARGEST_DENSE", 10_000)
    dense = solve(*setup)
    assert iterative.states > 700
    assert_allclose(iterative.masses, dense.masses, rtol=0, atol=5e-7)
    assert_allclose(iterative.c, dense.c, rtol=0, atol=6e-6)


@pytest.mark.parametrize(
    "setup", [(0, 28, 14, -5), (0, 28, 20, -60), (0, 28, 30, -100), (3, 23, 12, -100), (3, 27, 30, -20)]
)
def test_where_single_precision_stalls_or_overflows_the_levels_are_still_the_dense_ones(monkeypatch, setup):
    iterative = solve(*setup)
    monkeypatch.setattr(davidson, "_LARGEST_DENSE", 10_000)
    assert_allclose(iterative.masses, solve(*setup).masses, rtol=1e-6)


@pytest.mark.parametrize(
    ("volume", "eta", "vacuum", "masses", "c"),
    [
        (4, -0.5, -5.24691518, [5.09526783, 7.73210493, 9.60658989], [0.43045067, 0.04190760, 0.01447652]),
        (5, -2, -7.45069963, [7.51234417, 9.93139437, 11.79120230], [0.29026984, 0.08305310, 0.03951280]),
    ],
)
def test_a_small_basis_gives_its_known_levels(volume, eta, vacuum, masses, c):
    """The values are a snapshot of our own result, from a separate program."""
    levels = solve(3, 11, volume, eta)
    assert_allclose(levels.vacuum_energy, vacuum, rtol=0, atol=5.1e-9)
    assert_allclose(levels.masses, masses, rtol=0, atol=5.1e-9)
    assert_allclose(levels.c, c, rtol=0, atol=5.1e-9)


@pytest.mark.parametrize(
    ("setup", "masses", "c"),
    [
        ((14, 44, 6, 0), [4.40485, 7.12720, 8.75922], [0.47234, 0.01929, 0.00244]),
        ((30, 46, 6, -2), [7.51448, 9.92680, 11.77382], [0.28739, 0.07860, 0.03640]),
    ],
)
def test_a_basis_of_full_size_gives_its_known_levels(setup, masses, c):
    """The values are a snapshot of our own result, from a separate program."""
    levels = solve(*setup)
    assert levels.particles == 3
    assert_allclose(levels.masses, masses, rtol=0, atol=5.1e-6)
    # The references are rounded to 5e-6, and their own solver left 6e-6.
    assert_allclose(levels.c, c, rtol=0, atol=1.1e-5)


@pytest.mark.parametrize(
    ("eta", "particles"), [(0.5, [3.8143, 6.6263]), (1, [3.3675, 6.2602]), (2, [3.0577])]
)
def test_above_tc_only_the_bound_levels_count_as_particles(eta, particles):
    """The masses are a snapshot of our own result, from a separate program."""
    levels = solve(0, 28, 6, eta)
    assert_allclose(levels.masses[: levels.particles], particles, rtol=0, atol=5e-5)


@pytest.mark.parametrize("volume", [3, 4.5])
def test_the_false_vacuum_is_no_particle(paper_size, volume):
    levels = solve(0, 20, volume, -4)
    lightcone = paper_size.solve(-4)
    assert levels.particles == 3
    assert_allclose(levels.masses, lightcone.masses[:3], rtol=1e-3)
    assert_allclose(levels.c, lightcone.c[:3], rtol=2e-2)
    assert levels.sigma_vev == pytest.approx(isinglct.sigma_vev(-4), rel=1e-3)


def test_an_unconverged_solver_is_an_error(monkeypatch):
    monkeypatch.setattr(davidson, "MOST_ITERATIONS", 2)
    with pytest.raises(isinglct.IsingError, match="did not converge"):
        solve(0, 28, 6, -1)


@pytest.mark.parametrize("volume", [1.5, 2])
def test_a_short_circle_lists_no_particle(volume):
    """Its levels are 6.53 and 10.79 at the volume 1.5, where the masses are 5.86 and 8.41."""
    assert solve(0, 20, volume, -1).particles == 0
