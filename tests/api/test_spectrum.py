import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import isinglct
from isinglct import progress
from isinglct.extrapolation.converged import COLUMNS


def test_no_array_that_is_handed_out_can_change_a_later_result(paper_size):
    hamiltonian = paper_size.truncate(28)
    state, model = hamiltonian.solve(-1), isinglct.MinimalModel.build(2, 5, 1, 2, 16)

    def results():
        later = hamiltonian.solve(-1).form_factor(1, 2, -1), hamiltonian.converged(-1).c[0]
        return [
            *later,
            state.form_factor(1, 2, -1),
            state.correlator("sigma", "sigma", 1),
            model.masses[0],
            model.converged().c[0],
        ]

    before = results()
    arrays = [state.amplitudes(name) for name in ("theta", "sigma", "epsilon")]
    for owner in (hamiltonian, state, hamiltonian.converged(-1), model, model.converged()):
        arrays += [getattr(owner, name) for name in dir(owner) if not name.startswith("_")]
    for array in arrays:
        if isinstance(array, np.ndarray) and array.flags.writeable:
            array[...] = 3
    assert results() == before


@pytest.mark.usefixtures("prebuilt")
def test_a_grid_is_a_frame_with_the_columns_of_the_table(largest):
    frame = isinglct.spectrum(np.array([-0.5, 0.5]), delta_max=48)
    assert list(frame.columns) == COLUMNS.split()
    assert frame.phase.tolist() == ["T<Tc"] * 3 + ["T>Tc"] * 2
    assert frame.mass[:3].tolist() == largest.converged(-0.5).masses.tolist()
    for empty in (isinglct.spectrum([]), isinglct.spectrum([], delta_max=48)):
        assert empty.empty and list(empty.columns) == COLUMNS.split()


@pytest.mark.usefixtures("prebuilt")
@given(st.floats(-3, -0.1), st.floats(0.3, 10), st.floats(1e-3, 1e3), st.sampled_from([28, None]))
def test_results_scale_with_the_callers_unit_of_mass(m, h, unit, delta_max):
    first = isinglct.spectrum(m=m, h=h, delta_max=delta_max).iloc[0]
    second = isinglct.spectrum(m=m * unit, h=-h * unit ** (15 / 8), delta_max=delta_max).iloc[0]
    scaled = [first.mass * unit, first.c, -first.sigma * unit ** (1 / 8), first.epsilon * unit]
    assert_allclose([second.mass, second.c, second.sigma, second.epsilon], scaled, rtol=1e-6)
    theta = 15 * np.pi / 4 * h * first.sigma + m * first.epsilon
    assert theta == pytest.approx(np.sqrt(np.pi * first.c / 6) * first.mass**2, rel=1e-4)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "either eta"),
        ({"eta": -1, "m": -1, "h": 1}, "either eta"),
        ({"m": -1}, "both m and h"),
        ({"m": -1, "h": 0}, "free fermion"),
        ({"m": [-1, -2], "h": [1, 2, 3]}, "as many"),
        ({"eta": 2e6}, "out of range"),
        ({"m": 1, "h": 0.01, "delta_max": 36}, "for m = 1 and h = 0.01, eta = 11.6"),
        ({"eta": -1, "delta_max": 12}, "at least 28"),
    ],
)
def test_bad_grids(arguments, message):
    with pytest.raises(isinglct.IsingError, match=message):
        isinglct.spectrum(**arguments)


def test_results_show_themselves(paper_size):
    limit, state = paper_size.converged(0.5), paper_size.solve(-5)
    assert "T>Tc" in repr(limit)
    assert "3.8142" in repr(limit).splitlines()[2]
    assert "T&gt;Tc" in limit._repr_html_()
    assert ("unresolved" in repr(state), repr(state).endswith("451 more levels")) == (True, True)


def test_long_calls_show_progress(monkeypatch, capsys):
    monkeypatch.setattr(progress, "SECONDS_TO_FIRST_REPORT", 0)
    monkeypatch.setattr(progress.logger, "propagate", False)
    assert list(progress.progress("ab", "letters")) == ["a", "b"]
    assert "letters: 50% done" in capsys.readouterr().err
