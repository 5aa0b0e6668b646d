"""A check would flatter a bar that has grown, so the sizes of the bars are held here, from both sides."""

import numpy as np
import pytest

import isinglct
from isinglct.checks.continuum import EXACT_RAPIDITIES
from isinglct.extrapolation.ladder import response_columns
from isinglct.references import e8_pairs
from isinglct.vacuum.curve import MagnetizationCurve


def about(sizes):
    return pytest.approx(sizes, rel=0.5, abs=0)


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


def test_the_form_factors(paper_size):
    state = paper_size.solve(0)
    for a, b, size in ((1, 1, 1.4e-6), (2, 2, 2.9e-4), (3, 3, 6e-2), (1, 2, 5e-5)):
        s = (
            -4
            * np.prod(state.masses[[a - 1, b - 1]] / state.masses[0])
            * np.sinh(np.linspace(0.01, 1.5, 99)) ** 2
        )
        errors = abs(state.form_factor(a, b, s) - e8_pairs.matrix_element(a, b, s))
        assert errors.max() < 2 * size
        assert 0.1 < (errors / state.form_factor_error(a, b, s)).max() < 1.6


@pytest.mark.slow
def test_the_magnetization(largest):
    nodes = response_columns(largest)
    assert MagnetizationCurve(nodes["g"], nodes["g_error"])([0.0]).sigma_vev_error == about([1.9e-8])


@pytest.mark.slow
def test_the_minimal_models():
    assert isinglct.MinimalModel.build(2, 5, 1, 2, 28).converged().mass_errors[0] == about(5.1e-9)
    assert isinglct.MinimalModel.build(4, 5, 1, 2, 28).converged().mass_errors[:2] == about([1.6e-8, 1.1e-3])


@pytest.mark.slow
@pytest.mark.usefixtures("prebuilt")
def test_the_continuum():
    phases, (fourth,) = isinglct.phase_shift(0, EXACT_RAPIDITIES), isinglct.resonances(0)[:1].itertuples()
    assert [phases.delta_error.max(), (phases.rho_theta_error / phases.rho_theta).max()] == about(
        [5e-3, 6e-3]
    )
    assert [fourth.mass_error, fourth.width_error] == about([3.5e-5, 1.5e-7])
    medians = isinglct.phase_shift([-0.5, -1, -2]).groupby("eta").delta_error.median()
    assert medians.tolist() == about([1.2e-2, 1.9e-2, 2.3e-2])
