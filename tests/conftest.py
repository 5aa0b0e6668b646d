import os
import shutil

# The tests run side by side, and BLAS threads on busy cores only slow each other down.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# The workflow starts hundreds of processes, which should not each compile the library.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

import pytest
from hypothesis import settings

import isinglct
from isinglct.api import spectrum as spectrum_api
from project import Project

settings.register_profile("seeded", derandomize=True, max_examples=25, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def largest():
    return isinglct.Hamiltonian.build(48)


@pytest.fixture(scope="session")
def paper_size(largest):
    """A slice, so that the subspaces which one test has prepared serve all."""
    return largest.truncate(36)


@pytest.fixture
def prebuilt(largest, monkeypatch):
    monkeypatch.setattr(spectrum_api, "built", largest.truncate)


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path / "a folder with spaces")


@pytest.fixture(scope="session")
def first_sweep(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("first") / "project")
    project.sweep("[0, -1, -2]")
    return project.folder


@pytest.fixture
def swept(project, first_sweep):
    """A project that has the results of eta = 0, -1 and -2 at delta_max 12."""
    for name in ("results", ".snakemake"):
        shutil.copytree(first_sweep / name, project.folder / name)
    return project


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Tests that share costly matrices, or one finished run, stay in one process. They start first."""
    for item in items:
        if "largest" in item.fixturenames and item.path.parent.name not in ("workflow", "install", "cluster"):
            item.add_marker(pytest.mark.xdist_group("library"))
        elif "finished" in item.fixturenames:
            item.add_marker(pytest.mark.xdist_group("full run"))
    items.sort(key=lambda item: item.get_closest_marker("xdist_group") is None)
