"""Measure how often `fit_masses` says rightly which peak is which.

    python benchmarks/labelling.py [--lists COUNT] [--seed SEED]

Each kind of list is made 300 times. A list is right if every peak gets its own level, and every stray gets 0.
It is doubted if the warning names a rival labelling, a misfit or a loose η. Naming a stray does not count,
since a wrong labelling does that too. The run fails if a promise is broken. It takes about three minutes.

Only seed 0 was looked at while the costs were set. The manual quotes the default seed.
"""

import argparse
import sys
import time
import warnings
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

import isinglct
from isinglct.arrays import Floats, Ints
from isinglct.references import e8
from isinglct.whole_line import peaks

# Every peak has this error, and a stray is at least so many errors from every level. m1 is 1.
ERROR = 0.005
CLEARANCE = 5.0
ETA_RANGE = (-3.0, 0.1)
# The bump at m1 + m2 is level 5, and is no particle of E8.
E8_LEVELS = np.array([1, 2, 3, 4, 6, 7])
DOUBTS = ("fit too", "no eta gives", "do not fix eta", "only two peaks", "only up to eta", "threshold")
PROMISED_KINDS = ("no stray", "one stray")
LEAST_RIGHT = 0.97
MOST_WRONG_UNDOUBTED = 0.01


class PeakList(NamedTuple):
    """This is a made-up measurement, with its true η and levels.

    `every_place` holds all levels, seen or not. The peak with the index `shifted` may rightly be left out.
    """

    eta: float
    masses: Floats
    levels: Ints
    every_place: Floats
    shifted: int | None = None


Maker = Callable[[np.random.Generator], PeakList]


def from_our_table(random: np.random.Generator, extra: int = 0) -> PeakList:
    """Return the lowest four to six clear peaks at a random η, and `extra` more, where there are so many."""
    eta = random.uniform(*ETA_RANGE)
    places = peaks.places(np.array([eta]), 20)
    ratios = places.masses[:, 0] / places.masses[0, 0]
    bars = places.errors[:, 0] / places.masses[0, 0]
    is_known = np.isfinite(ratios)
    clear = np.flatnonzero(is_known & (places.faint[:, 0] < 0.5))
    seen = clear[: random.integers(4, 7) + extra]
    masses = random.normal(ratios[seen], np.hypot(ERROR, bars[seen]))
    return PeakList(eta, masses, seen + 1, ratios[is_known])


def from_e8(random: np.random.Generator) -> PeakList:
    """Return the lowest four to six of Zamolodchikov's exact masses, with noise."""
    count = random.integers(4, 7)
    ratios = e8.mass_ratios()
    bump = ratios[0] + ratios[1]
    return PeakList(0.0, random.normal(ratios[:count], ERROR), E8_LEVELS[:count], np.append(ratios, bump))


def with_strays(
    random: np.random.Generator, make: Maker, count: int, clearance: float = CLEARANCE
) -> PeakList:
    """Return a list with stray peaks, which lie anywhere from 0.3·m1 to 10% above its highest peak."""
    made = make(random)
    strays: list[float] = []
    while len(strays) < count:
        stray = random.uniform(0.3, 1.1 * made.masses.max())
        if abs(made.every_place - stray).min() >= clearance * ERROR:
            strays.append(stray)
    levels = np.append(made.levels, np.zeros(count, int))
    return made._replace(masses=np.append(made.masses, strays), levels=levels)


def with_a_missing_level(random: np.random.Generator) -> PeakList:
    """Return a list that lacks one level below its highest, which may be level 1."""
    made = from_our_table(random, extra=1)
    missing = random.integers(len(made.levels) - 1)
    return made._replace(masses=np.delete(made.masses, missing), levels=np.delete(made.levels, missing))


def with_a_shifted_peak(random: np.random.Generator, make: Maker) -> PeakList:
    """Return a list in which one peak is 2% too high or too low."""
    made = make(random)
    shifted = int(random.integers(len(made.masses)))
    made.masses[shifted] *= random.choice([0.98, 1.02])
    return made._replace(shifted=shifted)


KINDS: dict[str, Maker] = {
    "no stray": from_our_table,
    "one stray": partial(with_strays, make=from_our_table, count=1),
    "one stray, even on a level": partial(with_strays, make=from_our_table, count=1, clearance=0),
    "two strays": partial(with_strays, make=from_our_table, count=2),
    "one missing level": with_a_missing_level,
    "one peak 2% off": partial(with_a_shifted_peak, make=from_our_table),
    "exact E8": from_e8,
    "exact E8, one stray": partial(with_strays, make=from_e8, count=1),
    "exact E8, one peak 2% off": partial(with_a_shifted_peak, make=from_e8),
}


def outcome(made: PeakList) -> dict[str, bool]:
    """Return whether the fit labels the list rightly, whether it doubts, and whether its bar covers η."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        fit = isinglct.fit_masses(made.masses, ERROR)
    message = " ".join(str(warning.message) for warning in caught)
    is_doubted = any(doubt in message for doubt in DOUBTS)
    agrees = fit.levels == made.levels
    if made.shifted is not None and fit.levels[made.shifted] == 0:
        agrees[made.shifted] = True
    is_right = bool(agrees.all())
    pull = abs(fit.eta - made.eta) / fit.eta_error
    return {
        "right": is_right,
        "doubted": is_doubted,
        "wrong_undoubted": not is_right and not is_doubted,
        "wrong_unwarned": not is_right and not caught,
        "eta_within_two_bars": pull < 2,
        "eta_beyond_four_undoubted": pull > 4 and not is_doubted,
    }


def study(kind: str, lists: int, seed: int) -> dict[str, int]:
    """Return how many of so many lists of one kind have each outcome."""
    random = np.random.default_rng([seed, list(KINDS).index(kind)])
    outcomes = [outcome(KINDS[kind](random)) for _ in range(lists)]
    return {name: sum(each[name] for each in outcomes) for name in outcomes[0]}


def main() -> None:
    """Print the counts for every kind of list, and fail if a promise is broken."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--lists", type=int, default=300, help="the number of lists of each kind")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()

    start = time.process_time()
    counts = {kind: study(kind, options.lists, options.seed) for kind in KINDS}
    seconds_each = (time.process_time() - start) / (len(KINDS) * options.lists)
    print(pd.DataFrame(counts).T.to_string())
    print(f"Each row has {options.lists} lists. A list took {1000 * seconds_each:.0f} ms of CPU time.")
    for kind in PROMISED_KINDS:
        if counts[kind]["right"] < LEAST_RIGHT * options.lists:
            sys.exit(f"{kind}: under {LEAST_RIGHT:.0%} of the lists are labelled rightly")
        if counts[kind]["wrong_undoubted"] > MOST_WRONG_UNDOUBTED * options.lists:
            sys.exit(f"{kind}: over {MOST_WRONG_UNDOUBTED:.0%} of the lists are wrong and not doubted")


if __name__ == "__main__":
    main()
