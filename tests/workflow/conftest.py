import pytest

from project import SMALL_CONFIG, Project, on_a_mock_cluster


@pytest.fixture(scope="session")
def finished(tmp_path_factory):
    """One small run of every rule, through `cluster-generic`. Its checks have their fixed sizes."""
    project = Project(tmp_path_factory.mktemp("full") / "my project")
    project.configure(SMALL_CONFIG)
    project.output = project.run(*on_a_mock_cluster(project.folder))
    project.checks = project.table("checks")
    return project


@pytest.fixture
def resumed(finished, tmp_path):
    """A copy of that run, for a test that goes on from it."""
    return finished.copy(tmp_path / "my copy")
