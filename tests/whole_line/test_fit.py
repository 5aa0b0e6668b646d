"""These tests run the fit that makes the table on nodes whose truth is known."""

import numpy as np
import pytest

from isinglct.extrapolation.limit_point import LimitPoint
from isinglct.vacuum.magnetization import magnetization
from isinglct.vacuum.vev_table import vacuum_line
from isinglct.whole_line import nodes, table
from isinglct.whole_line.level import QUANTITIES, Level
from isinglct.whole_line.level_fit import LevelFit, first_crossing
from isinglct.whole_line.vacuum_fit import fit_vacuum

BETWEEN = np.array([-700, -33.3, -4.7, -1.5, -1.04])


@pytest.fixture(scope="module")
def noisy():
    """Return the table's own values at every other node, each moved by a third of its bar, as two methods."""
    random = np.random.default_rng(3)
    below = {}
    above = {}
    for eta in nodes.ETAS[::2]:
        point = table.columns(np.array([eta]), 4) | magnetization(eta)._asdict()
        for name in (*QUANTITIES, "sigma_vev", "susceptibility"):
            noise = random.standard_normal(np.shape(point[name]))
            point[name] = point[name] + point[f"{name}_error"] * noise / 3
        method = above if eta > 0.5 else below
        method[eta] = LimitPoint.from_columns(point)
    return [below, above]


def test_the_vacuum_is_recovered_between_the_nodes(noisy):
    etas = np.append(BETWEEN, [0.77, 2.5, 50])
    found = fit_vacuum(*noisy).magnetization(etas)
    truth = magnetization(etas)
    assert np.all(abs(found.sigma_vev - truth.sigma_vev) < 2 * found.sigma_vev_error)
    assert np.all(abs(found.susceptibility - truth.susceptibility) < 2 * found.susceptibility_error)
    assert np.all(found.sigma_vev_error < 2 * truth.sigma_vev_error)


@pytest.fixture(scope="module")
def fourth_level(noisy):
    """Return the fourth level as the fit finds it, after it has been stored and read again."""
    fitted = LevelFit(3, noisy, vacuum_line(), table.levels()[0]).result()
    return Level.from_json(fitted.to_json())


def test_a_threshold_is_recovered(fourth_level):
    truth = table.levels()[3]
    assert abs(fourth_level.threshold - truth.threshold) < 2 * fourth_level.threshold_error < 0.03


def test_a_level_is_recovered_between_the_nodes(fourth_level):
    points = vacuum_line().locate(BETWEEN)
    lightest = table.levels()[0].curve.at(points, None).mass
    found = fourth_level.curve.at(points, lightest)
    truth = table.levels()[3].curve.at(points, lightest)
    assert np.all(abs(np.subtract(found, truth)) < 2 * fourth_level.bars.at(BETWEEN))


@pytest.mark.parametrize(("root", "found"), [(-1, 0), (0.1, 0.1), (2.5, 2.5), (9, 3)])
def test_a_crossing_beyond_the_grid_is_put_at_the_nearer_end(root, found):
    assert first_crossing(lambda x: x - root, np.arange(4.0)) == pytest.approx(found)
