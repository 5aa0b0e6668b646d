"""The fit, on levels that are made from a known phase shift with a known pole."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from isinglct.continuum import fit
from isinglct.continuum.box import BoxLevels, Window
from isinglct.continuum.census import meson_count
from isinglct.continuum.fit import fit_levels
from isinglct.continuum.phase_curve import PhaseCurve
from isinglct.continuum.poles import Resonance, resonances
from isinglct.errors import ConvergenceError
from isinglct.numerics.estimate import Estimate
from isinglct.references import e8, e8_phase

MASSES = e8.lightest_mass() * e8.mass_ratios()
WINDOW = Window(0.0, e8.magnetization(), *MASSES[:2])


def known_phase(mu, mass, width):
    """E8's, with the step of its fourth particle replaced by a pole at `mass` − i`width`/2."""
    theta = WINDOW.rapidity(mu)
    pole, u = np.sinh(2 * np.arccosh((mass - 0.5j * width) / (2 * MASSES[0]))), np.sinh(theta)
    smooth = e8_phase.phase(theta) - np.pi * (theta > e8_phase.fourth_particle_rapidity())
    return smooth + np.angle((u - pole.conjugate()) * (u + pole)) % (2 * np.pi) - np.pi


def box_levels(mass, width):
    """With a wall's term of the true size, whose form is not among those that are fitted."""
    sizes, numbers = (grid.ravel() for grid in np.meshgrid(np.arange(24, 49, 2), np.arange(12)))

    def excess(angles):
        wall, phase = (
            (2 + np.sinh(2 * angles)) / (sizes + 3),
            known_phase(2 * MASSES[0] / np.cos(angles), mass, width),
        )
        return (sizes + 0.5) * angles + phase - wall - (numbers + 0.5) * np.pi

    low, high = np.full(len(sizes), 1e-3), np.full(len(sizes), WINDOW.angle(WINDOW.top))
    inside = excess(high) > 0
    for _ in range(50):
        middle = (low + high) / 2
        low, high = np.where(excess(middle) < 0, (middle, high), (low, middle))
    masses, no_weights = 2 * MASSES[0] / np.cos(low[inside]), np.zeros((inside.sum(), 3))
    return BoxLevels(WINDOW, sizes[inside], numbers[inside] + 3, masses, no_weights)


@settings(max_examples=10)
@given(mass=st.floats(9.5, 11.0), log_width=st.floats(-4, -0.7), miss=st.floats(-0.03, 0.03))
def test_a_known_pole_is_found_from_a_rough_guess(mass, log_width, miss):
    width = 10**log_width
    levels = box_levels(mass, width)
    phase = PhaseCurve.of(fit_levels(levels, 3, Estimate(MASSES[2], 1e-4), np.array([mass + miss])))
    (row,) = resonances(WINDOW, phase, 3)
    assert (row.level, row.flag) == (4, "ok")
    assert abs(row.mass - mass) < 2 * row.mass_error < 2e-3
    assert abs(row.width - width) < 2 * row.width_error < 0.05 * width

    mu = WINDOW.mass(np.linspace(0.3, 1.4, 12))
    value, error = phase.at(WINDOW, WINDOW.angle(mu))
    assert np.all(abs(value - known_phase(mu, mass, width)) < 2 * error)
    assert np.median(error) < 0.01


@pytest.mark.parametrize("width", [1e-6, 0.1])
def test_the_levels_say_how_many_mesons_there_are(width):
    assert meson_count(box_levels(10.6, width)) == 4


@given(width=st.floats(0, 1), error=st.floats(1e-9, 1))
def test_a_width_near_zero_says_so_and_its_bar_reaches_zero(width, error):
    row = Resonance.flagged(4, Estimate(10.0, 0.1), Estimate(width, error), near_threshold=False)
    if width > 2 * error:
        assert (row.flag, row.width_error) == ("ok", error)
    else:
        assert (row.flag, row.width_error) == ("zero_width", max(width, error))


def test_the_exact_phase_is_that_of_the_e8_s_matrix():
    theta = np.linspace(0.01, 1.4, 30)
    factors = [
        np.tanh((theta + 1j * np.pi * a) / 2) / np.tanh((theta - 1j * np.pi * a) / 2)
        for a in (2 / 3, 2 / 5, 1 / 15)
    ]
    assert np.exp(2j * e8_phase.phase(theta)) == pytest.approx(np.prod(factors, axis=0))
    assert e8_phase.phase(0) == pytest.approx(-np.pi / 2)


def test_levels_that_obey_no_phase_shift_are_refused():
    levels = box_levels(10.6, 0.1)
    noise = np.random.default_rng(0).normal(0, 0.05, len(levels.masses))
    wrong = replace(levels, masses=np.clip(levels.masses + noise, 2.001 * MASSES[0], WINDOW.top - 0.01))
    with pytest.raises(ConvergenceError, match="does not fit its model"):
        fit_levels(wrong, 3, Estimate(MASSES[2], 1e-4), np.array([10.6]))


def test_a_fit_that_stops_early_is_refused(monkeypatch):
    monkeypatch.setattr(fit, "_MOST_STEPS", 2)
    with pytest.raises(ConvergenceError, match="no phase shift fits"):
        fit_levels(box_levels(10.6, 0.1), 3, Estimate(MASSES[2], 1e-4), np.array([10.6]))


def test_a_window_with_no_levels_is_refused():
    levels = box_levels(10.6, 0.1)
    with pytest.raises(ConvergenceError, match="too few levels"):
        meson_count(levels.selected(levels.masses < 0))
