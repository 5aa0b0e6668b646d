"""Test the mass at which a smoothed spectral density stops being resolved, against Δmax = 52.

    python benchmarks/densities.py

The first η set the constants of `largest_resolved_mass`, and the others did not. This takes three minutes.
"""

import warnings
from itertools import product

import numpy as np

from isinglct import AccuracyWarning, Hamiltonian
from isinglct.limits import OPERATORS
from isinglct.observables.accuracy import largest_resolved_mass

GROUPS = {"tuned on": (0, -0.3, -0.5, -1, -2, -4, -10), "held back": (-0.15, -0.7, -1.5, -3, -6)}
SIZES = range(20, 41, 4)
WINDOWS = (0.02, 0.05, 0.1, 0.18, 0.2665, 0.5, 1.0, 2.0)


def worst_errors(largest: Hamiltonian, eta: float) -> list[float]:
    """Return, for each size and window, the largest relative error of any density that gives no warning."""
    reference = largest.solve(eta, "matched", levels="all")
    states = [largest.truncate(size).solve(eta, "matched") for size in SIZES]
    errors = []
    for state, window in product(states, WINDOWS):
        end = largest_resolved_mass(eta, state.sigma_vev, state.delta_max, state.masses[0], window)
        mu = np.arange(0.2, end, min(window / 3, 0.05))
        ratios = [
            state.spectral_density(name, mu, window) / reference.spectral_density(name, mu, window)
            for name in OPERATORS
        ]
        errors.append(float(abs(np.array(ratios) - 1).max()))
    return errors


def main() -> None:
    """Print how large those errors are, for the η that set the constants and for those held back."""
    warnings.simplefilter("ignore", AccuracyWarning)
    largest = Hamiltonian.build(52)
    for name, etas in GROUPS.items():
        errors = np.concatenate([worst_errors(largest, eta) for eta in etas])
        print(
            f"{name}: {len(errors)} curves, whose largest error is {np.median(errors):.0%} in the median, "
            f"under 15% for {np.mean(errors < 0.15):.1%}, and {errors.max():.0%} at worst"
        )


if __name__ == "__main__":
    main()
