import shutil
import subprocess
import sys
import tomllib

import pytest

from project import MATRIX_RULES, ROOT, SMALL_CONFIG, rules_run

pytestmark = pytest.mark.install


def call(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """A copy of the project, with the wheel that `python -m build` makes from its sdist."""
    source = tmp_path_factory.mktemp("build") / "source"
    shutil.copytree(
        ROOT, source, symlinks=True, ignore=shutil.ignore_patterns(".*", "results", "__pycache__", "dist")
    )
    call(sys.executable, "-m", "build", "--outdir", source.parent, cwd=source)
    return source


def install(source, folder, *requirements):
    call(sys.executable, "-m", "venv", "env", cwd=folder)
    call(folder / "env/bin/pip", "install", *requirements, *source.parent.glob("*.whl"), cwd=folder)
    (work := folder / "empty folder").mkdir()
    return folder / "env/bin", work


def test_the_lower_bounds_do_the_whole_job(source, tmp_path):
    dependencies = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    tools, work = install(source, tmp_path, *(name.replace(">=", "==") for name in dependencies))
    (work / "config.yaml").write_text(SMALL_CONFIG)
    assert "checks passed" in call(tools / "isinglct", "run", "--cores", "2", cwd=work)


def test_a_wheel_does_the_whole_job_and_a_reinstall_from_git_solves_nothing(source, tmp_path):
    tools, work = install(source, tmp_path, "--constraint", ROOT / "requirements.lock")
    call(tools / "isinglct", "init", cwd=work)
    (work / "small.yaml").write_text(SMALL_CONFIG)
    run = (tools / "isinglct", "run", "--cores", "8", "--configfile", "small.yaml")
    output = call(*run, cwd=work)
    assert "checks passed" in output
    assert "profiles/default" in output
    assert len(list(work.glob("results/figures/*.pdf"))) == 17

    git = ("git", "-c", "user.name=test", "-c", "user.email=test@example.invalid")
    for arguments in (("init",), ("add", "."), ("commit", "--message", "Snapshot")):
        call(*git, *arguments, cwd=source)
    call(tools / "pip", "install", "--force-reinstall", "--no-deps", f"git+{source.as_uri()}", cwd=tmp_path)
    points = {path: path.stat().st_mtime_ns for path in work.glob("results/store/**/points/*.npz")}
    assert not rules_run(call(*run, cwd=work)) & MATRIX_RULES
    assert {path: path.stat().st_mtime_ns for path in work.glob("results/store/**/points/*.npz")} == points
