import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import isinglct
from isinglct.lightcone.ladder import Ladder
from isinglct.observables.extrapolation import extrapolate
from isinglct.observables.power_law import fit_power_law
from isinglct.references import bethe_salpeter, e8

# Rest-frame equal-time truncation with up to 26223 states, extrapolated: the masses and their errors.
EQUAL_TIME = {
    -0.5: ([5.096777, 7.73185, 9.5702], [5e-6, 6e-5, 6e-4]),
    -2: ([7.513207, 9.92580, 11.77364], [3e-6, 1e-5, 5e-5]),
    -4: ([11.093690, 13.29495, 15.03086], [8e-6, 2e-5, 8e-5]),
}


def extrapolate_one_level(sizes, masses, by_xi):
    values, slopes = (np.stack([column, column], axis=1)[..., None] for column in (masses, by_xi))
    return extrapolate(Ladder(sizes, values, slopes, np.zeros((2, 1))), -1)


def test_integrable_point(largest):
    limit, exact = largest.converged(0), e8.lightest_mass() * e8.mass_ratios()[:3]
    assert np.all(abs(limit.masses / exact - 1)[:2] < [1e-8, 1e-6])
    assert np.all(abs(limit.masses - exact) < 2 * limit.mass_errors)
    # The exact c_i come from amplitudes with eight digits.
    assert np.all(abs(limit.c - e8.one_particle_c()[:3]) < 2 * limit.c_errors + 1e-8)
    assert limit.flags == ("ok", "ok", "near_threshold")
    assert limit.mass_errors[1] < 1e-4 < limit.mass_errors[2]


@pytest.mark.parametrize("eta", EQUAL_TIME)
def test_against_equal_time(largest, eta):
    limit, (masses, errors) = largest.converged(eta), EQUAL_TIME[eta]
    misses = abs(limit.masses[:3] - masses)
    assert np.all(misses[:2] < 1e-5)
    assert np.all(misses < 2 * np.hypot(limit.mass_errors[:3], errors))
    assert np.all(limit.mass_errors[:2] < 1e-4)


def test_unresolved_levels_are_flagged_and_covered(paper_size):
    limit = paper_size.converged(-60)
    # The two-quark equation is exact to far better than these bars at such a mass.
    exact = bethe_salpeter.meson_masses(-60, isinglct.sigma_vev(-60), len(limit.masses))
    assert "ok" not in limit.flags
    assert np.all(abs(limit.masses - exact) < 2 * limit.mass_errors)


@given(st.floats(0.1, 1), st.floats(-3, 3), st.floats(0.001, 0.05), st.floats(0.2, 1.5))
def test_a_slow_term_is_removed(a2, a3, offset, exponent):
    sizes = np.arange(12, 49, 4)
    by_xi = 0.01 * sizes**-exponent
    masses = 5 + a2 / sizes**2 + a3 / sizes**3 + offset * by_xi
    limit = extrapolate_one_level(sizes, masses, by_xi)
    assert limit.masses[0] == pytest.approx(5, abs=1e-9)


@given(st.floats(0.1, 1), st.floats(1.5, 1.95))
def test_the_bar_holds_when_the_slow_term_is_the_whole_error(offset, exponent):
    sizes = np.arange(12, 61, 4)
    by_xi = 0.01 * sizes**-exponent
    masses = 5 + offset * by_xi + 1e-11 * np.cos(sizes)
    limit = extrapolate_one_level(sizes, masses, by_xi)
    assert abs(limit.masses[0] - 5) < limit.mass_errors[0]


def test_too_short_a_ladder_is_refused(paper_size):
    with pytest.raises(isinglct.IsingError, match="at least 28"):
        paper_size.truncate(20).converged(-1)


def test_power_law_fit_finds_its_model_and_flags_anything_else():
    sizes = np.arange(10, 37, 2)
    fit = fit_power_law(sizes, 3 * sizes**-2.5 + 7)
    assert (fit.a, fit.b, fit.c, fit.succeeded) == (pytest.approx(3), 2.5, pytest.approx(7), True)
    assert not fit_power_law(sizes, np.cos(sizes)).succeeded
    assert not fit_power_law(sizes[:4], 1 / sizes[:4]).succeeded
