import errno
import io
import os
import shutil
import tracemalloc
from itertools import chain, repeat
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from isinglct.errors import LaterFormatError, StoreError
from isinglct.lightcone.matrices import mass_blocks
from isinglct.lightcone.sigma import sigma_matrix
from isinglct.pipeline import store
from isinglct.pipeline.atomic import atomic_file
from isinglct.pipeline.loading import dense_arrays, load_matrices
from isinglct.pipeline.store import read_points
from isinglct.pipeline.stored_basis import load_basis
from isinglct.pipeline.stored_mass import mass_arrays

ARRAYS = {
    "matrix": np.arange(12.0).reshape(3, 4).T,
    "word": "matched",
    "number": 3,
    "nothing": np.zeros((2, 0)),
}


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    path = tmp_path_factory.mktemp("store") / "file.npz"
    store.write(path, ARRAYS, {"made": "here"})
    return path


def test_round_trip_also_by_plain_numpy(written):
    assert store.read_header(written)["provenance"] == {"made": "here"}
    with np.load(written, allow_pickle=False) as plain:
        for name, values in ARRAYS.items():
            assert_array_equal(store.read(written)[name], values)
            assert_array_equal(plain[name], values)


def test_a_matrix_is_read_and_checked_only_as_far_as_it_is_needed(tmp_path):
    path, matrix = tmp_path / "large.npz", np.random.default_rng(1).random((2100, 2100))
    store.write(path, {"matrix": matrix}, {})
    stored = store.StoredMatrix(path, "matrix")
    for size in (1, 998, 999, 2099, 2100):
        assert_array_equal(stored.leading(size), matrix[:size, :size])
    with path.open("r+b") as file:
        file.seek(store.read_header(path)["arrays"]["matrix"]["offset"] + matrix.nbytes - 8)
        file.write(bytes(8))
    assert_array_equal(stored.leading(1900), matrix[:1900, :1900])
    with pytest.raises(StoreError, match="damaged"):
        stored.leading(2099)
    with pytest.raises(StoreError, match="damaged"):
        store.read(path)


@pytest.mark.parametrize("version", [1, 2])
def test_a_job_holds_only_its_own_slice_of_either_format(largest, tmp_path, monkeypatch, version):
    monkeypatch.setattr(store, "_PIECE_BYTES", 2**16)
    whole, part, paths = (
        largest.truncate(44),
        largest.truncate(30),
        [tmp_path / "sigma.npz", tmp_path / "mass.npz"],
    )
    store.write(paths[0], {"sigma": whole.sigma}, {})
    dense = {"mass_finite": whole.mass_finite, "mass_log": whole.mass_log}
    store.write(paths[1], mass_arrays(*mass_blocks(whole)) if version == 2 else dense, {}, version)
    tracemalloc.start()
    loaded = load_matrices(paths, 30)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2.5 * part.sigma.nbytes + 8 * store._PIECE_BYTES < whole.sigma.nbytes / 5
    assert_array_equal(loaded.mass_squared(-2, 1.5, 5), part.mass_squared(-2, 1.5, 5))
    assert_array_equal(loaded.first_rows(), part.first_rows())
    assert_array_equal(dict(dense_arrays(paths[1], "mass", 30))["mass_log"], part.mass_log)


@given(st.floats(0, 0.99), st.booleans())
def test_damage_anywhere_is_refused_or_harmless(written, place, truncate):
    original = written.read_bytes()
    cut = int(place * len(original))
    written.write_bytes(
        original[:cut] if truncate else original[:cut] + bytes([original[cut] ^ 1]) + original[cut + 1 :]
    )
    try:
        found = store.read(written)
    except StoreError as error:
        assert written.name in str(error)
    else:
        assert not truncate
        assert all(np.array_equal(found[name], values) for name, values in ARRAYS.items())
    finally:
        written.write_bytes(original)


def test_foreign_files_are_refused(written, tmp_path):
    with pytest.raises(StoreError, match="copy of another"):
        store.read(Path(shutil.copy(written, tmp_path / "other.npz")))
    np.savez(tmp_path / "plain.npz", matrix=np.eye(2))
    with pytest.raises(StoreError, match="not written by isinglct"):
        store.read(tmp_path / "plain.npz")
    store.write(tmp_path / "later.npz", {}, {}, store.LATEST_FORMAT + 1)
    with pytest.raises(LaterFormatError, match="upgrade"):
        store.read(tmp_path / "later.npz")


def test_an_interrupted_write_leaves_the_old_file(tmp_path):
    (path := tmp_path / "table.csv").write_text("old")
    with pytest.raises(KeyboardInterrupt), atomic_file(path) as file:
        file.write(b"new")
        raise KeyboardInterrupt
    assert [(found.name, found.read_text()) for found in tmp_path.iterdir()] == [("table.csv", "old")]


def test_files_of_format_1_still_open(paper_size):
    """The workflow wrote these at delta_max 10. They must never be regenerated."""

    def files(stage):
        return sorted((Path(__file__).parents[1] / "data/format1").glob(f"{stage}/*.npz"))

    stored, vev = load_matrices(files("sigma") + files("mass"), 10), read_points(files("xi"))[-2]["sigma_vev"]
    state = paper_size.truncate(10).solve(-2, sigma_vev=vev)
    assert_allclose(sigma_matrix(load_basis(files("basis"), 10)), stored.sigma, atol=1e-11)
    xi = read_points(files("xi"))[-2]["xi"].item()
    assert_allclose(
        np.linalg.eigvalsh(stored.mass_squared(-2, state.sigma_vev, xi)), state.masses**2, rtol=1e-8
    )
    assert_allclose(read_points(files("eigenstates"))[-2]["masses"], state.masses, rtol=1e-8)
    assert_allclose(store.read(files("points/*")[0])["masses"], state.masses, rtol=1e-8)


@pytest.mark.parametrize("code", [errno.EIO, errno.ESTALE])
def test_a_read_that_fails_is_tried_again_and_never_taken_for_damage(written, monkeypatch, code):
    class Flaky(io.FileIO):
        def read(self, size=-1):
            if next(outcomes):
                raise OSError(code, os.strerror(code))
            return super().read(size)

    monkeypatch.setattr(store, "_WatchedFile", type("Watched", (store._WatchedFile, Flaky), {}))
    monkeypatch.setattr(store, "_PAUSES_IN_SECONDS", (0, 0))
    for good_reads in range(6):
        outcomes = chain([False] * good_reads, [True], repeat(False))
        assert store.damage(written) == ""
    outcomes = repeat(True)
    with pytest.raises(OSError, match=f"{os.strerror(code)}.*file.npz"):
        store.damage(written)
