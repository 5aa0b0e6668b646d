"""Laws that hold on the whole accepted domain, tested on a log scale and at its ends."""

from itertools import product
from math import gcd

import numpy as np
import pytest
from hypothesis import assume, example, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.special import ai_zeros

import isinglct
from isinglct.limits import HIGHEST_LIGHTCONE_ETA, LARGEST_ETA, SMALLEST_ETA
from isinglct.minimal_models.kac import Deformation
from isinglct.references import e8
from isinglct.references.mccoy_wu import SPONTANEOUS_MAGNETIZATION

QUANTITIES = ("mass", "c", "sigma", "epsilon")


def log_scale(smallest, largest):
    inside = st.floats(np.log(smallest), np.log(largest)).map(
        lambda x: min(max(np.exp(x), smallest), largest)
    )
    return st.one_of(st.sampled_from([smallest, largest]), inside)


# Most of the decades are those of a tiny η, where nothing happens, so the others are drawn on their own too.
SIZES_OF_ETA = st.one_of(
    log_scale(SMALLEST_ETA, LARGEST_ETA), log_scale(1e-3, LARGEST_ETA), log_scale(0.1, 30)
)
BELOW_TC = st.one_of(st.just(0.0), SIZES_OF_ETA.map(lambda size: -size))
ANY_ETA = st.one_of(BELOW_TC, log_scale(1e-3, HIGHEST_LIGHTCONE_ETA))


@given(log_scale(40, LARGEST_ETA))
@example(1000)
@example(1e-5 ** (-8 / 15))
def test_as_the_field_vanishes_the_mesons_are_those_of_a_linear_potential(paper_size, size):
    table = paper_size.truncate(28).converged(-size).to_frame()[:3]
    tension = 2 * SPONTANEOUS_MAGNETIZATION * size ** (1 / 8)
    binding = (tension**2 / size) ** (1 / 3) * -ai_zeros(3)[0]
    # ε gives 2π p/m between two slow quarks, and every normalised Airy function has ψ′(0)² = m·tension/2.
    epsilon = -np.pi * np.sqrt(2 * tension)
    exact = {
        "sigma": SPONTANEOUS_MAGNETIZATION**1.5 * size ** (-13 / 16),
        "epsilon": epsilon,
        "c": 6 * (size * epsilon) ** 2 / (np.pi * (2 * size) ** 4),
    }
    # The first correction is of the order of the quarks' velocity squared.
    correction, excess = binding / size, table.mass - 2 * size - binding
    assert np.all(abs(excess) < 0.1 * correction * binding + 2 * table.mass_error + 1e-15 * size)
    assert np.all(table.mass_error < 2e-4 * binding)
    for name, limit in exact.items():
        bars = table[f"{name}_error"] / abs(limit)
        assert np.all(abs(table[name] / limit - 1) < 2.1 * correction + bars), name
        assert np.all(bars < (3e-3 if name == "c" else 2e-4)), name


@given(log_scale(SMALLEST_ETA, 1e-4), st.sampled_from([-1, 1]), st.sampled_from([28, 29, 36]))
def test_as_eta_vanishes_the_levels_are_those_of_e8(paper_size, size, sign, delta_max):
    table = paper_size.truncate(delta_max).converged(sign * size).to_frame()
    exact = {
        "mass": e8.lightest_mass() * e8.mass_ratios()[:3],
        "c": e8.one_particle_c()[:3],
        "sigma": e8.magnetization() * abs(e8.AMPLITUDES[:3]),
    }
    for name, values in exact.items():
        # No slope in η exceeds 2, and the exact amplitudes have eight digits.
        assert np.all(abs(table[name] - values) < 2 * table[f"{name}_error"] + 2 * size + 1e-8), name


@given(ANY_ETA, st.integers(28, 33))
def test_every_extrapolated_level_obeys_the_ward_identity(paper_size, eta, delta_max):
    table = paper_size.truncate(delta_max).converged(eta).to_frame()
    assert np.isfinite(table.select_dtypes("number")).all(axis=None)
    assert table.mass.is_monotonic_increasing and table.mass.max() <= 2 * table.mass[0]
    assert table.c.sum() < 0.5 and (table.sigma > 0).all() and table.epsilon[0] < 0
    theta = 15 * np.pi / 4 * table.sigma + eta * table.epsilon
    error = 15 * np.pi / 4 * table.sigma_error + abs(eta) * table.epsilon_error
    low, high = (np.sqrt(np.pi / 6 * np.maximum(table.c + side * 3 * table.c_error, 0)) for side in (-1, 1))
    assert np.all(abs(theta) + 3 * error >= low * (table.mass - 3 * table.mass_error) ** 2)
    assert np.all(abs(theta) - 3 * error <= high * (table.mass + 3 * table.mass_error) ** 2)


@given(BELOW_TC, st.integers(4, 30), st.sampled_from(["goldilocks", "matched"]))
def test_the_sum_rules_hold_at_every_truncation(paper_size, eta, delta_max, regulator):
    state = paper_size.truncate(delta_max).solve(eta, regulator)
    theta, sigma, epsilon = map(state.amplitudes, ("theta", "sigma", "epsilon"))
    assert_allclose(15 * np.pi / 4 * sigma + eta * epsilon, theta, atol=1e-3 * theta.max())
    # Delfino, Simonetti and Cardy's rule gives the dimension of σ.
    dimension = np.sum(theta * sigma / state.masses**2) / (np.pi * state.sigma_vev)
    assert dimension == pytest.approx(1 / 8, rel=1e-6)
    assert state.form_factor(1, 1, 0, improved=False) == pytest.approx(1, abs=1e-9)


