"""These tests compare `structure_factor`, and the scattering above Tc, with exact results and scaling."""

import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose

import isinglct
from isinglct import structure_factor
from isinglct.checks.structure import exact_structure
from isinglct.continuum.broadening import Profile
from isinglct.equal_time.circle_phase import phase_points
from isinglct.references import e8
from isinglct.whole_line import table

pytestmark = [
    pytest.mark.usefixtures("prebuilt"),
    pytest.mark.filterwarnings("error::isinglct.AccuracyWarning"),
]
M1 = e8.lightest_mass()


def test_the_bars_cover_e8_and_are_not_idle():
    omega = M1 * np.linspace(2.1, 2.9, 81)
    ours = structure_factor(0, omega, 0, resolution=0.1 * M1, operator="theta")
    pulls = abs(ours.s - exact_structure(omega, Profile("gaussian", 0.1 * M1))) / ours.s_error
    assert (pulls < 2).mean() > 0.95
    assert pulls.median() > 0.1


def test_the_bump_at_the_second_threshold_is_no_particle():
    """E8 has no particle between its fourth, which is level 4, and its fifth, which is level 6."""
    flags = isinglct.resonances(0).set_index("level").flag
    assert ["threshold_bump" in flags[level] for level in (4, 5, 6)] == [False, True, False]


@pytest.mark.parametrize("shape", ["gaussian", "lorentzian"])
def test_a_stable_peak_has_its_place_weight_and_width(shape):
    level = isinglct.spectrum(-20).iloc[0]
    q = 3.0
    width = 1e-4
    energy = np.hypot(level.mass, q)
    half, top = structure_factor(q, [energy - width / 2, energy], -20, resolution=width, shape=shape).s
    height = 2 / np.pi if shape == "lorentzian" else np.sqrt(4 * np.log(2) / np.pi)
    area = 2 * np.pi * level.sigma**2 / energy
    assert top == pytest.approx(area * height / width, rel=1e-3)
    assert half == pytest.approx(area * height / width / 2, rel=1e-3)


@pytest.mark.parametrize(("operator", "dimension"), [("sigma", 1 / 8), ("epsilon", 1), ("theta", 2)])
def test_it_scales_with_the_unit_and_the_velocity(operator, dimension):
    omega = np.array([5.0, 10.0, 12.0])
    # This is h^(8/15) for the field below.
    unit = 256.0
    velocity = 3.0
    plain = structure_factor(2, omega, 0, resolution=0.5, operator=operator)
    scaled = structure_factor(
        2 * unit / velocity,
        unit * omega,
        m=0,
        h=-(2.0**15),
        resolution=0.5 * unit,
        operator=operator,
        velocity=velocity,
    )
    assert_allclose(scaled.s, velocity * plain.s * unit ** (2 * dimension - 2), rtol=1e-6)


def test_the_continuum_depends_on_the_mass_alone():
    mu = 2.15 * M1
    at_rest = structure_factor(0, mu, 0, resolution=0.25).s[0]
    moving = structure_factor(4, np.hypot(mu, 4), 0, resolution=0.25).s[0]
    assert moving == pytest.approx(at_rest, rel=0.01)


def test_beyond_the_reach_it_is_nan_with_one_warning():
    """The reach is 3.3 times E8's exact m1."""
    with pytest.warns(isinglct.AccuracyWarning, match="14.54") as caught:
        rows = structure_factor([0, 8], [14.5, 15], 0, resolution=0.5)
    assert rows.s.isna().tolist() == [False, True, False, False]
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("change", "advice"),
    [
        ({"resolution": 0}, "resolution"),
        ({"resolution": [0.1, 0.2]}, "one for each"),
        ({"omega": [5, 6], "resolution": [0.1, -0.2]}, "resolution"),
        ({"resolution": np.sqrt}, "at each omega"),
        ({"beyond": "zero"}, "estimate"),
        ({"shape": "box"}, "gaussian"),
        ({"operator": "spin"}, "sigma"),
        ({"velocity": -1}, "velocity"),
        ({"q": np.nan}, "finite"),
        ({"eta": None}, "either eta"),
    ],
)
def test_bad_input_is_refused_with_advice(change, advice):
    with pytest.raises(isinglct.IsingError, match=advice):
        structure_factor(**{"q": 0, "omega": 5, "eta": 0, "resolution": 0.1} | change)


