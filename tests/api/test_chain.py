import numpy as np
import pytest
from chain_solver import Uniform
from numpy.testing import assert_allclose

import isinglct

pytestmark = pytest.mark.filterwarnings("error::isinglct.AccuracyWarning")


@pytest.mark.parametrize(("g", "h"), [(0.95, 0.01), (1.0, 0.02), (1.03, 0.02)])
def test_against_the_chain_itself(g, h):
    masses = isinglct.spectrum(**isinglct.from_chain(g, h)).mass[:2]
    assert np.all(abs(masses / Uniform(g, h, 14).gaps(2) - 1) < [5e-4, 3e-3])


@pytest.mark.parametrize(("g", "near", "far"), [(1.0, 0.15, 0.3), (0.7, 0.055, 0.2), (1.2, 0.2, 0.4)])
def test_the_warning_comes_before_one_percent_is_lost(g, near, far):
    def miss(h):
        return abs(
            isinglct.spectrum(**isinglct.from_chain(g, h)).mass[:2] / Uniform(g, h, 8).gaps(2) - 1
        ).max()

    assert 0.002 < miss(near) < 0.01
    with pytest.warns(isinglct.AccuracyWarning, match="nearer to 1"):
        assert miss(far) > 0.01


def test_without_a_field_the_mass_is_the_exact_gap():
    assert isinglct.from_chain(1.2, 0, J=3) == pytest.approx({"m": 2 * 3 * 0.2, "h": 0})
    assert isinglct.from_chain(1, 0) == {"m": 0, "h": 0}


def test_gaps_scale_with_the_exchange_and_arrays_broadcast():
    plain, scaled = (
        isinglct.spectrum(**isinglct.from_chain([0.97, 1.02], h, J)) for h, J in ((0.01, 1), (-0.01, 2.5))
    )
    assert_allclose(scaled.mass, 2.5 * plain.mass, rtol=1e-12)
    assert plain.phase.unique().tolist() == ["T<Tc", "T>Tc"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((-1, 0.01), "g must be positive"),
        ((1, 0.01, -1), "J must be positive"),
        ((1, np.nan), "finite"),
        (([1, 1.1], [0.1, 0.2, 0.3]), "as many"),
        (("1", 0.1), "real number"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(isinglct.IsingError, match=message):
        isinglct.from_chain(*arguments)
