from itertools import combinations
from math import prod

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import isinglct
from isinglct.equal_time import circle_hamiltonian, davidson
from isinglct.equal_time.circle import Circle
from isinglct.equal_time.circle_hamiltonian import EqualTimeHamiltonian
from isinglct.equal_time.infinite_volume import rest_frame_limit
from isinglct.equal_time.solver import solve
from isinglct.equal_time.space import Space
from isinglct.references import e8, free_fermion
from isinglct.references.mccoy_wu import SPONTANEOUS_MAGNETIZATION


def test_state_counts():
    counts = {(3, 4): [20, 25], (0, 10): [226, 261], (14, 15): [20671, 23064], (30, 8): [14909, 16357]}
    assert {size: [len(states) for states in Space(*size).states] for size in counts} == counts


def test_finite_size_factors():
    circle = Circle(0.5, 4)
    s = circle.sigma_scale / (SPONTANEOUS_MAGNETIZATION * 0.5 ** (1 / 8))
    kappa = circle.log_leg_factors(np.zeros(1), ramond=True)[0] + np.log(2) / 2
    ours = [s, kappa, circle.casimir_energy(False), circle.casimir_energy(True)]
    assert_allclose(ours, [1.00270402, -0.06207762, -0.02133260, 0.02333189], rtol=0, atol=5e-9)
    assert Circle(0, 6).sigma_scale == pytest.approx((2 * np.pi / 6) ** (1 / 8), abs=2e-9)


def sigma_element(circle, x, y):
    def weight(state, ramond):
        theta = circle.rapidity(state)
        pairs = prod(np.tanh((first - second) / 2) for first, second in combinations(theta, 2))
        return np.exp(circle.log_leg_factors(theta, ramond).sum()) * pairs

    crossed = np.tanh((circle.rapidity(x)[:, None] - circle.rapidity(y)) / 2).prod()
    return circle.sigma_scale * weight(x, False) * weight(y, True) / crossed


@given(st.integers(0, 4), st.floats(0, 4), st.floats(2, 10), st.booleans())
def test_factorized_sigma_is_the_product_formula(momentum, mass, length, high_temperature):
    space, circle = Space(momentum, 3, high_temperature), Circle(mass, length)
    hamiltonian, (ns, ramond) = EqualTimeHamiltonian(space, circle), space.states
    sigma, (rows, columns) = (
        hamiltonian.sigma_matrix(3),
        (each.unfolded(np.eye(len(each.norms))) for each in space.sectors),
    )
    assert_allclose(hamiltonian.sigma(np.eye(len(columns)), True, 3).T, sigma, atol=1e-12)
    for orbit in (-2, -1):
        held = np.flatnonzero(rows[orbit])
        elements = [[sigma_element(circle, ns[x], y) for y in ramond] for x in held]
        assert_allclose(sigma[orbit], rows[orbit, held] @ elements @ columns.T, atol=1e-11)


@pytest.mark.parametrize("eta", [-1.0, 0.7])
def test_the_even_levels_are_the_lowest_of_all_states(eta):
    space, circle = Space(0, 5, eta > 0), Circle(abs(eta), 5)
    mixing = -5 * np.array([[sigma_element(circle, x, y) for y in space.states[1]] for x in space.states[0]])
    ns, ramond = (
        np.diag(
            [circle.casimir_energy(side) + circle.mass * np.cosh(circle.rapidity(x)).sum() for x in states]
        )
        for side, states in enumerate(space.states)
    )
    (even,) = davidson.lowest_states(0, [5], eta > 0, circle, 4, 1e-6)
    assert_allclose(even.energies, np.linalg.eigvalsh(np.block([[ns, mixing], [mixing.T, ramond]]))[:4])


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
def test_small_reference_values(volume, eta, vacuum, masses, c):
    levels = solve(3, 11, volume, eta)
    assert_allclose(
        [levels.vacuum_energy, *levels.masses, *levels.c], [vacuum, *masses, *c], rtol=0, atol=5.1e-9
    )


