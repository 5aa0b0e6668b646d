"""The fit that makes the table, on nodes whose truth is known."""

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
    """The table's own values at every other node, each moved by a third of its bar."""
    random, points = np.random.default_rng(3), {}
    for eta in nodes.ETAS[::2]:
        point = table.columns(np.array([eta]), 4) | magnetization(eta)._asdict()
        for name in (*QUANTITIES, "sigma_vev", "susceptibility"):
            point[name] = (
                point[name] + point[f"{name}_error"] * random.standard_normal(np.shape(point[name])) / 3
            )
        points[eta] = LimitPoint.from_columns(point)
    return [{eta: point for eta, point in points.items() if (eta > 0.5) == above} for above in (False, True)]


def test_the_vacuum_is_recovered_between_the_nodes(noisy):
    etas = np.append(BETWEEN, [0.77, 2.5, 50])
    found, truth = fit_vacuum(*noisy).magnetization(etas), magnetization(etas)
    assert np.all(abs(found.sigma_vev - truth.sigma_vev) < 2 * found.sigma_vev_error)
    assert np.all(abs(found.susceptibility - truth.susceptibility) < 2 * found.susceptibility_error)
    assert np.all(found.sigma_vev_error < 2 * truth.sigma_vev_error)


def test_a_level_and_its_threshold_are_recovered_and_survive_storage(noisy):
    first, truth = table.levels()[0], table.levels()[3]
    found = Level.from_json(LevelFit(3, noisy, vacuum_line(), first).result().to_json())
    assert abs(found.threshold - truth.threshold) < 2 * found.threshold_error < 0.03
    place = vacuum_line().locate(BETWEEN)
    values, expected = (level.curve.at(place, first.curve.at(place, None).mass) for level in (found, truth))
    assert np.all(abs(np.subtract(values, expected)) < 2 * found.bars.at(BETWEEN))


@pytest.mark.parametrize(("root", "found"), [(-1, 0), (0.1, 0.1), (2.5, 2.5), (9, 3)])
def test_a_crossing_beyond_the_grid_is_put_at_the_nearer_end(root, found):
    assert first_crossing(lambda x: x - root, np.arange(4.0)) == pytest.approx(found)
