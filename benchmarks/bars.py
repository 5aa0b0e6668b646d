"""Set each method's factor on some η, and measure on others how often its bars cover a better value.

    python benchmarks/bars.py [--keep FOLDER] [METHOD ...]

A difference is measured in the bars of both values, added in quadrature. A factor is right if, on the first
set of η, 99% of the differences lie within two bars. That is more than the 95% that we promise, since the
errors have heavier tails than a Gaussian. The table goes to docs/results/coverage.csv, and the run fails if a
promise is broken. It takes about 40 minutes of one core, and 5 GB.
"""

import argparse
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

import comparisons
import particle_comparisons
from isinglct import AccuracyWarning
from isinglct.continuum import fit_tuning
from isinglct.continuum.absorber import absorber_tuning
from isinglct.equal_time import circle_tuning
from isinglct.extrapolation import ladder_tuning

TABLE = Path(__file__).parents[1] / "docs/results/coverage.csv"
# A factor is set so that two bars cover this share of the differences, and is rounded up by this step.
SETTING_SHARE = 0.99
FACTOR_STEP = 0.25
# That share rests on the few worst values, so the factor that it asks for is itself unsure by about this.
FACTOR_NOISE = 0.05
PROMISED = {"within_one": 0.68, "within_two": 0.95}


class Etas(NamedTuple):
    """This holds the η on which a method's factor is set, and the others on which it is tested."""

    tuning: Sequence[float]
    held_back: Sequence[float]


class Method(NamedTuple):
    """This is a method whose bars are measured. `record` is the tuning whose factor it sets, if any."""

    compare: Callable[[Sequence[float]], Iterator[comparisons.Compared]]
    etas: Etas
    record: Any = None

    @property
    def factor(self) -> float | None:
        """Return the present factor on the method's bars, or None if it sets none."""
        return None if self.record is None else self.record.bar_factor


LIGHTCONE = Etas(
    (0.75, 0.25, -0.005, -0.1, -0.5, -1.1, -2, -3, -3.75, -4.9, -7, -15),
    (0.91, 0.58, 0.07, -0.033, -0.27, -0.83, -1.57, -2.66, -3.41, -4.35, -5.8, -8.7, -21),
)
CIRCLES = Etas((3, 1.5, 0.75, -0.1, -0.5, -1.1, -2), (6.1, 2.4, 1.76, 0.91, 0.58, -0.27, -0.83, -1.57))
WINDOW = Etas((0.05, -0.5, -1.1, -2, -2.6, -2.97), (0.07, -0.27, -0.83, -1.57, -2.23, -2.81))
# Each of these lies midway between two nodes of the shipped table of spectral weights.
BETWEEN_NODES = Etas(
    (), (-3.95, -3.05, -2.45, -1.85, -1.025, -0.675, -0.2125, 0.1375, 0.275, 0.625, 1.45, 2.05, 4.5, 20)
)
PARTICLES = Etas((), (0.44, 0.21, 0.04, -0.21, -0.63, -1.31, -1.91, -2.87, -3.41, -4.77))
ABOVE_TC = Etas((), (0.58, 0.83, 1.27, 1.76, 2.4, 3.3, 6.1, 11))
METHODS = {
    "lightcone": Method(comparisons.lightcone, LIGHTCONE, ladder_tuning.TUNED),
    "magnetization": Method(comparisons.vacuum, LIGHTCONE),
    "two quarks": Method(comparisons.two_quarks, LIGHTCONE),
    "minimal models": Method(comparisons.minimal_models, Etas((), (7, 8, 9, 10, 11))),
    "equal time": Method(comparisons.equal_time, CIRCLES, circle_tuning.TUNED),
    "shipped table": Method(comparisons.shipped_table, Etas((), (*LIGHTCONE.held_back, 1.76, 2.4, 6.1))),
    "resonances": Method(comparisons.resonances, WINDOW, fit_tuning.TUNED),
    "phases and densities": Method(comparisons.phases_and_densities, WINDOW, fit_tuning.TUNED),
    "equal-time phases": Method(comparisons.circle_phases, WINDOW),
    "absorbed resonances": Method(comparisons.absorbed_resonances, WINDOW, absorber_tuning.TUNED),
    "structure factor": Method(comparisons.structure_factor, WINDOW, absorber_tuning.TUNED),
    "shipped structure factor": Method(comparisons.shipped_structure, BETWEEN_NODES),
    "scan of circles": Method(comparisons.circle_scans, Etas((), (0.02, 0.07, 0.58, 1.27, 2.4))),
    "form factors": Method(comparisons.form_factors, Etas((), (0, -0.27, -0.83, -1.57, -3.41))),
    "extrapolated form factors": Method(particle_comparisons.form_factors, PARTICLES),
    "form factors above Tc": Method(particle_comparisons.form_factors, ABOVE_TC),
    "F_11 from both methods": Method(
        particle_comparisons.both_methods, Etas((), (0.47, 0.33, 0.13, -0.17, -0.37))
    ),
    "slope and couplings": Method(
        particle_comparisons.lightest_particle, Etas((), (*PARTICLES.held_back, *ABOVE_TC.held_back))
    ),
}


