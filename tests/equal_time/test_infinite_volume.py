"""These tests compare the extrapolated rest frame with E8, the free fermion and the shipped table."""

import numpy as np
import pytest

import isinglct
from isinglct.equal_time.infinite_volume import rest_frame_limit
from isinglct.references import e8, free_fermion


def test_the_extrapolated_rest_frame_is_e8_within_its_bars():
    limit = rest_frame_limit(0.0, 32)
    vev = e8.magnetization()
    exact = {
        "mass": e8.lightest_mass() * e8.mass_ratios()[:3],
        "c": e8.one_particle_c()[:3],
        "sigma": vev * abs(e8.AMPLITUDES[:3]),
        "sigma_vev": vev,
    }
    for name, values in exact.items():
        assert np.all(abs(limit[name] - values) < 2 * limit[f"{name}_error"])
    assert limit["mass_error"][0] < 5e-5


@pytest.mark.parametrize(("eta", "count"), [(0.11, 3), (0.17, 2), (2.03, 2), (2.12, 1), (2.31, 1)])
def test_a_weakly_bound_level_is_listed_up_to_its_threshold_and_not_beyond(eta, count):
    """These η lie on both sides of the shipped table's thresholds of levels 3 and 2."""
    limit = rest_frame_limit(eta, 28)
    table = isinglct.spectrum(eta)
    assert len(limit["mass"]) == count
    for name in ("mass", "c", "sigma", "epsilon"):
        assert np.all(abs(limit[name] - table[name]) < 2 * limit[f"{name}_error"]), name
    assert limit["mass_error"][-1] < 5e-4 * limit["mass"][-1]


@pytest.mark.parametrize("eta", [99.9, 100.1, 1e6])
def test_far_above_tc_the_rest_frame_is_a_free_fermion(eta):
    limit = rest_frame_limit(eta, 32)
    exact = {
        "mass": eta * (1 + free_fermion.MASS_SHIFT * eta ** (-15 / 4)),
        "sigma": free_fermion.sigma_amplitude(eta),
        "sigma_vev": free_fermion.magnetization(eta),
    }
    for name, value in exact.items():
        assert abs(limit[name][0] - value) < limit[f"{name}_error"][0] < 5e-5 * value, name


def test_the_extrapolated_rest_frame_does_not_magnify_rounding():
    """The next float above η rounds every product differently."""
    first = rest_frame_limit(2.0, 32)
    second = rest_frame_limit(np.nextafter(2.0, 3), 32)
    third = rest_frame_limit(2 + 1e-7, 32)
    for name in ("mass", "c", "sigma", "epsilon", "sigma_vev"):
        for other in (second, third):
            assert np.all(abs(first[name] - other[name]) < 0.02 * first[f"{name}_error"]), name
