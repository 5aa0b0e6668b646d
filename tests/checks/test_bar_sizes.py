"""These tests hold the sizes of the error bars from both sides, since a check would flatter a bar that grew.

Every size here is a snapshot of our own result.
"""

import numpy as np
import pytest

import isinglct
from isinglct.checks.continuum import EXACT_RAPIDITIES
from isinglct.checks.plan import E7, LEE_YANG
from isinglct.extrapolation.ladder import response_columns
from isinglct.references import e8_pairs
from isinglct.vacuum.curve import MagnetizationCurve


def about(sizes):
    """Return what equals any value within half of these sizes."""
    return pytest.approx(sizes, rel=0.5, abs=0)


@pytest.fixture(scope="module")
def critical_state(paper_size):
    return paper_size.solve(0)


@pytest.mark.parametrize(
    ("eta", "name", "sizes"),
    [
        (0, "mass", [2.1e-10, 5.1e-8, 4.7e-4]),
        (-2, "mass", [3.5e-8, 1.3e-6]),
        (-2, "c", [3.1e-8, 2.2e-7]),
        (-2, "sigma", [3.5e-8, 6.7e-7]),
        (-2, "epsilon", [4.5e-7, 9.8e-6]),
        (0.1, "mass", [7.6e-8]),
        (0.25, "mass", [9e-7]),
        (0.5, "mass", [2.2e-5]),
        (0.75, "mass", [1.6e-4]),
        (1, "mass", [7.2e-4]),
    ],
)
def test_the_extrapolated_levels(largest, eta, name, sizes):
    assert largest.converged(eta).columns()[f"{name}_error"][: len(sizes)] == about(sizes)


def test_the_shipped_table_above_tc():
    assert isinglct.spectrum(1.5).mass_error.tolist() == about([7.1e-6, 3.1e-4])


@pytest.mark.parametrize(("a", "b", "size"), [(1, 1, 1.4e-6), (2, 2, 2.9e-4), (3, 3, 6e-2), (1, 2, 5e-5)])
def test_the_form_factors(critical_state, a, b, size):
    ratios = critical_state.masses / critical_state.masses[0]
    s = -4 * ratios[a - 1] * ratios[b - 1] * np.sinh(np.linspace(0.01, 1.5, 99)) ** 2
    errors = abs(critical_state.form_factor(a, b, s) - e8_pairs.matrix_element(a, b, s))
    pulls = errors / critical_state.form_factor_error(a, b, s)
    assert errors.max() < 2 * size
    assert 0.1 < pulls.max() < 1.6


@pytest.mark.slow
def test_the_magnetization(largest):
    nodes = response_columns(largest)
    curve = MagnetizationCurve(nodes["g"], nodes["g_error"])
    assert curve([0.0]).sigma_vev_error == about([1.9e-8])


@pytest.mark.slow
@pytest.mark.parametrize(("labels", "sizes"), [(LEE_YANG, [5.1e-9]), (E7, [1.6e-8, 1.1e-3])])
def test_the_minimal_models(labels, sizes):
    limit = isinglct.MinimalModel.build(*labels, 28).converged()
    assert limit.mass_errors[: len(sizes)] == about(sizes)


@pytest.mark.slow
@pytest.mark.usefixtures("prebuilt")
def test_the_phase_shift_and_the_density_at_the_integrable_point():
    phases = isinglct.phase_shift(0, EXACT_RAPIDITIES)
    assert phases.delta_error.max() == about(5e-3)
    assert (phases.rho_theta_error / phases.rho_theta).max() == about(6e-3)


@pytest.mark.slow
@pytest.mark.usefixtures("prebuilt")
def test_the_fourth_particle_at_the_integrable_point():
    fourth = isinglct.resonances(0).iloc[0]
    assert fourth.mass_error == about(3.5e-5)
    assert fourth.width_error == about(1.5e-7)


@pytest.mark.slow
@pytest.mark.usefixtures("prebuilt")
def test_the_phase_shift_below_tc():
    medians = isinglct.phase_shift([-0.5, -1, -2]).groupby("eta").delta_error.median()
    assert medians.tolist() == about([1.2e-2, 1.9e-2, 2.3e-2])
