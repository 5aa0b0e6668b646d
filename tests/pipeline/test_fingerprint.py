import ast

import pytest

from isinglct.pipeline import fingerprint
from isinglct.pipeline.fingerprint import PACKAGE, PLUMBING, code_fingerprint, imported_files
from project import ROOT


def script(folder, text):
    (path := folder / f"script{len(list(folder.iterdir()))}.py").write_text(text, encoding="utf-8")
    return path


@pytest.mark.parametrize(
    "statement",
    [
        "import isinglct",
        "import isinglct as ising",
        "import isinglct.errors",
        "from isinglct import sigma_vev",
        "from isinglct.vacuum import magnetization",
        "from isinglct import *",
        "from isinglct.vacuum.magnetization import sigma_vev",
        "def late():\n    from isinglct.api.hamiltonian import Hamiltonian",
        "import importlib\nimportlib.import_module('isinglct' + '.vacuum')",
        "import helper",
        "from helpers.inner import name",
    ],
)
def test_any_form_of_import_is_followed(tmp_path, statement):
    (tmp_path / "helper.py").write_text("import isinglct")
    (tmp_path / "helpers").mkdir()
    (tmp_path / "helpers/inner.py").write_text("from .other import name")
    (tmp_path / "helpers/other.py").write_text("from isinglct import sigma_vev as name")
    assert PACKAGE / "vacuum/magnetization.py" in imported_files(script(tmp_path, statement))


def test_only_what_the_code_does_counts(tmp_path):
    plain = code_fingerprint(script(tmp_path, "def f(x):\n    return f'{x:>{x}}', 1"))
    assert plain == code_fingerprint(
        script(tmp_path, '"""A"""\ndef f( x ):\n  """B"""\n  return f"{x:>{x}}", 1 # C')
    )
    assert plain != code_fingerprint(script(tmp_path, "def f(x):\n    return f'{x:>{x}}', 1.0"))


def test_what_computes_takes_nothing_from_undigested_modules_that_could_change_a_result():
    harmless = {"assembly_threads", "progress", "sigma_flops", "ROWS_AT_ONCE", "library_megabytes", "scalar"}
    harmless |= {"at_least", "real_array", "store", "read_points", "atomic_file", "REGULATORS"}
    harmless |= {
        "cached_property",
        "ONE_AT_A_TIME",
        "eta_array",
        "OPERATORS",
        "SHAPES",
        "StoredMatrix",
        "read_header",
        "KEPT_BYTES",
        "is_real",
        "is_whole",
    }
    for path in set(PACKAGE.rglob("*.py")) - PLUMBING:
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("isinglct."):
                source = PACKAGE.joinpath(*node.module.split(".")[1:]).with_suffix(".py")
                if source in PLUMBING and source.stem not in ("arrays", "display", "errors"):
                    names = {alias.name for alias in node.names if not alias.name.startswith("check")}
                    limits = {name for name in names if name.endswith(("DELTA_MAX", "_ETA", "_RANGES"))}
                    assert names - limits <= harmless, path


@pytest.mark.parametrize(
    ("stage", "module", "counts"),
    [
        ("sigma", "pipeline/stored_basis", True),
        ("ladder", "pipeline/stored_subspaces", True),
        ("ladder", "vacuum/phase_name", True),
        ("sigma", "lightcone/workload", False),
    ],
)
def test_what_computes_is_digested_and_nothing_else(stage, module, counts):
    assert (PACKAGE / f"{module}.py" in imported_files(ROOT / f"scripts/{stage}.py") - PLUMBING) == counts


def test_the_scripts_inside_an_installed_package_are_no_part_of_the_library(tmp_path, monkeypatch):
    for name in ("vacuum/line.py", "_workflow/scripts/xi.py"):
        (tmp_path / name).parent.mkdir(parents=True)
        (tmp_path / name).touch()
    monkeypatch.setattr(fingerprint, "PACKAGE", tmp_path)
    assert fingerprint._library_files.__wrapped__() == {tmp_path / "vacuum/line.py"}
