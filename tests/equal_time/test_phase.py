"""These tests compare the phase shift from the levels on a circle with the two ends at which it is known."""

import numpy as np
import pytest

from isinglct.equal_time.circle_phase import COLUMNS, phase_points
from isinglct.errors import InputError
from isinglct.references import e8_phase


def test_at_the_integrable_point_it_is_the_exact_phase():
    points = phase_points(0.0, 7.0, 36)
    assert list(points) == COLUMNS.split()
    assert len(points["delta"]) >= 3
    differences = abs(points["delta"] - e8_phase.phase(points["rapidity"]))
    assert np.all(differences < 2 * points["delta_error"])
    assert np.median(points["delta_error"]) < 0.01


@pytest.mark.slow
def test_far_above_tc_the_phase_leaves_the_free_one_like_the_square_of_the_field():
    """Both circles have the same mL, and so nearly the same rapidities. In units m = 1, h² = η^(−15/4)."""
    near = phase_points(4.5, 9.0)
    far = phase_points(5.4, 7.5)
    scaled = [(points["delta"][1:4] + np.pi / 2) * points["eta"][0] ** (15 / 4) for points in (near, far)]
    assert scaled[0] == pytest.approx(scaled[1], rel=0.04)


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [((-3.5, 7.0), "eta = -3.5.*use -3 to"), ((0.0, 3.0), "use 6 to 9"), ((0.0, 7.0, 20), "use 32 to 44")],
)
def test_what_was_not_verified_is_refused(arguments, advice):
    with pytest.raises(InputError, match=advice):
        phase_points(*arguments)
