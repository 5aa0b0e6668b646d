"""`Chain` against the chain itself: matrix product states, and exact diagonalization on a ring."""

import warnings

import numpy as np
import pytest
from chain_ring import Ring
from chain_solver import Uniform
from numpy.testing import assert_allclose

import isinglct
from isinglct import Chain
from isinglct.references import e8
from isinglct.references.free_energy_series import series_vev_above_tc

pytestmark = pytest.mark.filterwarnings("error::isinglct.AccuracyWarning")
# The first couplings set the sizes of the lattice's errors. The second set nothing.
TUNING = [(1.25, 0.15), (1.0, 0.1), (0.8, 0.05), (1.4, 0.05), (0.6, 0.02)]
HELD_BACK = [(1.1, 0.12), (1.33, 0.09), (0.93, 0.07), (0.72, 0.04), (1.18, 0.04), (0.87, 0.03)]


def test_the_published_gaps_lie_within_the_bars():
    """Farrell et al., arXiv:2505.03111."""
    rows = Chain(1.25, 0.15).spectrum()
    assert np.all(abs(rows.gap - [1.59377803, 2.97682]) < rows.gap_error)
    assert np.all(rows.gap_error / rows.gap < [0.003, 0.01])


@pytest.mark.parametrize("couplings", [TUNING, HELD_BACK])
def test_the_bars_cover_the_infinite_chain_and_are_not_idle(couplings):
    pulls = []
    for g, h in couplings:
        chain, exact = Chain(g, h), Uniform(g, h, 14)
        rows = chain.spectrum()[:2]
        # The matrix product state has an error too, which is large for a weakly bound level.
        gaps, rough = exact.gaps(len(rows)), Uniform(g, h, 10).gaps(len(rows))
        pulls += [
            *(rows.gap - gaps) / np.hypot(rows.gap_error, (rough - gaps) / 2),
            (chain.magnetization - exact.magnetization) / chain.magnetization_error,
        ]
    assert np.max(np.abs(pulls)) < 2
    assert np.mean(np.abs(pulls) < 1) > 0.68
    assert np.median(np.abs(pulls)) > 0.15


@pytest.mark.parametrize(
    ("g", "h"), [HELD_BACK[0], *(pytest.param(*pair, marks=pytest.mark.slow) for pair in HELD_BACK[1:4])]
)
def test_the_lowest_peak_on_a_ring(g, h):
    """Below Tc, the ring's false vacuum spoils k = 0."""
    ring, ks = Ring(g, h, 18), 2 * np.pi / 18 * np.arange(g < 1, 3)
    rows, (gaps, weights) = (
        Chain(g, h).spectrum(ks).query("level == 1"),
        np.transpose([ring.lowest_peak(k) for k in ks]),
    )
    assert np.all(abs(rows.gap - gaps) < 2 * rows.gap_error)
    assert np.all(abs(rows.weight - weights) < 2 * rows.weight_error)
    assert_allclose(rows.weight, weights, rtol=0.03)


def test_a_weak_field_leaves_the_exact_chain():
    free, k = Chain(1.2, 1e-7, J=3), np.array([0, 0.5, 1])
    assert_allclose(free.spectrum(k).gap, 6 * np.sqrt(1 + 1.2**2 - 2.4 * np.cos(k)), rtol=1e-6)
    assert free.thresholds().particles.tolist() == ["1+1", "1+1+1"]
    with pytest.warns(isinglct.AccuracyWarning, match="lowest 20 levels"):
        ordered = Chain(0.9, -1e-8, J=2)
    assert ordered.magnetization == pytest.approx(-((1 - 0.9**2) ** (1 / 8)), rel=1e-5)


@pytest.mark.usefixtures("prebuilt")
def test_the_structure_factor_holds_the_weight_and_the_lattices_error():
    chain = Chain(1, 0.1, J=2)
    peak = chain.spectrum(0.4).iloc[0]
    rows = chain.structure_factor(0.4, peak.gap + np.linspace(-0.3, 0.3, 61), resolution=0.1)
    assert np.trapezoid(rows.s, rows.omega) / (2 * np.pi) == pytest.approx(peak.weight, rel=1e-6)
    assert rows.s_error[25] == pytest.approx(np.gradient(rows.s, rows.omega)[25] * peak.gap_error, rel=0.2)


def test_it_warns_where_the_lattice_matters():
    with pytest.warns(isinglct.AccuracyWarning, match="nearer to 1"):
        Chain(1, 0.5)
    with pytest.warns(isinglct.AccuracyWarning, match="smaller k"):
        Chain(1, 0.1).spectrum(2)


@pytest.mark.parametrize(
    ("arguments", "advice"), [((1, 0), "give a field"), (([1, 1.1], 0.1), "one g"), ((0, 0.1), "positive")]
)
def test_bad_input(arguments, advice):
    with pytest.raises(isinglct.IsingError, match=advice):
        Chain(*arguments)


def test_near_the_critical_point_the_bars_are_those_of_the_field_theory():
    """The lattice's error vanishes there. The reference is the published series for the magnetization."""
    chain = isinglct.Chain(1.002, 1e-6)
    published = series_vev_above_tc(chain.eta).times(chain.magnetization / isinglct.sigma_vev(chain.eta))
    assert abs(chain.magnetization - published.value) < 2 * np.hypot(
        chain.magnetization_error, published.error
    )
    assert 1e-6 < chain.magnetization_error / chain.magnetization < 1e-4


@pytest.mark.parametrize(("g", "h"), [*HELD_BACK[2:4], (1.08, 0.012)])
def test_the_ground_state_of_the_infinite_chain(g, h):
    chain = Chain(g, h)
    exact = Uniform(g, h, 14)
    assert 0.2 < abs(chain.energy - exact.energy) / chain.energy_error < 1.5
    miss = chain.transverse_magnetization - exact.transverse_magnetization
    assert abs(miss) < 1.5 * chain.transverse_magnetization_error < 1e-3


@pytest.mark.parametrize(("g", "length"), [(1.3, 1 / np.log(1.3)), (0.8, -1 / (2 * np.log(0.8)))])
def test_a_weak_field_leaves_the_exact_ground_state(g, length):
    """The lengths are the exact ones at h = 0. The energy and ⟨σˣ⟩ are sums over the free fermion's modes."""
    with warnings.catch_warnings(action="ignore"):
        chain = Chain(g, 1e-9, J=3)
    ks = np.pi * (np.arange(200) + 0.5) / 200
    roots = np.sqrt(1 + g**2 - 2 * g * np.cos(ks))
    assert chain.energy == pytest.approx(-3 * roots.mean(), abs=1e-8)
    assert chain.transverse_magnetization == pytest.approx(np.mean((g - np.cos(ks)) / roots), abs=1e-8)
    assert abs(chain.correlation_length - length) < 2 * chain.correlation_length_error < 0.02 * length


@pytest.mark.usefixtures("prebuilt")
def test_the_first_resonance_of_the_critical_chain_is_the_fourth_particle_of_e8():
    chain = Chain(1, 0.06, J=2)
    fourth = chain.resonances().iloc[0]
    assert fourth.mass == pytest.approx(e8.mass_ratios()[3] * chain.spectrum().mass[0], rel=1e-3)
    assert 0.005 < fourth.mass_error / fourth.mass < 0.02
