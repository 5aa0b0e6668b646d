"""Input that NumPy would silently misread, and calls from several threads."""

import logging
import multiprocessing
import threading
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

import isinglct
from isinglct import progress
from isinglct.api import spectrum as spectrum_api
from isinglct.api.continuum import checked_continuum_points


class AstropyLike(np.ndarray):
    unit = "meV"


class PintLike:
    units = "meV"

    def __array__(self, dtype=None, copy=None):
        return np.array(0.5, dtype)

    def __float__(self):
        return 0.5


class GvarLike:
    shape, mean, sdev = (), 0.5, 0.1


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
    (GvarLike(), "carries an uncertainty"),
    (np.array([GvarLike()]), "carries an uncertainty"),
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

    monkeypatch.setattr(spectrum_api, "built", spectrum_api.lru_cache(build))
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


def test_the_first_item_does_not_enter_the_estimate_of_the_time_left(monkeypatch, capsys):
    clock = [0.0]
    monkeypatch.setattr(progress.time, "monotonic", lambda: clock[0])
    for index in progress.progress(range(100), "points"):
        clock[0] += 2 if index else 60
    first, *_, last = lines = capsys.readouterr().err.splitlines()
    assert (first, last) == ("points: 1% done", "points: 96% done, about 8 s left")
    assert "points: 11% done, about 178 s left" in lines


def test_numbers_are_read_from_any_container():
    masses = [1.0, 1.5, 1.85]
    row = pd.DataFrame([["sample", *masses]], columns=["name", "m1", "m2", "m3"]).iloc[0][["m1", "m2", "m3"]]
    forms = [row, np.array(masses)[:, None], np.float32(masses), list(map(Decimal, map(str, masses)))]
    assert {isinglct.fit_masses(form, 0.01).eta for form in forms} == {isinglct.fit_masses(masses, 0.01).eta}
    for eta in (np.float32(0.1), np.float32([0.1]), [np.float32(0.1)], pd.Series([0.1], dtype=object)):
        assert [point.eta for point in checked_continuum_points(eta, None, None)] == [0.1]
        assert isinglct.spectrum(eta).eta[0] == 0.1


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: isinglct.from_chain(g=0, h=0.1), "at 0 the chain is classical"),
        (lambda: isinglct.from_chain(g=np.nan, h=0.1), "g must be a finite number"),
        (lambda: isinglct.spectrum(m=-1, h=0), "h is 0, .* give a field"),
        (lambda: isinglct.spectrum(m=np.nan, h=1), "m and h must be finite"),
        (lambda: isinglct.fit_masses(np.linspace(1, 1.9, 21)), "21 masses: give only the lowest 20"),
    ],
)
def test_an_error_names_its_true_cause(call, message):
    with pytest.raises(isinglct.IsingError, match=message):
        call()


def test_rows_have_true_labels(paper_size):
    rows = isinglct.spectrum([-5.6e-17, 0, 5.6e-17, 3]).query("level == 1")
    assert rows.phase.tolist() == ["T<Tc", "T=Tc", "T>Tc", "T>Tc"]
    assert rows.delta_max.tolist() == [60, 60, 60, 0]
    limit = paper_size.converged(5.6e-17)
    assert (limit.phase, limit.masses[0]) == ("T>Tc", pytest.approx(rows.mass.iloc[1], rel=1e-8))


def lightest(eta):
    return isinglct.spectrum(eta, delta_max=28).mass[0]


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_child_that_is_forked_while_a_thread_computes_returns(monkeypatch):
    inside, build = threading.Event(), spectrum_api.built.__wrapped__
    monkeypatch.setattr(
        spectrum_api, "built", spectrum_api.lru_cache(lambda size: inside.set() or build(size))
    )
    with ThreadPoolExecutor() as threads:
        theirs = threads.submit(lightest, -1)
        inside.wait()
        with multiprocessing.get_context("fork").Pool(1) as pool:
            assert pool.apply_async(lightest, [-1]).get(120) == theirs.result()
