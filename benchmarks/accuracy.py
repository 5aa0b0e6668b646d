"""Measure the errors of the regulators and test the error bars: the tables of docs/precision.md.

    python benchmarks/accuracy.py

The reference is the extrapolation from Δmax ≤ 60, or the exact result at η = 0. This takes about 4 minutes
on two cores, and 4 GB.
"""

import warnings

import numpy as np
import pandas as pd

from isinglct import AccuracyWarning, Hamiltonian
from isinglct.checks.plan import PAPER_DELTA_MAX
from isinglct.limits import SMALLEST_CONVERGED_DELTA_MAX
from isinglct.references import e8

ETAS = (
    0,
    -0.005,
    -0.025,
    -0.05,
    -0.1,
    -0.2,
    -0.3,
    -0.5,
    -0.7,
    -1,
    -1.1,
    -1.4,
    -2,
    -2.5,
    -3,
    -4,
    -5,
    -7,
    -10,
    -15,
    -20,
    -30,
)
ETAS_ABOVE_TC = (0.02, 0.1, 0.25, 0.5, 0.75, 1)
FIXED_ETAS = (0, -0.025, -0.1, -0.3, -1, -4, -10)
REFERENCE_DELTA_MAX = 60
TESTED_DELTA_MAX = range(SMALLEST_CONVERGED_DELTA_MAX, 49, 2)
QUANTITIES = ("mass", "c", "sigma", "epsilon")


def reference_at(largest: Hamiltonian, eta: float) -> pd.DataFrame:
    frame = largest.converged(eta).to_frame()
    if eta == 0:
        frame["mass"], frame["mass_error"] = e8.lightest_mass() * e8.mass_ratios()[: len(frame)], 0.0
    return frame


def misses(tested: pd.DataFrame, reference: pd.DataFrame) -> pd.DataFrame:
    """For each value, its distance from the reference and its bar. A two-fermion value is no reference."""
    both = tested.merge(
        reference[reference.flag != "two_fermion"], on=["eta", "level"], suffixes=("", "_best")
    )
    return pd.concat(
        both[["eta", "level", "flag", "delta_max"]].assign(
            quantity=name,
            error=abs(both[name] - both[f"{name}_best"]),
            bar=both[f"{name}_error"],
            combined=np.hypot(both[f"{name}_error"], both[f"{name}_error_best"]),
        )
        for name in QUANTITIES
    )


def print_calibration(name: str, table: pd.DataFrame) -> None:
    bars = table.error / table.combined
    shares = "".join(f"{(bars <= limit).mean():9.1%}" for limit in (1, 2))
    print(f"{name:24}{len(table):7}{shares}{bars.max():8.2f}{(table.bar / table.error).median():12.1f}")


def print_errors(hamiltonian: Hamiltonian, eta: float, reference: pd.DataFrame) -> None:
    errors = [
        hamiltonian.solve(eta, regulator).masses[level] / reference.mass[level] - 1
        for level in (0, 1)
        for regulator in ("goldilocks", "matched")
    ]
    print(f"{eta:7g}", *(f"{error:+11.1e}" for error in errors), flush=True)


def main() -> None:
    warnings.simplefilter("ignore", AccuracyWarning)
    largest = Hamiltonian.build(REFERENCE_DELTA_MAX)
    references = {eta: reference_at(largest, eta) for eta in (*ETAS, *ETAS_ABOVE_TC)}
    print(f"Relative errors at delta_max = {PAPER_DELTA_MAX}")
    print("    eta   m1 goldi.  m1 matched   m2 goldi.  m2 matched")
    for eta in FIXED_ETAS:
        print_errors(largest.truncate(PAPER_DELTA_MAX), eta, references[eta])

    table = pd.concat(
        misses(largest.truncate(size).converged(eta).to_frame(), reference)
        for eta, reference in references.items()
        for size in TESTED_DELTA_MAX
    )
    below = table[table.eta <= 0]
    print(f"{'':24}{'values':>7}{'1 bar':>9}{'2 bars':>9}{'worst':>8}{'bar/error':>12}")
    print_calibration("all, eta <= 0", below)
    for level in (1, 2):
        print_calibration(f"m{level}", below[(below.quantity == "mass") & (below.level == level)])
    for column in ("quantity", "flag"):
        for name, part in below.groupby(column):
            print_calibration(str(name), part)
    print_calibration("all, eta > 0", table[table.eta > 0])


if __name__ == "__main__":
    main()
