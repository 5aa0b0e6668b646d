"""Measure how often the bars of rings and of circles cover a better value, on cases that set none of them.

    python benchmarks/rings.py

A ring is compared with an exact diagonalization of its spins. A circle is compared with deeper cutoffs, and
its lightest particle with the infinite volume. The run fails if a promise is broken. It also prints what a
call costs. It takes about three minutes of one core.
"""

import sys
import time
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import isinglct
from isinglct.volume.circle_limit import circle_columns, usual_depths
from isinglct.volume.circle_ranges import LARGEST_MOMENTUM, longest_length

PROMISED = {"within_one": 0.68, "within_two": 0.95}
RINGS = 40
CIRCLES = 16
MOVING_PARTICLES = 24
# A comparison has a name, and the differences in units of their bars.
Compared = tuple[str, Any]


def rings(random: np.random.Generator) -> Iterator[Compared]:
    """Yield the misses of rings of 10 to 18 sites, at the momenta up to π/3 and for the unflagged levels."""
    sys.path.insert(0, str(Path(__file__).parents[1] / "tests/api"))
    exact_ring = import_module("chain_ring").exact_ring
    for _ in range(RINGS):
        g = random.uniform(0.65, 1.45)
        h = np.exp(random.uniform(np.log(1e-3), np.log(0.15)))
        sites = int(random.integers(10, 19))
        ring = isinglct.Chain(g, h, sites=sites)
        indices = [0, int(random.integers(1, sites // 6 + 1))]
        ground, levels = exact_ring(g, h, sites, indices)
        for name, exact in ground.items():
            yield (
                f"ring: ground state's {name}",
                (getattr(ring, name) - exact) / getattr(ring, f"{name}_error"),
            )
        rows = ring.spectrum(2 * np.pi * np.array(indices) / sites)
        for name, exact in levels.items():
            yield f"ring: {name}", ((rows[name] - exact) / rows[f"{name}_error"])[rows.flag == "ok"]


def circles(random: np.random.Generator) -> Iterator[Compared]:
    """Yield the misses of six levels at rest, against depths that are higher by six."""
    for _ in range(CIRCLES):
        eta = float(np.sinh(random.uniform(-3, 3)))
        length = random.uniform(0.05, 1) * longest_length(eta)
        usual = circle_columns(eta, length, 0, 6)
        deeper = circle_columns(eta, length, 0, 6, [depth + 6 for depth in usual_depths(0)])
        for name in ("energy", "gap", "magnetization", "weight"):
            has_bar = usual[f"{name}_error"] > 0
            yield f"circle: {name}", (usual[name] - deeper[name])[has_bar] / usual[f"{name}_error"][has_bar]


def moving_particles(random: np.random.Generator) -> Iterator[Compared]:
    """Yield the misses of the lightest moving level on a long circle, against the infinite volume."""
    for _ in range(MOVING_PARTICLES):
        eta = float(np.sinh(random.uniform(-3, 3)))
        length = random.uniform(0.65, 1) * longest_length(eta)
        momentum = int(random.integers(1, LARGEST_MOMENTUM + 1))
        level = isinglct.finite_volume(eta, length, momentum, levels=1).iloc[0]
        particle = isinglct.spectrum(eta).iloc[0]
        energy = np.hypot(particle.mass, 2 * np.pi * momentum / length)
        weight = particle.sigma**2 / energy
        weight_error = 2 * weight * particle.sigma_error / particle.sigma
        yield "moving particle: gap", (level.gap - energy) / np.hypot(level.gap_error, particle.mass_error)
        yield "moving particle: weight", (level.weight - weight) / np.hypot(level.weight_error, weight_error)


def coverage() -> pd.DataFrame:
    """Return each comparison's share of misses within one and two bars, and its typical and worst miss."""
    misses: dict[str, list[float]] = {}
    for seed, comparison in enumerate((rings, circles, moving_particles), start=200):
        for name, values in comparison(np.random.default_rng(seed)):
            misses.setdefault(name, []).extend(np.atleast_1d(abs(values)))
    rows = {}
    for name, sizes in misses.items():
        rows[name] = {
            "count": len(sizes),
            "within_one": np.mean(np.less(sizes, 1)),
            "within_two": np.mean(np.less(sizes, 2)),
            "median": np.median(sizes),
            "worst": np.max(sizes),
        }
    return pd.DataFrame.from_dict(rows, orient="index")


def cpu_seconds(call: Callable[[], object]) -> float:
    """Return the processor time of one call."""
    started = time.process_time()
    call()
    return time.process_time() - started


def print_costs() -> None:
    """Print the cost of a further η in `thermodynamics`, and of six levels of a circle and of a ring."""
    isinglct.thermodynamics(0)
    etas = np.linspace(-6, 6, 1000)
    alone = cpu_seconds(lambda: [isinglct.thermodynamics(eta) for eta in etas[::10]]) / 100
    in_a_list = cpu_seconds(lambda: isinglct.thermodynamics(etas)) / len(etas)
    print(f"thermodynamics, a further eta: {1e3 * alone:.2f} ms alone, {1e3 * in_a_list:.2f} ms in a list")
    for momentum in (0, 1, 6):
        seconds = cpu_seconds(partial(isinglct.finite_volume, 1, longest_length(1), momentum))
        print(f"six levels of a circle at the momentum {momentum}: {seconds:.2f} s")
    for k in (0, 2 * np.pi / 18):
        seconds = cpu_seconds(partial(isinglct.Chain(1, 0.06, sites=18).spectrum, k))
        print(f"six levels of a ring at k = {k:.2f}: {seconds:.2f} s")


def main() -> None:
    print_costs()
    # Some of the random chains are far from the critical point.
    warnings.simplefilter("ignore", isinglct.AccuracyWarning)
    table = coverage()
    print(table.round(2).to_string())
    if any((table[column] < share).any() for column, share in PROMISED.items()):
        sys.exit("a promise about the bars is broken")


if __name__ == "__main__":
    main()
