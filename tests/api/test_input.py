"""Input that NumPy would silently misread, and calls from several threads."""

import logging
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

import isinglct
from isinglct import progress
from isinglct.api import grids


class AstropyLike(np.ndarray):
    unit = "meV"


class PintLike:
    units = "meV"

    def __array__(self, dtype=None, copy=None):
        return np.array(0.5, dtype)

    def __float__(self):
        return 0.5


CALLS = {
    "eta": lambda value, H: isinglct.spectrum(value),
    "m": lambda value, H: isinglct.spectrum(m=value, h=1),
    "h": lambda value, H: isinglct.spectrum(m=-1, h=value),
    "sigma_vev": lambda value, H: isinglct.sigma_vev(value),
    "solve": lambda value, H: H.solve(value),
    "xi": lambda value, H: H.solve(-1, xi=value),
    "mu": lambda value, H: H.solve(-1).spectral_density("sigma", value, 1),
    "window": lambda value, H: H.solve(-1).spectral_density("sigma", 5, value),
    "r": lambda value, H: H.solve(-1).correlator("sigma", "sigma", value),
    "s": lambda value, H: H.solve(-1).form_factor(1, 1, value),
}
UNREADABLE = [
    (np.array(0.5).view(AstropyLike), "carries units.*to_value"),
    (PintLike(), "carries units.*m_as"),
    ([[PintLike()]], "carries units"),
    (pd.Series([np.array(0.5).view(AstropyLike), None]), "carries units"),
    (np.ma.array([0.5, 0.4], mask=[False, True]), "masked entries"),
    (np.ma.masked, "masked entries"),
]


@pytest.mark.parametrize("name", CALLS)
def test_units_and_masks_are_refused(paper_size, name):
    for value, message in UNREADABLE:
        with pytest.raises(isinglct.IsingError, match=message):
            CALLS[name](value, paper_size.truncate(8))


def test_a_mask_that_hides_nothing_and_a_label_called_unit_are_harmless():
    expected = isinglct.sigma_vev([-1.0])
    assert (
        isinglct.sigma_vev(np.ma.array([-1.0])) == isinglct.sigma_vev(pd.Series({"unit": -1.0})) == expected
    )


@pytest.mark.usefixtures("prebuilt")
def test_two_series_pair_by_their_labels():
    m, h = pd.Series({"a": -1.0, "b": -2.0}), pd.Series({"b": 3.0, "a": 1.0})
    table = isinglct.spectrum(m=m, h=h, delta_max=28).query("level == 1")
    assert table[["m", "h"]].to_numpy().tolist() == [[-1, 1], [-2, 3]]
    with pytest.raises(isinglct.IsingError, match="different labels"):
        isinglct.spectrum(m=m, h=h.rename({"b": "c"}))


def test_threads_build_once_and_leave_blas_as_it_was(paper_size, monkeypatch):
    built = []

    def build(delta_max):
        built.append(isinglct.Hamiltonian.build(16))
        return paper_size.truncate(delta_max)

    monkeypatch.setattr(grids, "built", grids.lru_cache(build))
    with threadpool_limits(2), ThreadPoolExecutor(4) as pool:
        before = [library["num_threads"] for library in threadpool_info()]
        list(pool.map(lambda eta: isinglct.spectrum(eta, delta_max=28), [-1, -2, -3, -4]))
        list(pool.map(isinglct.Hamiltonian.build, [14, 16, 18, 20]))
        assert (len(built), [library["num_threads"] for library in threadpool_info()]) == (1, before)


@pytest.mark.parametrize(("ours", "shown"), [(logging.NOTSET, True), (logging.WARNING, False)])
def test_progress_shows_when_logging_is_set_up_unless_it_is_silenced(
    monkeypatch, capsys, caplog, ours, shown
):
    monkeypatch.setattr(progress, "SECONDS_TO_FIRST_REPORT", 0)
    caplog.set_level(logging.WARNING)
    caplog.set_level(ours, "isinglct")
    assert progress.logger.hasHandlers()
    list(progress.progress("ab", "letters"))
    assert ("letters: 50% done" in capsys.readouterr().err) == shown
