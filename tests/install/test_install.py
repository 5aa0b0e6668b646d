import shutil
import sys
import tomllib

import pytest

from project import MATRIX_RULES, ROOT, SMALL_CONFIG, call, rules_run

pytestmark = pytest.mark.install


@pytest.fixture
def work(tmp_path):
    (folder := tmp_path / "empty folder").mkdir()
    return folder


@pytest.mark.xdist_group("lower bounds")
def test_the_lower_bounds_do_the_whole_job(install, work):
    dependencies = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    tools = install(*(name.replace(">=", "==") for name in dependencies))
    (work / "config.yaml").write_text(SMALL_CONFIG)
    assert "checks passed" in call(tools / "isinglct", "run", "--cores", "2", cwd=work)


@pytest.mark.xdist_group("locked")
def test_a_wheel_does_the_whole_job_and_a_reinstall_from_git_solves_nothing(source, tools, work):
    call(tools / "isinglct", "init", cwd=work)
    (work / "small.yaml").write_text(SMALL_CONFIG)
    run = (tools / "isinglct", "run", "--cores", "8", "--configfile", "small.yaml")
    output = call(*run, cwd=work)
    assert "checks passed" in output
    assert "profiles/default" in output
    in_the_manual = {path.stem for path in ROOT.glob("docs/figures/*.png")} - {"stages"}
    assert {path.stem for path in work.glob("results/figures/*.pdf")} == in_the_manual

    git = ("git", "-c", "user.name=test", "-c", "user.email=test@example.invalid")
    for arguments in (("init",), ("add", "."), ("commit", "--message", "Snapshot")):
        call(*git, *arguments, cwd=source)
    call(tools / "pip", "install", "--force-reinstall", "--no-deps", f"git+{source.as_uri()}", cwd=work)
    points = {path: path.stat().st_mtime_ns for path in work.glob("results/store/**/points/*.npz")}
    assert not rules_run(call(*run, cwd=work)) & MATRIX_RULES
    assert {path: path.stat().st_mtime_ns for path in work.glob("results/store/**/points/*.npz")} == points


@pytest.mark.xdist_group("lower bounds")
def test_a_space_in_the_path_and_a_move_of_the_clone_do_no_harm(source, tmp_path):
    clone = shutil.copytree(source, tmp_path / "My Papers/isinglct", symlinks=True)
    call("make", "quick", f"PYTHON={sys.executable}", cwd=clone)
    assert len(list(clone.glob("results/figures/fig*.pdf"))) == 10
    moved = clone.rename(clone.with_name("moved again"))
    assert "Nothing to be done" in call("make", "quick", f"PYTHON={sys.executable}", cwd=moved)
    assert "pip install" not in call("make", "--dry-run", "quick", cwd=moved)
    # Snakemake starts another Snakemake for such a rule, as it does on a cluster.
    with (moved / "Snakefile").open("a") as file:
        file.write('\nrule mine:\n    output: "mine"\n    run: Path(output[0]).touch()\n')
    call(moved / ".venv/bin/snakemake", "mine", "--cores", "1", cwd=moved)
    assert (moved / "mine").exists()
