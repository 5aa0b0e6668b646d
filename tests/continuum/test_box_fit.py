"""These tests run the fit on levels that are made from a known phase shift with a known pole."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from isinglct.continuum import fit
from isinglct.continuum.box.census import meson_count
from isinglct.continuum.box.levels import BoxLevels
from isinglct.continuum.fit import fit_levels
from isinglct.continuum.phase_curve import PhaseCurve
from isinglct.continuum.poles import resonances
from isinglct.continuum.window import Window
from isinglct.errors import ConvergenceError
from isinglct.numerics.estimate import Estimate
from isinglct.references import e8, e8_phase

MASSES = e8.lightest_mass() * e8.mass_ratios()
WINDOW = Window(0.0, e8.magnetization(), *MASSES[:2])
STABLE_COUNT = 3


def known_phase(mu, mass, width):
    """Return E8's phase, with the step of its fourth particle replaced by a pole at `mass` − i`width`/2."""
    theta = WINDOW.rapidity(mu)
    u = np.sinh(theta)
    pole = np.sinh(2 * np.arccosh((mass - 0.5j * width) / (2 * MASSES[0])))
    exact_step = np.where(theta > e8_phase.fourth_particle_rapidity(), np.pi, 0.0)
    step = np.angle((u - pole.conjugate()) * (u + pole)) % (2 * np.pi) - np.pi
    return e8_phase.phase(theta) - exact_step + step


def box_levels(mass, width):
    """Return the levels of `known_phase`. The boundary's term has the true size, but no fitted form."""
    delta_max = np.tile(np.arange(24, 49, 2), 12)
    numbers = np.repeat(np.arange(12), 13)

    def excess(angles):
        boundary = (2 + np.sinh(2 * angles)) / (delta_max + 3)
        phase = known_phase(WINDOW.mass_of_angle(angles), mass, width)
        return (delta_max + 0.5) * angles + phase - boundary - (numbers + 0.5) * np.pi

    low = np.full(len(numbers), 1e-3)
    high = np.full(len(numbers), WINDOW.angle(WINDOW.top))
    inside = excess(high) > 0
    for _ in range(50):
        middle = (low + high) / 2
        is_below = excess(middle) < 0
        low = np.where(is_below, middle, low)
        high = np.where(is_below, high, middle)
    return BoxLevels(
        WINDOW,
        below=numbers[inside] + STABLE_COUNT,
        masses=WINDOW.mass_of_angle(low[inside]),
        weights=np.zeros((inside.sum(), 3)),
        delta_max=delta_max[inside],
    )


def fitted(levels, rough_mass):
    """Return the fit of the levels with E8's stable particles and one resonance."""
    return fit_levels(levels, STABLE_COUNT, Estimate(MASSES[2], 1e-4), np.array([rough_mass]))


@settings(max_examples=10)
@given(mass=st.floats(9.5, 11.0), log_width=st.floats(-4, -0.7), miss=st.floats(-0.03, 0.03))
def test_a_known_phase_and_its_pole_are_found_from_a_rough_guess(mass, log_width, miss):
    width = 10**log_width
    phase = PhaseCurve.of(fitted(box_levels(mass, width), mass + miss))
    (row,) = resonances(WINDOW, phase, STABLE_COUNT)
    assert row.level == 4
    assert not row.flags
    assert abs(row.mass - mass) < 2 * row.mass_error < 2e-3
    assert abs(row.width - width) < 2 * row.width_error < 0.05 * width

    mu = WINDOW.mass(np.linspace(0.3, 1.4, 12))
    value, error = phase.at(WINDOW, WINDOW.angle(mu))
    assert np.all(abs(value - known_phase(mu, mass, width)) < 2 * error)
    assert np.median(error) < 0.01


@pytest.mark.parametrize("width", [1e-6, 0.1])
def test_the_levels_say_how_many_mesons_there_are(width):
    assert meson_count(box_levels(10.6, width)) == 4


def test_the_exact_phase_is_that_of_the_e8_s_matrix():
    """The three factors are those of Zamolodchikov's exact amplitude for two lightest particles."""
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
        fitted(wrong, 10.6)


def test_a_fit_that_stops_early_is_refused(monkeypatch):
    monkeypatch.setattr(fit, "_MOST_STEPS", 2)
    with pytest.raises(ConvergenceError, match="no phase shift fits"):
        fitted(box_levels(10.6, 0.1), 10.6)


def test_a_window_with_no_levels_is_refused():
    levels = box_levels(10.6, 0.1)
    with pytest.raises(ConvergenceError, match="too few levels"):
        meson_count(levels.selected(levels.masses < 0))