def test_the_time_delay_is_the_slope_of_the_phase():
    rows = isinglct.phase_shift(0, [0.599, 0.6, 0.601])
    assert rows.time_delay[1] == pytest.approx(2 * np.gradient(rows.delta, rows.mu)[1], rel=1e-3)


@pytest.mark.parametrize(
    ("eta", "delta_max"),
    [(-4.0, None), (-30.0, None), *(pytest.param(eta, 48, marks=pytest.mark.slow) for eta in (0.25, -4.0))],
)
def test_nothing_jumps_where_the_method_changes(eta, delta_max):
    omega = table.point(eta).mass.value[0] * np.linspace(0.9, 3.3, 200)
    with warnings.catch_warnings(action="ignore"):
        below = structure_factor(0, omega, eta - 1e-9, resolution=0.5, delta_max=delta_max)
        above = structure_factor(0, omega, eta + 1e-9, resolution=0.5, delta_max=delta_max)
    combined_bars = np.hypot(below.s_error, above.s_error)
    pulls = abs(below.s - above.s) / np.hypot(combined_bars, 1e-6 * below.s.max())
    assert pulls.max() < 2


@pytest.mark.slow
def test_the_phase_does_not_jump_from_the_box_to_the_circles():
    box = isinglct.phase_shift(0.1, [0.4, 0.7, 1.0])
    circles = isinglct.phase_shift(0.1 + 1e-9, [0.4, 0.7, 1.0])
    for name in ("delta", "rho_sigma", "rho_theta"):
        combined_bars = np.hypot(box[f"{name}_error"], circles[f"{name}_error"])
        assert np.all(abs(box[name] - circles[name]) < 2 * combined_bars)


@pytest.mark.slow
def test_above_tc_the_phase_is_that_of_a_circle_that_was_not_fitted():
    circle = phase_points(1.046, 7.77, 36)
    ours = isinglct.phase_shift(1.046, circle["rapidity"][:1])
    combined_bar = np.hypot(ours.delta_error[0], circle["delta_error"][0])
    assert abs(ours.delta[0] - circle["delta"][0]) < 2 * combined_bar


@pytest.mark.slow
def test_above_tc_the_fourth_level_has_a_small_width_that_is_not_zero():
    """The upper limit is from a snapshot of our own result."""
    (row,) = isinglct.resonances(1.046).query("level == 4").itertuples()
    assert 3 * row.width_error < row.width < 0.1


# These values are from a separate program, which follows each level over nine circles and fits nothing.
@pytest.mark.parametrize(
    ("eta", "rapidity", "delta", "rho_sigma", "rho_theta"),
    [
        (
            1.046,
            [0.4154, 0.9894, 1.393],
            [-2.511, -3.298, -3.521],
            [275e-5, 369e-5, 324e-5],
            [0.102, 0.258, 0.397],
        ),
        (3, [0.2584, 0.7756, 1.3521], [-1.36, -1.281, -1.368], [98e-5, 118e-5, 79e-5], [4.0, 6.56, 8.12]),
    ],
)
def test_above_tc_the_fit_agrees_with_single_levels(eta, rapidity, delta, rho_sigma, rho_theta):
    ours = isinglct.phase_shift(eta, rapidity)
    assert_allclose(ours.delta, delta, rtol=0, atol=0.02)
    assert_allclose([ours.rho_sigma, ours.rho_theta], [rho_sigma, rho_theta], rtol=0.05)
