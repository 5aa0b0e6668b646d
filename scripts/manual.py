"""Renew what the manual takes from results: the tables between its `<!-- name -->` marks, and its plots.

python scripts/manual.py [--plots]
"""

import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np
import pandas as pd

import isinglct
from isinglct.display import with_error
from isinglct.lightcone.counting import state_count
from isinglct.pipeline import costs
from isinglct.whole_line import table

DOCS = Path(__file__).parents[1] / "docs"
EXAMPLES = [DOCS / "primer.md", *sorted(DOCS.glob("examples/*.md"))]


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


def run_example(page: Path, folder: Path) -> str:
    """Run a page's code in a folder, where its plot lands, and return what it prints."""
    blocks = re.findall(r"```(\w+)\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)
    code = {
        kind: "\n".join(text for other, text in blocks if other == kind) for kind in ("python", "yaml", "sh")
    }
    for stop in ("stop: -2", "stop: -4") if code["sh"] else ():
        (folder / "config.yaml").write_text(code["yaml"].replace("stop: -2", stop))
        subprocess.run([sys.executable, "-m", *code["sh"].split()], cwd=folder, check=True)
    strict = "import isinglct, warnings; warnings.simplefilter('error', isinglct.AccuracyWarning)\n"
    return subprocess.check_output([sys.executable, "-c", strict + code["python"]], cwd=folder, text=True)


if __name__ == "__main__":
    for path in DOCS.glob("*.md"):
        path.write_text(renewed(path.read_text(encoding="utf-8")), encoding="utf-8")
    for path in EXAMPLES if "--plots" in sys.argv else ():
        with tempfile.TemporaryDirectory() as scratch:
            run_example(path, Path(scratch))
            (DOCS / f"examples/{path.stem}.png").write_bytes(Path(scratch, f"{path.stem}.png").read_bytes())