@given(log_scale(1e-2, 20))
def test_the_signs_are_those_of_hellmann_and_feynman(paper_size, size):
    """The action has −hσ − mε/2π, so a level's m² moves by −2⟨a|σ|a⟩ dh − ⟨a|ε|a⟩ dm/π."""
    hamiltonian, step = paper_size.truncate(28), 1e-4

    def squares(m, h):
        return h ** (16 / 15) * hamiltonian.solve(m * h ** (-8 / 15), "matched", levels=2).masses ** 2

    sigma = -(squares(-size, 1 + step) - squares(-size, 1 - step)) / (4 * step)
    m_epsilon = -np.pi * (squares(-size * (1 + step), 1) - squares(-size * (1 - step), 1)) / (2 * step)
    state = hamiltonian.solve(-size, "matched")
    theta = (15 * np.pi / 4 * sigma + m_epsilon) / (2 * np.pi * state.masses[0] ** 2)
    assert_allclose([state.form_factor(a, a, 0, improved=False) for a in (1, 2)], -theta, rtol=1e-5)

    # The same theorem for the vacuum: ∂⟨σ⟩/∂m is the integral of ⟨σε⟩/2π.
    slope = np.diff(isinglct.sigma_vev([-size - step, -size + step]))[0] / (2 * step)
    integral = np.sum(state.amplitudes("sigma") * state.amplitudes("epsilon") / state.masses**2) / np.pi
    assert integral == pytest.approx(slope, rel=3e-3)


@pytest.mark.usefixtures("prebuilt")
@given(ANY_ETA, log_scale(1e-30, 1e30), st.sampled_from([-1, 1]))
def test_every_column_scales_with_the_unit_of_mass(eta, unit, sign):
    # Just inside the ends, since m/h^(8/15) is rounded.
    eta *= 1 + 1e-9 * (1 if abs(eta) < 1e-3 else -1)
    plain = isinglct.spectrum(eta, delta_max=28)
    scaled = isinglct.spectrum(m=eta * unit, h=sign * unit ** (15 / 8), delta_max=28)
    for name, factor in {"mass": unit, "c": 1, "sigma": sign * unit ** (1 / 8), "epsilon": unit}.items():
        bars = plain[f"{name}_error"]
        assert np.all(abs(scaled[name] / factor - plain[name]) <= 0.2 * bars + 1e-12 * abs(plain[name]))
        assert_allclose(scaled[f"{name}_error"] / abs(factor), bars, rtol=0.1)


def test_the_bars_are_neither_too_narrow_nor_too_wide(largest):
    """These η and the odd Δmax had no part in choosing the priors."""
    pulls = {name: [] for name in QUANTITIES}
    for eta in (0.35, -0.17, -0.83, -1.7, -2.9, -4.6):
        better = largest.converged(eta).to_frame()
        for delta_max in (29, 33, 37):
            both = largest.truncate(delta_max).converged(eta).to_frame().merge(better, on="level")
            for name in QUANTITIES:
                bars = np.hypot(both[f"{name}_error_x"], both[f"{name}_error_y"])
                pulls[name] += list(abs(both[f"{name}_x"] - both[f"{name}_y"]) / bars)
    for name, values in pulls.items():
        assert np.mean(np.array(values) < 2) > 0.95, name
        assert 0.15 < np.median(values) < 0.7, name


@st.composite
def deformations(draw):
    q = draw(st.one_of(st.integers(3, 12), log_scale(3, 1000).map(round)))
    p = draw(st.integers(2, q - 1))
    r = draw(st.integers(1, p - 1))
    # A dimension below 1 lies near the diagonal of the Kac table.
    s = round(q * r / p) + draw(st.integers(-1, 1))
    assume(gcd(p, q) == 1 and 0 < s < q and (r, s) not in ((1, 1), (p - 1, q - 1)))
    assume((q * r - p * s) ** 2 - (p - q) ** 2 < 2 * p * q)
    return p, q, r, s


@given(deformations())
def test_any_model_has_the_first_element_that_its_dimension_fixes(labels):
    """⟨T|M²|T⟩ follows from the Ward identity alone, and both names of the primary must give it."""
    p, q, r, s = labels
    model, renamed = (isinglct.MinimalModel.build(*name, 6) for name in (labels, (p, q, p - r, q - s)))
    weight = model.dimension / 2
    assert model.matrix[0, 0] == pytest.approx(48 * np.pi * weight * (1 - weight) / model.central_charge)
    assert_allclose(renamed.matrix.trace(), model.matrix.trace(), rtol=1e-9)


@given(deformations().filter(lambda labels: labels[1] < 14))
@example((5, 6, 2, 3))
@example((4, 5, 1, 2))
@example((2, 5, 1, 2))
def test_the_sign_matters_if_an_odd_correlator_can_be_non_zero(labels):
    p, q, r, s = labels

    def fused(a, b, size):
        return range(abs(a - b) + 1, min(a + b, 2 * size - a - b), 2)

    def times_o(fields):
        return {pair for a, b in fields for pair in product(fused(a, r, p), fused(b, s, q))}

    even = {(1, 1)}
    for _ in range(q):
        even |= times_o(times_o(even))
    assert Deformation(*labels).sign_matters == bool(even & {(r, s), (p - r, q - s)})


def test_a_model_says_when_it_is_one_of_two():
    potts, ising = (isinglct.MinimalModel.build(*labels, 16) for labels in ((5, 6, 2, 3), (3, 4, 1, 2)))
    assert potts.sign_matters and "two signs" in repr(potts) and "two signs" in potts.converged().title
    assert not ising.sign_matters and "two signs" not in repr(ising)
