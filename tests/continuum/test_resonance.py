"""These tests cover a resonance's flags, and their text in the tables."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from isinglct.continuum.resonance import (
    Resonance,
    ResonanceFlag,
    printed_flags,
    resonance_arrays,
    stored_resonances,
)
from isinglct.numerics.estimate import Estimate


@given(width=st.floats(0, 1), error=st.floats(1e-9, 1))
def test_a_width_near_zero_says_so_and_its_bar_reaches_zero(width, error):
    row = Resonance.measured(4, Estimate(10.0, 0.1), Estimate(width, error), set())
    if width > 2 * error:
        assert not row.flags
        assert row.width_error == error
    else:
        assert row.flags == {ResonanceFlag.ZERO_WIDTH}
        assert row.width_error == max(width, error)


@pytest.mark.parametrize(
    "text",
    [
        "virtual+near_threshold+zero_width",
        "virtual+unmeasured",
        "near_threshold+inelastic+threshold_bump+unmeasured",
    ],
)
def test_flags_are_printed_in_the_order_of_the_released_tables(text):
    assert printed_flags({ResonanceFlag(name) for name in text.split("+")}) == text


@given(flags=st.frozensets(st.sampled_from(ResonanceFlag)))
def test_any_flags_survive_the_store(flags):
    rows = (Resonance(4, 10.0, 0.1, 0.2, 0.01, flags),)
    assert stored_resonances(resonance_arrays(rows)) == rows