@pytest.mark.parametrize(
    ("setup", "masses", "c"),
    [
        ((14, 44, 6, 0), [4.40485, 7.12720, 8.75922], [0.47234, 0.01929, 0.00244]),
        ((30, 46, 6, -2), [7.51448, 9.92680, 11.77382], [0.28739, 0.07860, 0.03640]),
    ],
)
def test_full_size_reference_values(setup, masses, c):
    levels = solve(*setup)
    assert levels.particles == 3
    assert_allclose(levels.masses, masses, rtol=0, atol=5.1e-6)
    # The references are rounded to 5e-6, and their own solver left 6e-6.
    assert_allclose(levels.c, c, rtol=0, atol=1.1e-5)


@pytest.mark.parametrize(
    ("eta", "particles"), [(0.5, [3.8143, 6.6263]), (1, [3.3675, 6.2602]), (2, [3.0577])]
)
def test_high_temperature_particles_without_scattering_states(eta, particles):
    levels = solve(0, 28, 6, eta)
    assert_allclose(levels.masses[: levels.particles], particles, rtol=0, atol=5e-5)


@pytest.mark.parametrize("volume", [3, 4.5])
def test_the_false_vacuum_is_no_particle(paper_size, volume):
    levels, lightcone = solve(0, 20, volume, -4), paper_size.solve(-4)
    assert levels.particles == 3
    assert_allclose(levels.masses, lightcone.masses[:3], rtol=1e-3)
    assert_allclose(levels.c, lightcone.c[:3], rtol=2e-2)
    assert levels.sigma_vev == pytest.approx(isinglct.sigma_vev(-4), rel=1e-3)


def test_an_unconverged_solver_is_an_error(monkeypatch):
    monkeypatch.setattr(davidson, "MOST_ITERATIONS", 2)
    with pytest.raises(isinglct.IsingError, match="did not converge"):
        solve(0, 28, 6, -1)


def test_the_extrapolated_rest_frame_is_e8_within_its_bars():
    limit, vev = rest_frame_limit(0.0, 32), e8.magnetization()
    exact = {
        "mass": e8.lightest_mass() * e8.mass_ratios()[:3],
        "c": e8.one_particle_c()[:3],
        "sigma": vev * abs(e8.AMPLITUDES[:3]),
        "sigma_vev": vev,
    }
    for name, values in exact.items():
        assert np.all(abs(limit[name] - values) < 2 * limit[f"{name}_error"])
    assert limit["mass_error"][0] < 5e-5


@pytest.mark.parametrize(("eta", "count"), [(0.11, 3), (0.17, 2), (2.03, 2), (2.12, 1), (2.31, 1)])
def test_a_weakly_bound_level_is_listed_up_to_its_threshold_and_not_beyond(eta, count):
    limit, table = rest_frame_limit(eta, 28), isinglct.spectrum(eta)
    assert len(limit["mass"]) == count
    for name in ("mass", "c", "sigma", "epsilon"):
        assert np.all(abs(limit[name] - table[name]) < 2 * limit[f"{name}_error"]), name
    assert limit["mass_error"][-1] < 5e-4 * limit["mass"][-1]


@pytest.mark.parametrize("eta", [99.9, 100.1, 1e6])
def test_far_above_tc_the_rest_frame_is_a_free_fermion(eta):
    limit = rest_frame_limit(eta, 32)
    exact = {
        "mass": eta * (1 + free_fermion.MASS_SHIFT * eta ** (-15 / 4)),
        "sigma": free_fermion.sigma_amplitude(eta),
        "sigma_vev": free_fermion.magnetization(eta),
    }
    for name, value in exact.items():
        assert abs(limit[name][0] - value) < limit[f"{name}_error"][0] < 5e-5 * value, name


def test_the_extrapolated_rest_frame_does_not_magnify_rounding():
    """The next float above η rounds every product differently."""
    first, second = (rest_frame_limit(eta, 32) for eta in (2.0, np.nextafter(2.0, 3)))
    third = rest_frame_limit(2 + 1e-7, 32)
    for name in ("mass", "c", "sigma", "epsilon", "sigma_vev"):
        for other in (second, third):
            assert np.all(abs(first[name] - other[name]) < 0.02 * first[f"{name}_error"]), name
