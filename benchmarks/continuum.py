"""Follow the resonances and the structure factor along a fine grid of η, from −30 to 12.

    python benchmarks/continuum.py

It fails if a level is left out between its neighbours, or if a value is rougher in η than its bars allow. It
takes a few minutes of one core.
"""

import sys
from collections.abc import Iterator

import numpy as np

from isinglct.api.continuum import methods
from isinglct.continuum.broadening import Instrument
from isinglct.continuum.methods import Methods
from isinglct.continuum.verified import DEFAULT_DELTA_MAX, PEAK_ETAS
from isinglct.whole_line import table

ETAS = np.array([*np.arange(-30, -8.5, 1.5), *PEAK_ETAS, 1.8, 2.0, 2.2, 2.5, 3, 4, 6, 9, 12])
RATIOS, RESOLUTION = np.linspace(2.1, 3.2, 23), 0.2
# Each value is compared with the cubic through its four neighbours, which itself misses by this share.
CUBIC_ERROR, LARGEST_PULL = 0.01, 4


def gaps(source: Methods) -> Iterator[float]:
    return (eta for eta in ETAS.tolist() if np.any(np.diff([row.level for row in source.peaks(eta)]) != 1))


def roughness(source: Methods) -> np.ndarray:
    """[η, ω], in bars, for all η but two at each end."""
    seen = []
    for eta in ETAS.tolist():
        lightest = table.point(eta).mass.value[0]
        instrument = Instrument(np.zeros(1), lightest * RATIOS, RESOLUTION * lightest, "gaussian", "sigma")
        seen.append(instrument.seeing(source.created(eta)).at(0))
    values, errors = np.swapaxes(seen, 0, 1)
    # A cubic can follow the logarithm through the many powers of ten.
    logs, bars, pulls = np.log(values), np.hypot(errors / values, CUBIC_ERROR), []
    for index in range(2, len(ETAS) - 2):
        near = index + np.array([-2, -1, 1, 2])
        weights = np.linalg.inv(np.vander(np.arcsinh(ETAS[near]) - np.arcsinh(ETAS[index])))[-1]
        pulls.append(
            (logs[index] - weights @ logs[near]) / np.sqrt(bars[index] ** 2 + weights**2 @ bars[near] ** 2)
        )
    return np.abs(pulls)


def main(source: Methods) -> None:
    missing, pulls = list(gaps(source)), roughness(source)
    worst = ETAS[2 + np.nanargmax(pulls) // len(RATIOS)]
    print(f"{len(ETAS)} values of eta. A level is left out at: {missing or 'none'}")
    within = np.mean(pulls[np.isfinite(pulls)] < 2)
    print(f"S is smooth within two bars for {within:.1%}, and {np.nanmax(pulls):.1f} off at eta = {worst:g}")
    if missing or np.nanmax(pulls) > LARGEST_PULL:
        sys.exit("the results are not smooth in eta")


if __name__ == "__main__":
    main(methods(DEFAULT_DELTA_MAX))
