"""Measure the errors of the paper's calculation with both regulators: a table of docs/precision.md.

python benchmarks/accuracy.py
"""

import warnings

import isinglct
from isinglct.checks.plan import PAPER_DELTA_MAX

ETAS = (0, -0.025, -0.1, -0.3, -1, -4, -10)


def main() -> None:
    """Print the relative errors of m1 and m2 against the shipped table, with a row for each η."""
    warnings.simplefilter("ignore", isinglct.AccuracyWarning)
    hamiltonian = isinglct.Hamiltonian.build(PAPER_DELTA_MAX)
    print("    eta   m1 goldi.  m1 matched   m2 goldi.  m2 matched")
    for eta in ETAS:
        best = isinglct.spectrum(eta).mass
        states = [hamiltonian.solve(eta, regulator) for regulator in ("goldilocks", "matched")]
        errors = [state.masses[level] / best[level] - 1 for level in (0, 1) for state in states]
        print(f"{eta:7g}", *(f"{error:+11.1e}" for error in errors))


if __name__ == "__main__":
    main()
