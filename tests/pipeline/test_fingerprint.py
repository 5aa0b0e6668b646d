import ast

import pytest

from isinglct import limits
from isinglct.pipeline import fingerprint, syntax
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
    harmless |= {
        "at_least",
        "real_array",
        "store",
        "read_points",
        "settings_of",
        "files_by_matrix",
        "matrix_megabytes",
        "basis_megabytes",
        "atomic_file",
    }
    harmless |= {
        "cached_property",
        "ONE_AT_A_TIME",
        "eta_array",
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
                    # The values of the constants in `limits` are digested.
                    digested = set(filter(str.isupper, names)) if source.stem == "limits" else set()
                    assert names - digested <= harmless, path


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


def test_annotations_and_the_imports_that_serve_them_do_not_count(tmp_path):
    bare = "class A:\n    x: int = 1\ndef f(x):\n    y = x\n    return y"
    annotated = (
        "from typing import TYPE_CHECKING, Any\nfrom isinglct.lightcone.basis import Basis\n"
        "if TYPE_CHECKING:\n    import isinglct\n"
        "class A:\n    x: Any = 1\ndef f(x: Basis) -> 'isinglct.State':\n    y: Any = x\n    return y"
    )
    assert code_fingerprint(script(tmp_path, annotated)) == code_fingerprint(script(tmp_path, bare))


@pytest.mark.parametrize("other", ["x = 1", "x: ClassVar[int] = 1"])
def test_what_makes_a_field_of_a_dataclass_counts(tmp_path, other):
    field = code_fingerprint(script(tmp_path, "class A:\n    x: int = 1"))
    assert field != code_fingerprint(script(tmp_path, f"class A:\n    {other}"))


def test_a_field_that_a_later_python_adds_to_the_syntax_does_not_count():
    tree = ast.parse("import math")
    before = syntax.outline(tree)
    statement = tree.body[0]
    statement._fields = ("names", "is_lazy", "still_later")
    statement.is_lazy, statement.still_later = 0, []
    assert syntax.outline(tree) == before


def test_the_order_of_the_operators_counts_where_amplitudes_are_stored_in_it(monkeypatch):
    before = code_fingerprint(ROOT / "scripts/absorber.py")
    monkeypatch.setattr(limits, "OPERATORS", limits.OPERATORS[::-1])
    assert code_fingerprint(ROOT / "scripts/absorber.py") != before
