import ast

import pytest

from isinglct.pipeline.fingerprint import PACKAGE, imported_files
from project import ROOT

# A folder imports only from those before it. CONTRIBUTING.md lists them in this order.
ORDER = [
    "numerics",
    "references",
    "exact",
    "equal_time",
    "vacuum",
    "lightcone",
    "observables",
    "extrapolation",
    "whole_line",
    "continuum",
    "particles",
    "volume",
    "fitting",
    "minimal_models",
    "pipeline",
    "api",
    "studies",
    "checks",
    "cli",
]
LOOSE = ["arrays", "errors", "limits", "progress", "display", "threads"]


def packages_used(paths):
    return {module.parent.name for path in paths for module in imported_files(path)}


def imported_names(path):
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def test_imports_go_one_way():
    rank = {name: index for index, name in enumerate(LOOSE + ORDER)}
    for path in set(PACKAGE.rglob("*.py")) - set(PACKAGE.glob("__*.py")):
        own = rank[path.relative_to(PACKAGE).with_suffix("").parts[0]]
        for name in imported_names(path):
            if name.startswith("isinglct."):
                assert rank[name.split(".")[1]] <= own, (path, name)


def test_the_folders_are_the_map_in_the_package_the_tests_and_the_guide():
    folders = {path.parent.name for path in PACKAGE.glob("*/__init__.py")}
    assert (folders, {path.stem for path in PACKAGE.glob("[a-z]*.py")}) == (set(ORDER), set(LOOSE))
    tested = {path.parent.name for path in ROOT.glob("tests/*/test_*.py")}
    assert tested == {*ORDER, "workflow", "install", "cluster", "manual"}
    guide = (ROOT / "CONTRIBUTING.md").read_text(encoding="utf-8")
    assert sorted(ORDER, key=lambda name: guide.index(f"`{name}/`")) == ORDER


def test_the_scripts_of_stages_and_tables_do_no_numerics():
    for path in {*ROOT.glob("scripts/*.py"), *ROOT.glob("scripts/tables/*.py")} - {
        ROOT / "scripts/timing.py",
        ROOT / "scripts/manual.py",
    }:
        assert not any(name.startswith(("numpy", "scipy")) for name in imported_names(path)), path


@pytest.mark.parametrize("package", ["references", "exact", "equal_time"])
def test_independent_methods_import_nothing_of_the_lightcone_core(package):
    used = packages_used((PACKAGE / package).glob("*.py"))
    assert package in used
    assert not used & {"lightcone", "observables"}


def test_figures_compute_no_physics():
    """The loose modules, which hold types and errors, count as the package isinglct."""
    assert packages_used((ROOT / "scripts/figures").glob("*.py")) == {"figures", "pipeline", "isinglct"}


def test_the_lightcone_core_imports_no_observable():
    modules = {module for path in (PACKAGE / "lightcone").glob("*.py") for module in imported_files(path)}
    assert not {module.parent.name for module in modules} & {"observables", "checks", "equal_time", "exact"}
