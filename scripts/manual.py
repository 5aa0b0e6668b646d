"""Renew what the manual takes from results.

`python scripts/manual.py` renews the tables between the `<!-- name -->` marks. With `--examples` it also runs
the examples, and renews what they print and draw. Names after it, such as `--examples fit`, pick some pages.
"""

import argparse
import contextlib
import io
import re
import shutil
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterable
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import isinglct
from isinglct.display import with_error
from isinglct.lightcone.counting import state_count
from isinglct.pipeline import costs
from isinglct.whole_line import table

DOCS = Path(__file__).parents[1] / "docs"
EXAMPLES = [
    DOCS / "index.md",
    DOCS / "primer.md",
    DOCS / "minimal-models.md",
    *sorted(DOCS.glob("examples/*.md")),
]
# A block of Python, and then the block of text that shows what it prints, if there is one.
_EXAMPLE = re.compile(r"(?P<block>```python\n(?P<code>.*?)```\n)(\n```text\n.*?```\n)?", re.DOTALL)


def markdown(head: str, rows: Iterable[Iterable[object]]) -> str:
    """Return a Markdown table. `head` has a semicolon between its columns."""
    lines = [head.split(";"), ["---"] * len(head.split(";")), *rows]
    return "".join(
        "| " + " | ".join(str(cell).replace("|", "\\|").replace("<", "&lt;") for cell in line) + " |\n"
        for line in lines
    )


def masses() -> str:
    """Return the table of the three lightest masses at a few η."""
    levels = isinglct.spectrum([-2, 0, 2, 12]).query("level <= 3")
    rows = (
        [f"{eta:g}", *map(with_error, group.mass, group.mass_error), "", ""][:4]
        for eta, group in levels.groupby("eta")
    )
    return markdown("η;m1;m2;m3", rows)


def thresholds() -> str:
    """Return the table of the η at which each level meets the threshold."""
    levels = enumerate(table.levels()[1:8], 2)
    return markdown(
        "level;η", ((number, with_error(level.threshold, level.threshold_error)) for number, level in levels)
    )


def coverage() -> str:
    """Return the table of how often each method's bars cover a better value."""
    rows = (
        (
            row.method,
            row.count,
            f"{row.within_one:.1%}",
            f"{row.within_two:.1%}",
            f"{row.middle:.2f}",
            f"{row.worst:.1f}",
        )
        for row in pd.read_csv(DOCS / "results/coverage.csv")
        .rename(columns={"values": "count", "median": "middle"})
        .itertuples()
    )
    return markdown("method;values;within one bar;within two;median;worst", rows)


def largest() -> str:
    """Return the table that compares the shipped levels with Δmax = 72, from benchmarks/speed.py."""
    fresh = pd.read_csv(DOCS / "results/converged_72.csv").query("method == 'lightcone'")
    both = fresh.merge(isinglct.spectrum(fresh.eta.unique()), on=["eta", "level"], suffixes=("", "_shipped"))
    rows = []
    for name in ("mass", "c", "sigma", "epsilon"):
        bars = np.hypot(both[f"{name}_error"], both[f"{name}_error_shipped"])
        pulls = abs(both[name] - both[f"{name}_shipped"]) / bars
        rows.append(
            (
                f"`{name}`",
                len(pulls),
                f"{np.mean(pulls <= 1):.0%}",
                f"{np.mean(pulls <= 2):.0%}",
                f"{pulls.max():.1f}",
            )
        )
    return markdown("column;values;within one bar;within two;worst", rows)


def checks() -> str:
    """Return the table of all checks."""
    results = pd.read_csv(DOCS / "results/checks.csv")
    sizes = (
        column.map("{:.2g}".format)
        for column in (abs(results.computed - results.expected), results.tolerance)
    )
    rows = zip(results.quantity, results.source, results.reference.str.replace("_", " "), *sizes, strict=True)
    return markdown("quantity;compared with;kind;difference;tolerance", rows)


