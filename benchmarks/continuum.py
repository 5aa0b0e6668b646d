"""Follow the resonances and the structure factor along a fine grid of η, from −30 to 12.

    python benchmarks/continuum.py

It fails if a level is left out between its neighbours, or if a value is rougher in η than its bars allow. It
takes a few minutes of one core.
"""

import sys
from collections.abc import Iterator

import numpy as np

from isinglct.api.continuum import methods
from isinglct.continuum.instrument import Instrument
from isinglct.continuum.methods import Methods
from isinglct.continuum.verified import DEFAULT_DELTA_MAX, PEAK_ETAS
from isinglct.numerics.estimate import Estimate
from isinglct.whole_line import table

ETAS = np.array([*np.arange(-30, -8.5, 1.5), *PEAK_ETAS, 1.8, 2.0, 2.2, 2.5, 3, 4, 6, 9, 12])
# S is followed at these ω and with this resolution, in units of m1.
RATIOS = np.linspace(2.1, 3.2, 23)
RESOLUTION = 0.2
# Each value is compared with the cubic through its four neighbours, which itself misses by this share.
CUBIC_ERROR = 0.01
LARGEST_PULL = 4


def gaps(source: Methods) -> Iterator[float]:
    """Yield each η at which a level is missing between two resonances."""
    for eta in ETAS.tolist():
        levels = [row.level for row in source.peaks(eta)]
        if np.any(np.diff(levels) != 1):
            yield eta


def structure_at_rest(source: Methods, eta: float) -> Estimate:
    """Return S of σ at q = 0, for each of the `RATIOS`."""
    lightest = table.point(eta).mass.value[0]
    instrument = Instrument(np.zeros(1), lightest * RATIOS, RESOLUTION * lightest, "gaussian", "sigma")
    return instrument.structure_factor(source.spectral_weights(eta)).at(0)


def roughness(source: Methods) -> np.ndarray:
    """Return by how many bars S misses the cubic through its neighbours, as [η, ω] for all but the end η."""
    seen = [structure_at_rest(source, eta) for eta in ETAS.tolist()]
    values = np.array([each.value for each in seen])
    errors = np.array([each.error for each in seen])
    # A cubic can follow the logarithm through the many powers of ten.
    logs = np.log(values)
    bars = np.hypot(errors / values, CUBIC_ERROR)
    pulls = []
    for index in range(2, len(ETAS) - 2):
        near = index + np.array([-2, -1, 1, 2])
        offsets = np.arcsinh(ETAS[near]) - np.arcsinh(ETAS[index])
        weights = np.linalg.inv(np.vander(offsets))[-1]
        miss = logs[index] - weights @ logs[near]
        combined_bar = np.sqrt(bars[index] ** 2 + weights**2 @ bars[near] ** 2)
        pulls.append(miss / combined_bar)
    return np.abs(pulls)


def main(source: Methods) -> None:
    """Print how smooth the results are in η, and exit with an error if they are not smooth enough."""
    missing = list(gaps(source))
    pulls = roughness(source)
    worst = ETAS[2 + np.nanargmax(pulls) // len(RATIOS)]
    within = np.mean(pulls[np.isfinite(pulls)] < 2)
    print(f"{len(ETAS)} values of eta. A level is left out at: {missing or 'none'}")
    print(f"S is smooth within two bars for {within:.1%}, and {np.nanmax(pulls):.1f} off at eta = {worst:g}")
    if missing or np.nanmax(pulls) > LARGEST_PULL:
        sys.exit("the results are not smooth in eta")


if __name__ == "__main__":
    main(methods(DEFAULT_DELTA_MAX))
