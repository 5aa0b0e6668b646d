"""The examples in the README, the manual and the docstrings."""

import doctest
import importlib
import inspect
import re
import runpy

import matplotlib as mpl
import pytest
import yaml
from matplotlib.image import imread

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
        ("docs/minimal-models.md", "3.973480"),
    ],
)
@pytest.mark.usefixtures("sliced_build")
def test_the_examples_of_a_page_run(tmp_path, monkeypatch, capsys, page, printed):
    monkeypatch.chdir(tmp_path)
    mpl.use("agg")
    exec("\n".join(code_blocks(page)), {})
    assert printed in capsys.readouterr().out


@pytest.mark.slow
@pytest.mark.parametrize("page", MANUAL["EXAMPLES"], ids=lambda page: page.stem)
def test_a_worked_example_prints_what_it_says_and_draws_its_plot(tmp_path, page):
    printed = MANUAL["run_example"](page, tmp_path)
    for expected in re.findall(r"^print.*  # (.*)", page.read_text(encoding="utf-8"), re.MULTILINE):
        assert expected in printed
    assert imread(tmp_path / f"{page.stem}.png").std() > 0.05


@pytest.mark.parametrize("page", sorted(ROOT.glob("docs/*.md")), ids=lambda page: page.stem)
def test_the_generated_tables_are_not_stale(page):
    text = page.read_text(encoding="utf-8")
    assert MANUAL["renewed"](text) == text, "run python scripts/manual.py"


def test_the_examples_in_docstrings_give_what_they_show():
    sources = [path for path in (ROOT / "src").rglob("*.py") if ">>>" in path.read_text(encoding="utf-8")]
    names = [".".join(path.relative_to(ROOT / "src").with_suffix("").parts) for path in sorted(sources)]
    modules = [importlib.import_module(name.removesuffix(".__init__")) for name in names]
    tests = [test for module in modules for test in doctest.DocTestFinder().find(module)]
    shared, runner = {"isinglct": isinglct}, doctest.DocTestRunner()
    # A method's example goes on from that of its class, or of `build`.
    for test in sorted(tests, key=lambda test: not test.name.endswith((".State", ".build"))):
        test.globs = shared
        runner.run(test, clear_globs=False)
    assert (runner.failures, runner.tries > 20) == (0, True)


def test_every_public_function_has_an_example():
    public = [getattr(isinglct, name) for name in isinglct.__all__]
    classes = (isinglct.Chain, isinglct.MassFit, isinglct.Hamiltonian, isinglct.MinimalModel, isinglct.State)
    public += [value for kind in classes for name, value in inspect.getmembers(kind) if name[0] != "_"]
    missing = {
        value.__name__ for value in public if inspect.isroutine(value) and ">>>" not in (value.__doc__ or "")
    }
    # These two are not in the manual.
    assert missing == {"first_rows", "mass_squared"}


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
