"""Every place where the code changes its method or formula. No column may jump there by more than its bars.

The solvers' switches are tested with them: dense or iterative and LAPACK's driver in test_solve.py, single
or double precision in test_equal_time.py, and a whole or sharded σ in test_matrices.py.
"""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import brentq

import isinglct
from isinglct.observables.amplitudes import regulator_error_of_epsilon
from isinglct.references import bethe_salpeter
from isinglct.vacuum.endpoint import alpha_of
from isinglct.vacuum.magnetization import magnetization

QUANTITIES = ("mass", "c", "sigma", "epsilon")


def eta_at(alpha=None, s=None):
    alpha, sign = (alpha, -1) if s is None else (alpha_of(s), -np.sign(s))
    largest = 1e4 if sign < 0 else 1
    return sign * brentq(lambda x: x**2 / isinglct.sigma_vev(sign * x) - alpha, 0, largest, xtol=1e-15)


def sides(eta):
    return (eta * (1 - 1e-9), eta * (1 + 1e-9)) if eta else (-1e-11, 1e-11)


SWITCHES = {
    "the two phases, and the rounds of tuning": 0.0,
    "the integral of xi* is held, below Tc": eta_at(s=1e-5),
    "the integral of xi* is held, above Tc": eta_at(s=-1e-5),
    "the offset of xi is interpolated, below Tc": eta_at(s=0.02),
    "the offset of xi is interpolated, above Tc": eta_at(s=-0.02),
    "the second range of the magnetization": eta_at(s=-0.15),
    "only the lowest levels are listed": -30.0,
    "no truncation is solved": eta_at(alpha=1e4),
    "the two-quark equation is continued": eta_at(alpha=2e4),
}


def assert_continuous(first, second):
    both = first.merge(second, on="level")
    for name in QUANTITIES:
        # The slope carries each value this far between the two sides.
        drift = 4 * abs(both.eta_x - both.eta_y) * np.maximum(abs(both[f"{name}_x"] / both.eta_x), 1)
        bars = np.hypot(both[f"{name}_error_x"], both[f"{name}_error_y"])
        assert np.all(abs(both[f"{name}_x"] - both[f"{name}_y"]) <= 1.5 * bars + drift.clip(upper=1e-5)), name


@pytest.mark.parametrize("name", SWITCHES)
def test_the_extrapolation_at_a_fixed_switch(paper_size, name):
    first, second = (paper_size.converged(eta).to_frame() for eta in sides(SWITCHES[name]))
    assert_continuous(first, second)
    assert len(first) == len(second) or "lowest levels" in name
    # A bar that jumps would flatter one of the two sides.
    assert (first.mass_error / second.mass_error)[:2].between(1 / 2.5, 2.5).all()
    before, after = map(magnetization, sides(SWITCHES[name]))
    assert abs(before.sigma_vev - after.sigma_vev) < before.sigma_vev_error + 1e-9
    assert abs(before.susceptibility - after.susceptibility) < 2 * before.susceptibility_error + 1e-9


def test_the_exact_magnetization_at_zero_joins_the_predicted_one(paper_size):
    assert_continuous(*(paper_size.converged(eta).to_frame() for eta in (-1e-12, 0)))


@pytest.mark.parametrize(
    "ends", [(0.05, 0.3), (-0.9, -1.0), (-2.2, -2.6), (-3.4, -3.9), (-6, -7), (-12, -14)]
)
def test_the_extrapolation_where_the_data_decide(paper_size, ends):
    """A level appears, a truncation starts to resolve it, or the two-quark equation takes over."""

    def solved(eta):
        return paper_size.truncate(28).converged(eta).to_frame()

    def change(first, second):
        both = first.merge(second, on="level")
        return abs(np.log(both.mass_error_x / both.mass_error_y)).max() + abs(len(first) - len(second))

    low, high = map(solved, ends)
    for _ in range(17):
        middle = solved((low.eta[0] + high.eta[0]) / 2)
        low, high = (low, middle) if change(low, middle) > change(middle, high) else (middle, high)
    assert change(low, high) > 0.01
    both = low.merge(high, on="level")
    for name in QUANTITIES:
        bars = np.hypot(both[f"{name}_error_x"], both[f"{name}_error_y"])
        drift = 3 * abs(low.eta[0] - high.eta[0])
        assert np.all(abs(both[f"{name}_x"] - both[f"{name}_y"]) <= 2 * bars + drift), name


@pytest.mark.parametrize(
    ("regulator", "ends"),
    [
        ("goldilocks", (-1e-3, -0.1)),
        ("goldilocks", (-10, -40)),
        ("matched", (-4, -6)),
        ("matched", (-1e-30, -1e-3)),
    ],
)
def test_a_change_of_the_regulators_rule_is_small_or_has_a_caveat(paper_size, regulator, ends):
    low, high = (paper_size.truncate(28).solve(eta, regulator) for eta in ends)
    assert low.xi_source != high.xi_source
    for _ in range(30):
        middle = paper_size.truncate(28).solve(-np.sqrt(low.eta * high.eta), regulator)
        low, high = (middle, high) if middle.xi_source == low.xi_source else (low, middle)
    if "small_eta" not in (low.caveats[0], high.caveats[0]):
        assert_allclose(low.masses[:2], high.masses[:2], rtol=2e-5)
        for name in ("theta", "sigma", "epsilon"):
            assert_allclose(low.amplitudes(name)[0], high.amplitudes(name)[0], rtol=2e-3)


def test_epsilon_where_it_stops_using_the_regulator(paper_size):
    before, after = (paper_size.solve(eta, "matched") for eta in sides(eta_at(7e-7)))
    admitted = regulator_error_of_epsilon(after.eta, after.sigma_vev, after.xi, 36)
    assert 0 < admitted < 2e-3
    assert_allclose(before.amplitudes("epsilon")[:3], after.amplitudes("epsilon")[:3], rtol=1.1 * admitted)


def test_a_form_factor_where_the_order_of_its_states_changes(paper_size):
    state, s = paper_size.solve(-1), [-1e-9, 1e-9]
    assert abs(np.diff(state.form_factor(1, 2, s))) < state.form_factor_error(1, 2, s).sum() + 1e-8


def test_the_two_quark_solver_where_it_doubles_its_step():
    eta = -brentq(lambda size: bethe_salpeter.reach(-size, 1, 12) - 70 - 1e-9, 1, 100)
    before, after = (bethe_salpeter.mesons(eta + step, 1, 12) for step in (-1e-8, 1e-8))
    assert_allclose(before.masses, after.masses, rtol=2e-8)
    assert_allclose(before.stress_overlaps, after.stress_overlaps, rtol=2e-6)
