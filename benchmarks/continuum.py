"""Test the resonances and the phase shift over their whole range: the figures of docs/resonances.md.

    python benchmarks/continuum.py [--quick]

This takes about 11 minutes of one core, and 5 GB. `--quick` leaves out Δmax = 60, and takes 3 minutes.
"""

import argparse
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
from isinglct.equal_time.phase import phase_points
from isinglct.lightcone.basis import Basis
from isinglct.numerics.series import Estimate

# A kind of quantity, and a difference in units of its bar.
Pulls = Iterator[tuple[str, float]]

GRID = (np.arange(2, -61, -1) / 20).tolist()
# No constant of the fit or of its bars was set at these η.
HELD_BACK = [0.04, *(np.arange(-21, -300, -25) / 100).tolist()]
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
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="leave out delta_max = 60")
    is_quick = parser.parse_args().quick
    solved = solve(48, GRID + HELD_BACK)
    results = {eta: solved[eta].result for eta in GRID}
    report_losses(results)
    report_widths(results)
    report("roughness on the grid", roughness(results))
    report("against equal time", against_equal_time(results))
    report("the method for mesons above m1 + m2, against the fit below it", against_the_fit(solved.values()))
    report("equal time above Tc, between circles", between_circles())
    if not is_quick:
        pairs = [(solved[eta].result, larger.result) for eta, larger in solve(60, HELD_BACK).items()]
        report(f"48 against 60, at {len(pairs)} eta that set no bar", against_larger(pairs))


def solve(delta_max: int, etas: Sequence[float]) -> dict[float, Solved]:
    """The CPU time of a point includes the extrapolation of its stable levels."""
    hamiltonian, soft = Hamiltonian.build(delta_max), SoftFermion.build(Basis.build(delta_max))
    solved = {}
    for eta in etas:
        start, limit = time.process_time(), hamiltonian.converged(eta)
        stable = Estimate(limit.masses, limit.mass_errors)
        spectra = box_spectra(hamiltonian, soft, eta, limit.sigma_vev, stable)
        result, seconds = from_spectra(spectra, eta, limit.sigma_vev, stable), time.process_time() - start
        estimates = narrow_mesons(result.window, limit.masses, spectra, len(limit.masses) + 1)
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


def against_larger(pairs: Sequence[tuple[Scattering, Scattering]]) -> Pulls:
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
        rapidities = np.linspace(*smaller.rapidity_range, 25)
        ours, theirs = smaller.phase_columns(rapidities), larger.phase_columns(rapidities)
        for name in ("delta", "rho_theta", "rho_sigma"):
            yield from ((name, pull) for pull in (ours[name] - theirs[name]) / ours[f"{name}_error"])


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
