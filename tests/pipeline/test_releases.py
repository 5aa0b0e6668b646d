"""What earlier releases stored. The folders in tests/data were written by those releases, and never again."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import isinglct
from isinglct.lightcone.basis import Basis
from isinglct.pipeline import store
from isinglct.pipeline.loading import dense_arrays
from isinglct.pipeline.stored_basis import basis_arrays
from isinglct.pipeline.stored_matrices import RELEASED
from project import ROOT

FOLDERS = sorted((ROOT / "tests/data").glob("release-*"))
CHANGED = """The numbers of this stage are no longer those of a release. If that is meant, take the stage,
and those after it, out of that release's entry in RELEASED."""


def release_of(folder):
    return folder.name.split("-")[1]


def test_every_release_has_a_folder_and_every_folder_a_release():
    assert set(map(release_of, FOLDERS)) == set(RELEASED)


@pytest.mark.parametrize("stage", ["basis", "sigma", "mass", "stress"])
@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_stored_arrays_equal_fresh_ones_element_by_element(paper_size, folder, stage):
    pattern = RELEASED[release_of(folder)][stage]
    (size,) = (size for size in (10, 20) if (folder / "store" / pattern.format(delta_max=size)).exists())
    path = folder / "store" / pattern.format(delta_max=size)
    stored = store.read(path) if stage == "basis" else dict(dense_arrays(path, stage, size))
    names = {"mass": ("mass_finite", "mass_log")}.get(stage, [stage])
    fresh = (
        basis_arrays(Basis.build(size))
        if stage == "basis"
        else {name: getattr(paper_size.truncate(size), name) for name in names}
    )
    assert stored.keys() == fresh.keys()
    # Matrices of different releases are used together, so even the choice of basis must be the same.
    for name, values in fresh.items():
        assert_allclose(stored[name], values, rtol=0, atol=1e-13 * abs(values).max(), err_msg=CHANGED)


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_every_stored_file_opens_whole(folder):
    paths = list(folder.rglob("*.npz"))
    assert len(paths) >= 4
    for path in paths:
        with np.load(path) as plain:
            assert set(store.read(path)) == set(plain) - {"isinglct.json"}


@pytest.mark.parametrize("release", ["0.2", "0.3", "0.4"])
def test_the_states_of_a_release_can_be_measured(paper_size, release):
    stored = ROOT / f"tests/data/release-{release}/store"
    (state,) = isinglct.stored_states(
        stored.glob("eigenstates/**/eta*to*.npz"), stored.glob("stress/*/*.npz")
    )
    fresh = paper_size.truncate(20).solve(-2, sigma_vev=state.sigma_vev)
    assert_allclose(state.masses, fresh.masses, rtol=1e-9)
    assert state.form_factor(1, 2, -1) == pytest.approx(fresh.form_factor(1, 2, -1), rel=1e-7)
