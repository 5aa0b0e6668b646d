import shutil
import sys

import pytest

from project import ROOT, call


@pytest.fixture(scope="session")
def source(tmp_path_factory):
    """A copy of the project, with the wheel that `python -m build` makes from its sdist."""
    source = tmp_path_factory.mktemp("build") / "source"
    shutil.copytree(
        ROOT, source, symlinks=True, ignore=shutil.ignore_patterns(".*", "results", "__pycache__", "dist")
    )
    call(sys.executable, "-m", "build", "--outdir", source.parent, cwd=source)
    return source


@pytest.fixture(scope="session")
def install(source, tmp_path_factory):
    """Installs the wheel into a new environment, and gives the folder of its programs."""

    def install(*requirements):
        folder = tmp_path_factory.mktemp("installed")
        call(sys.executable, "-m", "venv", "env", cwd=folder)
        call(folder / "env/bin/pip", "install", *requirements, *source.parent.glob("*.whl"), cwd=folder)
        return folder / "env/bin"

    return install


@pytest.fixture(scope="session")
def tools(install):
    return install("--constraint", ROOT / "requirements.lock")
