"""Test the resonances and the phase shift over their whole range: the figures of docs/resonances.md.

    python benchmarks/continuum.py [--quick]

This takes about 10 minutes of one core, and 4 GB. `--quick` leaves out Δmax = 60, and takes 2 minutes.
"""

import argparse
import math
import time
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from isinglct import Hamiltonian
from isinglct.continuum.analysis import scatter
from isinglct.continuum.poles import Resonance
from isinglct.continuum.scattering import Scattering
from isinglct.continuum.soft_fermion import SoftFermion
from isinglct.equal_time.phase import phase_points
from isinglct.lightcone.basis import Basis

GRID = (np.arange(-60, 3) / 20).tolist()
# Δmax = 60 at the first of these was seen while the error bars were set. At the others it was not.
TUNED = (0.0, -0.5, -1.0, -2.0, -3.0)
HELD_BACK = (0.05, -0.15, -0.35, -0.65, -0.9, -1.15, -1.45, -1.7, -2.15, -2.4, -2.65, -2.9)
TABULATED = (-0.1, -0.2, -0.5, -1.0, -2.0)
EQUAL_TIME_ETAS, VOLUMES = (0.1, -0.2, -0.5, -0.8, -1.0, -1.4, -2.0, -2.5, -3.0), (7.0, 8.0)
# A sixth difference: it leaves less of a smooth curve than the bars, on this grid.
STENCIL = np.array([(-1) ** k * math.comb(6, k) for k in range(7)])


class Solved(NamedTuple):
    """`stable` counts the stable levels, and `seconds` is the CPU time of all but their extrapolation."""

    result: Scattering
    stable: int
    seconds: float


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="leave out delta_max = 60")
    is_quick = parser.parse_args().quick
    grid = solve(48, GRID)
    report_times(48, grid)
    report_losses(grid)
    results = {eta: solved.result for eta, solved in grid.items()}
    report("roughness on the grid", roughness(results))
    report_widths(results)
    report("against equal time", against_equal_time(results))
    if not is_quick:
        largest = solve(60, (*TUNED, *HELD_BACK))
        report_times(60, largest)
        for name, etas in (("seen in tuning", TUNED), ("held back", HELD_BACK)):
            pairs = [(results[eta], largest[eta].result) for eta in etas]
            report(f"48 against 60, {len(etas)} eta {name}", against_larger(pairs))


def solve(delta_max: int, etas: Sequence[float]) -> dict[float, Solved]:
    hamiltonian, basis = Hamiltonian.build(delta_max), Basis.build(delta_max)
    limits = [hamiltonian.converged(eta) for eta in etas]
    hamiltonian.derived.clear()
    start = time.process_time()
    soft = SoftFermion.build(basis)
    print(f"delta_max {delta_max}: the soft-fermion matrix takes {time.process_time() - start:.1f} s")
    solved = {}
    for eta, limit in zip(etas, limits, strict=True):
        start = time.process_time()
        result = scatter(hamiltonian, soft, eta, limit.sigma_vev, limit.masses, limit.mass_errors)
        solved[eta] = Solved(result, len(limit.masses), time.process_time() - start)
    return solved


def report_times(delta_max: int, solved: Mapping[float, Solved]) -> None:
    first, *further = (point.seconds for point in solved.values())
    print(
        f"delta_max {delta_max}: the first eta takes {first:.2f} s, and a further one "
        f"{np.median(further):.2f} s (median) and at most {max(further):.2f} s"
    )


def report_losses(grid: Mapping[float, Solved]) -> None:
    """As η falls, levels enter the window from above. So their list has no gap, and never shrinks."""
    lost, most = [], 0
    for eta in sorted(grid, reverse=True):
        result, stable, _ = grid[eta]
        listed = {
            *range(1, stable + 1),
            *(row.level for row in result.resonances if row.mass < result.window.top),
        }
        most = max(most, *listed)
        lost += [(eta, level) for level in range(1, most + 1) if level not in listed]
    print(f"{len(grid)} fits succeeded. Lost resonances, as (eta, level): {lost or 'none'}")


