"""Test the resonances and the phase shift over their whole range: the figures of docs/resonances.md.

    python benchmarks/continuum.py

This takes about 3 minutes of one core.
"""

import math
import time
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from isinglct import Hamiltonian
from isinglct.continuum.analysis import box_spectra, from_spectra
from isinglct.continuum.mesons import narrow_mesons
from isinglct.continuum.poles import Resonance
from isinglct.continuum.scattering import Scattering
from isinglct.continuum.soft_fermion import SoftFermion
from isinglct.equal_time.circle_phase import phase_points
from isinglct.lightcone.basis import Basis

# A kind of quantity, and a difference in units of its bar.
Pulls = Iterator[tuple[str, float]]

GRID = (np.arange(2, -61, -1) / 20).tolist()
TABULATED = (-0.1, -0.2, -0.5, -1.0, -2.0)
EQUAL_TIME_ETAS, VOLUMES = (0.1, -0.2, -0.5, -0.8, -1.0, -1.4, -2.0, -2.5, -3.0), (7.0, 8.0)
ABOVE_TC_ETAS = (0.25, 0.5, 1.0, 1.5, 2.0, 3.0, 4.0, 6.0)
LONG_CIRCLES, SHORT_CIRCLES = (7.5, 8.0, 8.5, 9.0), (6.0, 6.5)
# A sixth difference: it leaves less of a smooth curve than the bars, on this grid.
STENCIL = np.array([(-1) ** k * math.comb(6, k) for k in range(7)])


class Solved(NamedTuple):
    """`estimates` are from the method for mesons above m1 + m2, applied from the first resonance on."""

    result: Scattering
    estimates: list[Resonance]
    seconds: float


def main() -> None:
    solved = solve(48, GRID)
    results = {eta: solved[eta].result for eta in GRID}
    report_losses(results)
    report_widths(results)
    report("roughness on the grid", roughness(results))
    report("against equal time", against_equal_time(results))
    report("the method for mesons above m1 + m2, against the fit below it", against_the_fit(solved.values()))
    report("equal time above Tc, between circles", between_circles())


def solve(delta_max: int, etas: Sequence[float]) -> dict[float, Solved]:
    hamiltonian, soft = Hamiltonian.build(delta_max), SoftFermion.build(Basis.build(delta_max))
    solved = {}
    for eta in etas:
        start, spectra = time.process_time(), box_spectra(hamiltonian, soft, eta)
        result, seconds = from_spectra(spectra, eta), time.process_time() - start
        estimates = narrow_mesons(result.window, result.stable_masses, spectra, len(result.stable_masses) + 1)
        solved[eta] = Solved(result, list(estimates), seconds)
    first, *further = (point.seconds for point in solved.values())
    print(
        f"\ndelta_max {delta_max}: the first eta takes {first:.2f} s, and a further one "
        f"{np.median(further):.2f} s (median) and at most {max(further):.2f} s"
    )
    return solved


def report_losses(results: Mapping[float, Scattering]) -> None:
    """As η falls, levels enter the window from above. So their list has no gap, and never shrinks."""
    lost, most = [], 0
    for eta in sorted(results, reverse=True):
        result = results[eta]
        listed = {row.level for row in result.resonances if row.mass < result.window.top}
        listed |= set(range(1, len(result.stable_masses) + 1))
        most = max(most, *listed)
        lost += [(eta, level) for level in range(1, most + 1) if level not in listed]
    print(f"{len(results)} fits succeeded. Lost resonances, as (eta, level): {lost or 'none'}")


def report_widths(results: Mapping[float, Scattering]) -> None:
    print("\neta level mass error width error relative")
    for eta in TABULATED:
        for row in results[eta].resonances:
            if "inelastic" not in row.flag and "virtual" not in row.flag:
                numbers = f"{row.mass:.4f} {row.mass_error:.4f} {row.width:.4g} {row.width_error:.1g}"
                print(f"{eta:g} {row.level} {numbers} {row.width_error / row.width:.1%} {row.flag}")


def kind(rows: Sequence[Resonance]) -> str:
    flags = "+".join(row.flag for row in rows)
    if "inelastic" in flags:
        return "above m1 + m2"
    return "near a threshold" if "near" in flags else "in the window"


def roughness(results: Mapping[float, Scattering]) -> Pulls:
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


def against_equal_time(results: Mapping[float, Scattering]) -> Pulls:
    for eta in EQUAL_TIME_ETAS:
        for volume in VOLUMES:
            points, (low, high) = phase_points(eta, volume), results[eta].rapidity_range
            used = (points["rapidity"] >= low) & (points["rapidity"] <= high)
            ours = results[eta].phase_columns(points["rapidity"][used])
            bars = np.hypot(ours["delta_error"], points["delta_error"][used])
            yield from (("delta", pull) for pull in (ours["delta"] - points["delta"][used]) / bars)


def against_the_fit(points: Iterable[Solved]) -> Pulls:
    for result, estimates, _ in points:
        fitted = {row.level: row for row in result.resonances if "inelastic" not in row.flag}
        for row in estimates:
            if (fit := fitted.get(row.level)) is not None:
                yield "mass", (row.mass - fit.mass) / math.hypot(row.mass_error, fit.mass_error)
                yield "width", (row.width - fit.width) / math.hypot(row.width_error, fit.width_error)


def between_circles() -> Pulls:
    """Each level traces an arc of δ on the long circles, and a short circle's lower levels must lie on it."""
    for eta in ABOVE_TC_ETAS:
        arcs = defaultdict(list)
        for volume in LONG_CIRCLES:
            points = phase_points(eta, volume)
            theta, delta = points["rapidity"], points["delta"]
            numbers = np.rint((points["mu"] * np.tanh(theta / 2) * volume / 4 + delta) / np.pi)
            for number, *point in zip(numbers, theta, delta, points["delta_error"], strict=True):
                arcs[number].append(point)
        for volume in SHORT_CIRCLES:
            points = phase_points(eta, volume)
            for theta, delta, error in zip(
                points["rapidity"], points["delta"], points["delta_error"], strict=True
            ):
                for thetas, deltas, errors in map(np.transpose, arcs.values()):
                    if len(thetas) == len(LONG_CIRCLES) and thetas.min() < theta < thetas.max():
                        traced, bar = (np.interp(theta, thetas[::-1], row[::-1]) for row in (deltas, errors))
                        yield "delta", (delta - traced) / math.hypot(error, bar)


def report(heading: str, pulls: Pulls) -> None:
    groups = defaultdict(list)
    for name, pull in pulls:
        groups[name].append(abs(pull))
    print(f"\n{heading}: count, share within two bars, and the root mean square and the largest, in bars")
    for name, group in sorted(groups.items()):
        sizes = np.array(group)
        spread = f"{np.sqrt(np.mean(sizes**2)):5.2f} {sizes.max():5.1f}"
        print(f"{name:24} {len(sizes):4} {np.mean(sizes <= 2):7.1%} {spread}", flush=True)


if __name__ == "__main__":
    main()
