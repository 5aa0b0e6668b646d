"""The examples in the README, the manual and the docstrings."""

import doctest
import importlib
import inspect
import pydoc
import re
import runpy
import shutil
from decimal import Decimal

import matplotlib as mpl
import pandas as pd
import pytest
import yaml
from matplotlib.image import imread
from numpy.typing import ArrayLike

import isinglct
from isinglct.studies.integrable_point import table1
from project import ROOT, code_blocks

MANUAL = runpy.run_path(str(ROOT / "scripts/manual.py"))
pytestmark = [
    pytest.mark.filterwarnings("error::isinglct.AccuracyWarning"),
    pytest.mark.usefixtures("prebuilt"),
]


@pytest.fixture
def sliced_build(largest, monkeypatch):
    """The examples take slices of one set of matrices, which saves half a minute."""
    monkeypatch.setattr(isinglct.Hamiltonian, "build", classmethod(lambda _, size: largest.truncate(size)))


@pytest.mark.parametrize(
    ("page", "printed"),
    [
        ("README.md", "7.513207"),
        ("docs/library.md", "7.5132"),
    ],
)
@pytest.mark.usefixtures("sliced_build")
def test_the_examples_of_a_page_run(tmp_path, monkeypatch, capsys, page, printed):
    monkeypatch.chdir(tmp_path)
    mpl.use("agg")
    exec("\n".join(code_blocks(page)), {})
    assert printed in capsys.readouterr().out


def agree(shown, printed):
    """Whether two texts are the same, but for one unit in the last digit of a decimal number or its bar."""
    decimal = re.compile(r"(-?\d+\.\d+(?:e[-+]\d+)?|\de[-+]\d+|(?<=\d\()\d+(?=\)))")
    if decimal.sub(" # ", shown).split() != decimal.sub(" # ", printed).split():
        return False
    pairs = zip(map(Decimal, decimal.findall(shown)), map(Decimal, decimal.findall(printed)), strict=True)
    return all(abs(old - new) <= Decimal(10) ** old.as_tuple().exponent for old, new in pairs)


def test_only_rounding_may_part_an_output_from_the_one_shown():
    assert agree("m = 1.619 ± 2e-04 ok", "m =  1.620 ± 3e-04 ok")
    assert agree("0.26(52)", "0.26(51)")
    assert not agree("0.26(52)", "0.26(50)")
    for other in ("m = 1.621 ± 2e-04 ok", "m = 1.619 ± 2e-03 ok", "m = 1.619 ± 2e-04 poor", "m = 1.619"):
        assert not agree("m = 1.619 ± 2e-04 ok", other)


def example_pages():
    """The pages with examples. Those that take more than a few seconds are marked slow."""
    quick = {"index", "primer", "minimal-models", "chain", "fit", "curve"}
    for page in MANUAL["EXAMPLES"]:
        yield pytest.param(page, id=page.stem, marks=() if page.stem in quick else pytest.mark.slow)


@pytest.mark.parametrize("page", list(example_pages()))
@pytest.mark.usefixtures("sliced_build")
def test_an_example_prints_and_draws_what_its_page_shows(tmp_path, page):
    shown = page.read_text(encoding="utf-8")
    printed = MANUAL["with_outputs"](page, tmp_path)
    if not agree(shown, printed):
        assert printed == shown, f"run python scripts/manual.py --examples {page.stem}"
    pictures = {path.name for path in tmp_path.glob("*.png")}
    assert pictures == set(re.findall(r"\]\((?:examples/)?(\w+\.png)\)", shown))
    for name in pictures:
        assert imread(tmp_path / name).std() > 0.05


def test_the_simulated_scan_is_what_its_script_makes(tmp_path):
    runpy.run_path(str(shutil.copy(ROOT / "docs/examples/simulate_scan.py", tmp_path)))
    kept = pd.read_csv(ROOT / "docs/examples/simulated_scan.csv", comment="#")
    made = pd.read_csv(tmp_path / "simulated_scan.csv", comment="#")
    pd.testing.assert_frame_equal(made[["omega", "fwhm"]], kept[["omega", "fwhm"]])
    # A new table of S, or another NumPy, may draw other noise. Two draws differ by √2 times that of one.
    pulls = (made.counts - kept.counts) / (made.counts + kept.counts) ** 0.5
    assert pulls.abs().max() < 5


@pytest.mark.parametrize("page", sorted(ROOT.glob("docs/*.md")), ids=lambda page: page.stem)
def test_the_generated_tables_are_not_stale(page):
    text = page.read_text(encoding="utf-8")
    assert MANUAL["renewed"](text) == text, "run python scripts/manual.py"


def test_the_examples_in_docstrings_give_what_they_show():
    sources = [path for path in (ROOT / "src").rglob("*.py") if ">>>" in path.read_text(encoding="utf-8")]
    names = [".".join(path.relative_to(ROOT / "src").with_suffix("").parts) for path in sorted(sources)]
    modules = [importlib.import_module(name.removesuffix(".__init__")) for name in names]
    tests = [test for module in modules for test in doctest.DocTestFinder().find(module)]
    shared = {"isinglct": isinglct}
    runner = doctest.DocTestRunner()
    # A method's example goes on from that of its class, or of `build`.
    for test in sorted(tests, key=lambda test: not test.name.endswith((".State", ".build"))):
        of_module = test.globs
        test.globs = of_module | shared
        runner.run(test, clear_globs=False)
        shared |= {name: value for name, value in test.globs.items() if name not in of_module}
    assert (runner.failures, runner.tries > 20) == (0, True)


def test_every_public_function_has_an_example():
    public = [getattr(isinglct, name) for name in isinglct.__all__]
    classes = (isinglct.Chain, isinglct.MassFit, isinglct.Hamiltonian, isinglct.MinimalModel, isinglct.State)
    public += [value for kind in classes for name, value in inspect.getmembers(kind) if name[0] != "_"]
    functions = [value for value in public if inspect.isfunction(value) or inspect.ismethod(value)]
    missing = {function.__name__ for function in functions if ">>>" not in (function.__doc__ or "")}
    # These two are not in the manual.
    assert missing <= {"first_rows", "mass_squared"}


@pytest.mark.parametrize("name", isinglct.__all__)
def test_help_does_not_expand_the_type_of_an_array_argument(name):
    expanded = inspect.formatannotation(getattr(ArrayLike, "__value__", ArrayLike))
    assert "_SupportsArray" in expanded
    assert "_SupportsArray" not in pydoc.render_doc(getattr(isinglct, name), renderer=pydoc.plaintext)


def test_the_links_of_the_manual_lead_somewhere():
    def anchors(path):
        headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
        return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}

    for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")]:
        for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
            target = page.parent / name if name else page
            assert target.exists(), (page, name)
            assert not anchor or anchor in anchors(target), (page, anchor)


def test_the_two_forms_of_the_citation_agree():
    paper = yaml.safe_load((ROOT / "CITATION.cff").read_text(encoding="utf-8"))["preferred-citation"]
    (bibtex,) = code_blocks("README.md", "bibtex")
    assert all(f"{{{paper[key]}}}" in bibtex for key in ("volume", "start", "year"))


def test_the_readmes_table_is_what_we_compute(paper_size):
    state, readme = paper_size.solve(0), (ROOT / "README.md").read_text(encoding="utf-8")
    entries = list(table1(state.masses[:3], state.c[:3]))
    for row in ("lightcone", "exact"):
        assert f"| {row} | " + " | ".join(f"{getattr(entry, row):.6f}" for entry in entries) in readme