def needs() -> str:
    """Return the table of what the jobs of a large Δmax ask for."""
    jobs: dict[str, Callable[[int], costs.Cost]] = {
        "the basis": costs.basis,
        "a shard of σ": lambda size: costs.sigma_shard(size, range(0)),
        "the sum of the shards": lambda size: costs.sigma_sum(size, costs.shard_count(size)),
        "the mass matrices": costs.mass,
        "the subspace of low states": costs.subspace,
        "ξ, for a block of η": lambda size: costs.prepared(size).plus(costs.xi(size)),
        "the ladder, for a block of η": lambda size: costs.prepared(size).plus(costs.ladder(size)),
    }
    sizes = (60, 72, 80)
    rows: list[Iterable[object]] = [
        ["states", *map(state_count, sizes)],
        ["shards of σ", *map(costs.shard_count, sizes)],
        ["core-hours for σ", *(f"{costs.sigma(size).seconds / 3600:.2g}" for size in sizes)],
        *(
            [f"GB for {name}", *(f"{cost(size).mem_mb(1) / 1000:.0f}" for size in sizes)]
            for name, cost in jobs.items()
        ),
    ]
    return markdown("Δmax;60;72;80", rows)


def defaults() -> str:
    """Return the default config as a block of code."""
    return (
        f"```yaml\n{(DOCS.parent / 'src/isinglct/pipeline/defaults.yaml').read_text(encoding='utf-8')}```\n"
    )


TABLES: dict[str, Callable[[], str]] = {
    each.__name__: each for each in (masses, thresholds, coverage, largest, checks, needs, defaults)
}


def renewed(text: str) -> str:
    """Return a page's text with each generated table made afresh."""
    marked = re.compile(r"<!-- (\w+) -->\n.*?<!-- end -->", re.DOTALL)
    return marked.sub(lambda found: f"<!-- {found[1]} -->\n\n{TABLES[found[1]]()}\n<!-- end -->", text)


def run_workflow(text: str) -> None:
    """Run each `isinglct run` of a page in the present folder, with the config that the page shows."""
    for command in re.findall(r"```sh\n(isinglct run .*)\n```", text):
        (config,) = re.findall(r"```yaml\n(.*?)```", text, re.DOTALL)
        Path("config.yaml").write_text(config, encoding="utf-8")
        subprocess.run([sys.executable, "-m", *command.split()], check=True)


def with_outputs(page: Path, folder: Path) -> str:
    """Return a page's text with what each block of Python prints now. The pictures land in the folder."""
    text = page.read_text(encoding="utf-8")
    names: dict[str, object] = {}

    def run(example: re.Match[str]) -> str:
        with contextlib.redirect_stdout(io.StringIO()) as output:
            exec(example["code"], names)
        printed = "".join(f"{line.rstrip()}\n" for line in output.getvalue().splitlines())
        if not printed:
            return example["block"]
        return f"{example['block']}\n```text\n{printed}```\n"

    for data in page.parent.glob("*.csv"):
        shutil.copy(data, folder)
    plt.switch_backend("agg")
    plt.close("all")
    with contextlib.chdir(folder), warnings.catch_warnings(action="error", category=isinglct.AccuracyWarning):
        run_workflow(text)
        return _EXAMPLE.sub(run, text)


def renew_example(page: Path) -> None:
    """Write what a page's code prints into the page, and what it draws beside the examples."""
    with tempfile.TemporaryDirectory() as scratch:
        page.write_text(with_outputs(page, Path(scratch)), encoding="utf-8")
        for picture in Path(scratch).glob("*.png"):
            shutil.copy(picture, DOCS / "examples")


def main() -> None:
    pages = {page.stem: page for page in EXAMPLES}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--examples", nargs="*", choices=pages)
    chosen = parser.parse_args().examples
    for path in DOCS.glob("*.md"):
        path.write_text(renewed(path.read_text(encoding="utf-8")), encoding="utf-8")
    if chosen is not None:
        for name in chosen or pages:
            renew_example(pages[name])


if __name__ == "__main__":
    main()
