import shutil
import subprocess
import sys

import pytest

from project import ROOT, SMALL_CONFIG

pytestmark = pytest.mark.install


def call(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


def test_a_wheel_does_the_whole_job_and_a_reinstall_from_git_recomputes_nothing(tmp_path):
    source, work, tools = tmp_path / "source", tmp_path / "empty folder", tmp_path / "env/bin"
    shutil.copytree(
        ROOT, source, symlinks=True, ignore=shutil.ignore_patterns(".*", "results", "__pycache__")
    )
    work.mkdir()
    call(sys.executable, "-m", "venv", "env", cwd=tmp_path)
    call(tools / "pip", "wheel", "--no-deps", source, cwd=tmp_path)
    call(
        tools / "pip",
        "install",
        "--constraint",
        ROOT / "requirements.lock",
        *tmp_path.glob("*.whl"),
        cwd=tmp_path,
    )

    call(tools / "isinglct", "init", cwd=work)
    (work / "small.yaml").write_text(SMALL_CONFIG)
    run = (tools / "isinglct", "run", "--cores", "8", "--configfile", "small.yaml")
    output = call(*run, cwd=work)
    assert "checks passed" in output
    assert "profiles/default" in output
    assert len(list(work.glob("results/figures/*.pdf"))) == 12

    git = ("git", "-c", "user.name=test", "-c", "user.email=test@example.invalid")
    for arguments in (("init",), ("add", "."), ("commit", "--message", "Snapshot")):
        call(*git, *arguments, cwd=source)
    call(tools / "pip", "install", "--force-reinstall", "--no-deps", f"git+{source.as_uri()}", cwd=tmp_path)
    assert "Nothing to be done" in call(*run, cwd=work)
