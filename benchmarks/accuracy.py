"""Measure the errors of the regulators and test the error bars: the tables of docs/precision.md.

    python benchmarks/accuracy.py

The reference is the extrapolation from Δmax ≤ 60. This takes about 15 minutes on two cores, and 3 GB.
"""

import warnings

import numpy as np
from isinglct.observables.extrapolation import Converged

from isinglct import AccuracyWarning, Hamiltonian
from isinglct.arrays import Floats
from isinglct.checks.plan import PAPER_DELTA_MAX
from isinglct.limits import SMALLEST_CONVERGED_DELTA_MAX

ETAS = (0, -0.025, -0.05, -0.1, -0.2, -0.3, -0.5, -1, -1.4, -2, -3, -4, -5, -10)
REFERENCE_DELTA_MAX = 60
TESTED_DELTA_MAX = range(SMALLEST_CONVERGED_DELTA_MAX, 49)


def misses_in_bars(tested: Converged, reference: Converged) -> Floats:
    """For the masses and the c_i, the distance from the reference over the combined error bar."""
    shared = slice(min(len(tested.masses), len(reference.masses)))
    ours, theirs = (
        np.array([limit.masses, limit.c, limit.mass_errors, limit.c_errors])[:, shared]
        for limit in (tested, reference)
    )
    return (abs(ours[:2] - theirs[:2]) / np.hypot(ours[2:], theirs[2:])).ravel()


def print_errors(hamiltonian: Hamiltonian, eta: float, reference: Converged) -> None:
    goldilocks, matched = (
        hamiltonian.solve(eta, regulator).masses[: len(reference.masses)] / reference.masses - 1
        for regulator in ("goldilocks", "matched")
    )
    cells = (f"{error:+11.1e}" for error in (goldilocks[0], matched[0], goldilocks[1], matched[1]))
    print(f"{eta:7g}", *cells, f"{len(matched):7} {matched[-1]:+11.1e}", flush=True)


def main() -> None:
    warnings.simplefilter("ignore", AccuracyWarning)
    largest = Hamiltonian.build(REFERENCE_DELTA_MAX)
    print(f"Relative errors at delta_max = {PAPER_DELTA_MAX}")
    print("    eta   m1 goldi.  m1 matched   m2 goldi.  m2 matched  stable top matched")
    misses = []
    for eta in ETAS:
        reference = largest.converged(eta)
        print_errors(largest.truncate(PAPER_DELTA_MAX), eta, reference)
        misses += [
            misses_in_bars(largest.truncate(size).converged(eta), reference) for size in TESTED_DELTA_MAX
        ]
    bars = np.concatenate(misses)
    print(f"{len(bars)} extrapolated values from delta_max {TESTED_DELTA_MAX[0]} to {TESTED_DELTA_MAX[-1]}:")
    print(
        f"{np.sum(bars > 1)} miss by over one bar, {np.sum(bars > 2)} by over two; at worst {bars.max():.2f}"
    )


if __name__ == "__main__":
    main()
