"""Test the shipped table on fresh values that it was not fitted to: the figures of docs/precision.md.

    python benchmarks/whole_line.py

The lightcone values are from Δmax = 58, whose truncations are none of those behind the table. This takes
about 5 minutes of one core.
"""

import warnings

import numpy as np
import pandas as pd

import isinglct
from isinglct.equal_time.infinite_volume import rest_frame_limit
from isinglct.whole_line import table
from isinglct.whole_line.level import QUANTITIES

RANDOM = np.random.default_rng(0)
THRESHOLDS = np.array([level.threshold for level in table.levels()[2:8]])
LIGHTCONE_ETAS = np.concatenate([np.sinh(RANDOM.uniform(-4, 0.85, 40)), THRESHOLDS - 0.01, THRESHOLDS - 0.05])
EQUAL_TIME_ETAS = (0.13, 0.58, 0.91, 1.25, 1.5, 1.76, 2.0, 2.07, 2.6, 4.3, 9.0, 50.0)


def report(heading: str, fresh: pd.DataFrame) -> pd.DataFrame:
    both = fresh.merge(isinglct.spectrum(fresh.eta.unique()), on=["eta", "level"], suffixes=("_fresh", ""))
    both = both[both.method != "two_quark"]
    print(f"\n{heading}, {len(both)} levels, in combined bars: within one, within two, median, largest")
    for name in QUANTITIES:
        bars = np.hypot(both[f"{name}_error"], both[f"{name}_error_fresh"])
        pulls = abs(both[name] - both[f"{name}_fresh"]) / bars
        shares = f"{np.mean(pulls < 1):7.1%} {np.mean(pulls < 2):7.1%}"
        print(f"{name:8} {shares} {pulls.median():5.2f} {pulls.max():5.1f}")
    return both


def equal_time(eta: float) -> pd.DataFrame:
    columns = rest_frame_limit(eta, 46)
    vacuum = {name: columns.pop(name)[0] for name in ("sigma_vev", "sigma_vev_error")}
    return pd.DataFrame({"eta": eta, "level": np.arange(1, len(columns["mass"]) + 1), **columns, **vacuum})


def main() -> None:
    warnings.simplefilter("ignore", isinglct.AccuracyWarning)
    both = report("Equal time at cutoff 46", pd.concat(map(equal_time, EQUAL_TIME_ETAS)))
    first, second = (both[(both.eta > 1) & (both.level == level)] for level in (1, 2))
    print(
        f"At eta > 1, m1 differs by up to {abs(first.mass / first.mass_fresh - 1).max():.1e} and <sigma> by "
        f"{abs(isinglct.sigma_vev(first.eta) / first.sigma_vev - 1).max():.1e}, relatively, and m2 by "
        f"{abs(second.mass - second.mass_fresh).max():.1e}. Its largest bar is {second.mass_error.max():.1e}."
    )
    report("The lightcone at delta_max 58", isinglct.spectrum(LIGHTCONE_ETAS, delta_max=58))


if __name__ == "__main__":
    main()
