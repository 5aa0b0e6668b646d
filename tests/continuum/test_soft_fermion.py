"""These tests compare the matrix B with the mass term, and the box's solver with a dense one."""

import numpy as np
import pytest

from isinglct.continuum.box_spectra import Truncations
from isinglct.continuum.soft_fermion import SoftFermion
from isinglct.errors import InputError
from isinglct.lightcone.basis import Basis, state_labels
from isinglct.observables.amplitudes import SIGMA_AMPLITUDE
from isinglct.vacuum.endpoint import exponent, ideal_xi
from isinglct.vacuum.magnetization import sigma_vev


@pytest.fixture(scope="module")
def soft():
    return SoftFermion.build(Basis.build(40))


@pytest.mark.parametrize("delta_max", [2, 9, 25, 40])
def test_its_square_is_the_logarithmic_mass_term(largest, soft, delta_max):
    mass_log = largest.truncate(delta_max).mass_log
    _, fermions = state_labels(delta_max)
    square = np.zeros_like(mass_log)
    for number, block in soft.truncate(delta_max).blocks.items():
        square[np.ix_(fermions == number, fermions == number)] = block.T @ block
    assert abs(square - mass_log).max() < 1e-9


def test_two_fermions_leave_their_wave_function_at_the_endpoint(soft):
    """That of the level h is a Legendre polynomial, whose normalized value there is ±sqrt(4h − 2)."""
    levels = np.arange(2, 41, 2)
    assert soft.blocks[2][0] == pytest.approx((-1) ** (levels // 2 + 1) * np.sqrt(4 * levels - 2))


def test_a_slice_is_what_a_smaller_basis_gives(soft):
    sliced = soft.truncate(21)
    built = SoftFermion.build(Basis.build(21))
    for number in built.blocks:
        assert sliced.spectator_term(number) == pytest.approx(built.spectator_term(number), abs=1e-10)


def test_a_larger_truncation_is_refused(soft):
    with pytest.raises(InputError, match="larger basis"):
        soft.truncate(42)


def test_it_survives_a_file(soft, tmp_path):
    np.savez(tmp_path / "soft.npz", **soft.to_arrays())
    with np.load(tmp_path / "soft.npz", allow_pickle=False) as arrays:
        loaded = SoftFermion.from_arrays(arrays)
    assert loaded.delta_max == 40
    # n fermions have at least the level n²/2.
    assert list(loaded.blocks) == [2, 4, 6, 8]
    for number in soft.blocks:
        assert np.array_equal(loaded.spectator_term(number), soft.spectator_term(number))


def test_the_matrix_of_another_basis_is_refused(largest, soft):
    flipped = soft.blocks[4] * np.where(np.arange(soft.blocks[4].shape[1]) == 3, -1, 1)
    with pytest.raises(InputError, match="another basis"):
        Truncations(largest.truncate(40), SoftFermion(40, {**soft.blocks, 4: flipped}, soft.levels))


@pytest.mark.parametrize("eta", [0.1, -3.0])
def test_the_iterative_solver_finds_every_level_of_the_dense_one(largest, soft, eta):
    matrices = largest.truncate(40)
    vev = sigma_vev(eta)
    xi = ideal_xi(exponent(eta, vev))
    _, fermions = state_labels(40)
    operator = matrices.mass_squared(eta, vev, xi)
    for number in soft.blocks:
        operator[np.ix_(fermions == number, fermions == number)] += eta**2 * soft.spectator_term(number)
    squares, vectors = np.linalg.eigh(operator)
    masses = np.sqrt(squares)
    top = masses[0] + masses[1]
    found = Truncations(matrices, soft).spectrum(40, eta, vev, xi, top)
    wanted = masses < top
    count = wanted.sum()
    assert count > 8
    theta, sigma, _ = found.amplitudes[:, :count]
    assert found.masses[:count] == pytest.approx(masses[wanted], rel=1e-7)
    assert theta**2 == pytest.approx(np.pi / 12 * (squares * vectors[0])[wanted] ** 2, rel=2e-3, abs=1e-6)
    sigma = sigma / (SIGMA_AMPLITUDE * vev)
    assert sigma**2 == pytest.approx((matrices.sigma[0] @ vectors)[wanted] ** 2, rel=2e-3, abs=1e-6)