def kind(rows: Sequence[Resonance]) -> str:
    flags = "+".join(row.flag for row in rows)
    return (
        "above m1 + m2"
        if "inelastic" in flags
        else "near a threshold"
        if "near" in flags
        else "in the window"
    )


def roughness(results: Mapping[float, Scattering]) -> Iterator[tuple[str, float]]:
    """Sixth differences over their bars. A width is the square of a coupling, which may change its sign."""
    tables = [{row.level: row for row in results[eta].resonances} for eta in sorted(results)]
    signs = np.where(np.tri(len(STENCIL), dtype=bool), 1, -1)
    for start in range(len(tables) - len(STENCIL) + 1):
        run = tables[start : start + len(STENCIL)]
        for level in set.intersection(*map(set, run)):
            rows = [table[level] for table in run]
            masses, mass_errors, widths, width_errors = np.transpose(
                [(row.mass, row.mass_error, row.width, row.width_error) for row in rows]
            )
            couplings = np.sqrt(widths)
            errors = np.sqrt(widths + width_errors) - couplings
            yield f"mass {kind(rows)}", STENCIL @ masses / np.linalg.norm(STENCIL * mass_errors)
            yield (
                f"width {kind(rows)}",
                abs(signs * couplings @ STENCIL).min() / np.linalg.norm(STENCIL * errors),
            )


def report_widths(results: Mapping[float, Scattering]) -> None:
    print("\neta level mass error width error relative")
    for eta in TABULATED:
        for row in results[eta].resonances:
            if "inelastic" not in row.flag and "virtual" not in row.flag:
                numbers = f"{row.mass:.4f} {row.mass_error:.4f} {row.width:.3g} {row.width_error:.1g}"
                print(f"{eta:g} {row.level} {numbers} {row.width_error / row.width:.1%} {row.flag}")


def against_equal_time(results: Mapping[float, Scattering]) -> Iterator[tuple[str, float]]:
    for eta in EQUAL_TIME_ETAS:
        for volume in VOLUMES:
            points, (low, high) = phase_points(eta, volume), results[eta].rapidity_range
            used = (points["rapidity"] >= low) & (points["rapidity"] <= high)
            ours = results[eta].phase_columns(points["rapidity"][used])
            bars = np.hypot(ours["delta_error"], points["delta_error"][used])
            yield from (("delta", pull) for pull in (ours["delta"] - points["delta"][used]) / bars)


def against_larger(pairs: Sequence[tuple[Scattering, Scattering]]) -> Iterator[tuple[str, float]]:
    """In bars of the smaller truncation alone."""
    for smaller, larger in pairs:
        references = {row.level: row for row in larger.resonances}
        for row in smaller.resonances:
            if (reference := references.get(row.level)) is not None:
                yield f"mass {kind([row])}", (row.mass - reference.mass) / row.mass_error
                yield f"width {kind([row])}", (row.width - reference.width) / row.width_error
            else:
                print(
                    f"eta {smaller.eta:g}: level {row.level} ({row.flag}) is listed only at the smaller size"
                )
        rapidities = np.arange(*smaller.rapidity_range, 0.05)
        ours, theirs = smaller.phase_columns(rapidities), larger.phase_columns(rapidities)
        for name in ("delta", "rho_theta", "rho_sigma"):
            yield from ((name, pull) for pull in (ours[name] - theirs[name]) / ours[f"{name}_error"])


def report(heading: str, pulls: Iterator[tuple[str, float]]) -> None:
    groups = defaultdict(list)
    for name, pull in pulls:
        groups[name].append(abs(pull))
    print(f"\n{heading}: count, share within two bars, and the root mean square and the largest, in bars")
    for name, group in sorted(groups.items()):
        sizes = np.array(group)
        print(
            f"{name:24} {len(sizes):4} {np.mean(sizes <= 2):7.1%} "
            f"{np.sqrt(np.mean(sizes**2)):5.2f} {sizes.max():5.1f}"
        )


if __name__ == "__main__":
    main()
