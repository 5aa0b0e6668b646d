"""Measure down to which resolution the bars of S cover the exact one of E8.

    python benchmarks/spectra.py

It prints a row for each source of the spectral weights and each full width. It fails if the shipped table's
bars break their promise at a resolution of which nobody is warned. It takes a quarter of a minute.
"""

import sys

import numpy as np
import pandas as pd

from isinglct.api.continuum import methods
from isinglct.checks.structure import exact_structure
from isinglct.continuum.broadening import Profile
from isinglct.continuum.instrument import Instrument
from isinglct.continuum.shipped.table import shipped_weights
from isinglct.continuum.verified import DEFAULT_DELTA_MAX
from isinglct.continuum.weights import FINEST_RESOLUTION, SpectralWeights, spectral_weights

# These are in units of m1.
WIDTHS = (0.003, 0.01, 0.02, 0.03, 0.04, 0.05, 0.07, 0.1, 0.2)
# The exact S lacks the states of three particles, which begin at 3·m1.
HIGHEST = 2.95


def coverage(weights: SpectralWeights, width: float) -> dict[str, float]:
    """Return how far S of Θ at η = 0 is from the exact one, at this full width over m1."""
    lightest = weights.lightest
    energies = np.arange(1.95 * lightest, min(HIGHEST * lightest, weights.reach), width * lightest / 5)
    instrument = Instrument(np.zeros(1), energies, width * lightest, "gaussian", "theta")
    ours = instrument.structure_factor(weights).at(0)
    exact = exact_structure(energies, Profile("gaussian", width * lightest))
    misses = abs(ours.value - exact)
    # Far out on a Gaussian's flank, a relative error means nothing.
    pulls = misses / np.hypot(ours.error, 1e-4 * np.mean(exact))
    return {
        "width": width,
        "mean_error": misses.sum() / exact.sum(),
        "within_one": float(np.mean(pulls <= 1)),
        "within_two": float(np.mean(pulls <= 2)),
        "worst": pulls.max(),
        "at": energies[pulls.argmax()] / lightest,
    }


def main() -> None:
    """Print the coverage of the shipped table, of a fresh absorber, and of the box within its window."""
    fresh = methods(DEFAULT_DELTA_MAX)
    sources = {
        "shipped": shipped_weights(0.0),
        "absorber": fresh.spectral_weights(0.0),
        "box": spectral_weights(0.0, fresh.box(0.0).continuum),
    }
    rows = [
        {"source": name, **coverage(weights, width)} for name, weights in sources.items() for width in WIDTHS
    ]
    table = pd.DataFrame(rows)
    print(table.round(4).to_string(index=False))
    served = table[(table.source == "shipped") & (table.width >= FINEST_RESOLUTION)]
    if served.within_one.min() < 0.68 or served.within_two.min() < 0.95:
        sys.exit("the bars of S cover less than is promised")


if __name__ == "__main__":
    main()
