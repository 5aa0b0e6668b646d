"""These tests hold `Chain(sites=)` against an exact diagonalization of the spins."""

import pickle

import numpy as np
import pytest
from chain_ring import Ring, exact_ring
from numpy.testing import assert_allclose

import isinglct
from isinglct import Chain

pytestmark = pytest.mark.filterwarnings("error::isinglct.AccuracyWarning")
# These are g, h and the sites. None of them set a bar.
HELD_BACK = [(1.13, 0.08, 10), (0.93, 0.045, 18), (0.76, 0.002, 11), (1.02, 0.004, 13)]


def test_the_exact_ring_at_one_momentum_is_the_ring_in_the_basis_of_spins():
    whole = Ring(1.1, 0.1, 8)
    ground, levels = exact_ring(1.1, 0.1, 8, [1])
    assert (8 * ground["energy"], ground["magnetization"]) == pytest.approx(
        (whole.energy, whole.magnetization)
    )
    assert (levels["gap"][0], levels["weight"][0]) == pytest.approx(whole.lowest_peak(np.pi / 4))


def test_the_bars_cover_the_spins_and_are_not_idle():
    pulls = {}
    for g, h, sites in HELD_BACK:
        indices = [0, 1] if sites < 12 else [0]
        ring = Chain(g, h, sites=sites)
        ground, levels = exact_ring(g, h, sites, indices)
        rows = ring.spectrum(2 * np.pi * np.array(indices) / sites)
        for name, exact in levels.items():
            misses = (rows[name] - exact) / rows[f"{name}_error"]
            pulls.setdefault(name, []).extend(misses[rows.flag == "ok"])
        for name, exact in ground.items():
            pulls.setdefault("ground", []).append(
                (getattr(ring, name) - exact) / getattr(ring, f"{name}_error")
            )
    for name, misses in pulls.items():
        assert 0.3 < np.max(np.abs(misses)) < 2, name
        assert np.mean(np.abs(misses) < 1) > 0.68, name


@pytest.mark.parametrize(
    ("g", "h", "sites", "exact"),
    [
        (1, 0.06, 12, [1.0229, 1.5588]),
        (1, 0.06, 18, [1.1945, 1.6735]),
        (0.9, 0.11, 16, [1.8897, 2.7522]),
        (1.25, 0.15, 14, [1.5899, 2.8280]),
    ],
)
def test_the_two_lowest_gaps_hold_to_half_a_percent(g, h, sites, exact):
    """The exact gaps are from a separate diagonalization of the spins."""
    rows = Chain(g, h, sites=sites).spectrum()[:2]
    assert_allclose(rows.gap, exact, rtol=5e-3)
    assert np.all(rows.gap_error < 0.03 * rows.gap)


def test_a_long_ring_is_the_infinite_chain():
    """Both have the same error of the lattice, so they agree to far less than their bars."""
    ring = Chain(1.05, -0.05, J=2, sites=60)
    chain = Chain(1.05, -0.05, J=2)
    for name in ("energy", "magnetization", "transverse_magnetization"):
        assert abs(getattr(ring, name) - getattr(chain, name)) < getattr(chain, f"{name}_error") / 10
    assert_allclose(
        ring.spectrum()[["gap", "weight"]][:1], chain.spectrum()[["gap", "weight"]][:1], rtol=1e-3
    )


@pytest.mark.parametrize(("g", "h", "level"), [(1, 0.06, 1), (0.8, 0.05, 2), (1.25, 0.15, 2)])
def test_the_manuals_rule_gives_a_ring_that_is_long_enough_and_half_of_it_does_not(g, h, level):
    chain = Chain(g, h)
    masses = chain.spectrum().mass
    mass = masses[level - 1]
    reach = chain.velocity / np.sqrt(masses[0] ** 2 - mass**2 / 4)
    sites = int(np.ceil(mass / (2 * h * chain.magnetization) + 7 * reach))
    long, short = (Chain(g, h, sites=count).spectrum().gap[level - 1] for count in (sites, sites // 2))
    assert abs(long / mass - 1) < 1e-3 < abs(short / mass - 1)


def test_a_momentum_is_the_same_after_a_reflection_or_a_whole_turn():
    ring = pickle.loads(pickle.dumps(Chain(1, 0.1, sites=9)))
    k = 2 * np.pi / 9
    rows = ring.spectrum([k, -k, k + 2 * np.pi, round(k, 5)])
    assert rows.groupby("level").gap.nunique().tolist() == [1] * 6
    assert repr(ring) == "Chain(g=1, h=0.1, J=1, sites=9)"


@pytest.mark.parametrize(
    ("ask", "advice"),
    [
        (lambda ring: ring.spectrum([0, 0.3]), "does not have the momentum k = 0.3: .* 0.523599"),
        (lambda ring: ring.correlation_length, "no correlation length"),
        (lambda ring: ring.correlation_length_error, "no correlation length"),
        (lambda ring: ring.resonances(), "none of its levels decays"),
        (lambda ring: ring.thresholds(), "levels are discrete"),
        (lambda ring: ring.structure_factor(0, 1, resolution=0.1), "only the peaks"),
    ],
)
def test_what_a_ring_does_not_have_is_refused(ask, advice):
    with pytest.raises(isinglct.IsingError, match=advice):
        ask(Chain(1, 0.06, sites=12))


@pytest.mark.parametrize("sites", [7, 12.5, True, "12", np.inf, [10, 12]])
def test_sites_must_be_one_whole_number(sites):
    with pytest.raises(isinglct.IsingError, match="whole number of at least 8"):
        Chain(1, 0.06, sites=sites)


def test_a_ring_that_is_too_long_names_the_longest():
    with pytest.raises(isinglct.IsingError, match="use at most 87, or leave out"):
        Chain(1, 0.06, sites=88)
    assert Chain(1, 0.06, sites=87).sites == 87