def pulls(method: Method, etas: Sequence[float]) -> pd.DataFrame:
    """Return a method's values at these η beside better ones. `pull` is their difference in combined bars."""
    rows = [(eta, name, *ours, *better) for eta, name, ours, better in method.compare(etas)]
    both = pd.DataFrame(rows, columns=["eta", "name", "value", "bar", "better", "better_bar"])
    combined_bars = np.hypot(both.bar, both.better_bar)
    return both.assign(pull=abs(both.value - both.better) / combined_bars).dropna()


def summary(name: str, method: Method) -> dict[str, object]:
    """Return a method's row of coverage.csv: its factor, and how often its bars cover the better value."""
    held_back = pulls(method, method.etas.held_back)
    row: dict[str, object] = {"method": name, "factor": method.factor, "factor_asked_for": None}
    if method.factor is not None:
        pull_to_cover = pulls(method, method.etas.tuning).pull.quantile(SETTING_SHARE)
        row["factor_asked_for"] = method.factor * pull_to_cover / 2
    worst = held_back.sort_values("pull").iloc[-1]
    return row | {
        "values": len(held_back),
        "within_one": np.mean(held_back.pull <= 1),
        "within_two": np.mean(held_back.pull <= 2),
        "median": held_back.pull.median(),
        "worst": worst.pull,
        "worst_case": f"{worst['name']} at {worst.eta:g}",
    }


def main(names: list[str]) -> None:
    """Measure these methods and print their table, and renew their rows in the saved one."""
    warnings.simplefilter("ignore", AccuracyWarning)
    rows = []
    for name in names:
        rows.append(summary(name, METHODS[name]))
        print(f"{name} is done", file=sys.stderr, flush=True)
    table = pd.DataFrame(rows).astype({"factor": float, "factor_asked_for": float}).round(3)
    print(table.to_string(index=False))
    _save(table)
    check_promises_and_factors(table)


def _save(table: pd.DataFrame) -> None:
    """Write these rows to coverage.csv, and keep those of the other methods."""
    rows = pd.concat([pd.read_csv(TABLE), table]).drop_duplicates("method", keep="last")
    in_order = rows.set_index("method").reindex(list(METHODS)).dropna(how="all")
    in_order.astype({"values": int}).to_csv(TABLE)


def check_promises_and_factors(table: pd.DataFrame) -> None:
    """Exit with an error if a method's bars cover too little, or if its factor is not the one asked for."""
    if any((table[column] < share).any() for column, share in PROMISED.items()):
        sys.exit("a method's bars cover less than is promised")
    # Methods that share a record share its factor.
    by_record = table.groupby([type(METHODS[name].record).__name__ for name in table.method])
    for factor, asked in by_record[["factor", "factor_asked_for"]].max().dropna().to_numpy():
        if not asked <= factor < asked * (1 + FACTOR_NOISE) + FACTOR_STEP:
            sys.exit(f"the factor {factor} is not {asked}, rounded up to a multiple of {FACTOR_STEP}: set it")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--keep", type=Path, help="a folder in which to keep the solutions for a later run")
    parser.add_argument("methods", nargs="*", default=list(METHODS), help=", ".join(METHODS))
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        comparisons.keep_solutions(options.keep or Path(temporary))
        main(options.methods)
