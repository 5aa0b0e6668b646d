"""This module shows how the levels approach their limits as Δmax grows, for figure 4 and our own figure."""

from collections.abc import Iterator

import numpy as np

from isinglct.arrays import Floats, Ints
from isinglct.extrapolation.extrapolate import converge
from isinglct.extrapolation.truncations import truncation_sizes
from isinglct.lightcone.eigenstates import diagonalize
from isinglct.lightcone.matrices import Matrices
from isinglct.lightcone.regulator import find_xi
from isinglct.limits import SMALLEST_CONVERGED_DELTA_MAX
from isinglct.numerics.power_law import PowerLaw, fit_power_law
from isinglct.observables.accuracy import resolved_levels
from isinglct.observables.spectral import is_stable
from isinglct.pipeline.tables import Rows, numbered
from isinglct.references import e8
from isinglct.vacuum.magnetization import magnetization

_SMALLEST_SCANNED = 10


def scan_at_fixed_xi(matrices: Matrices, eta: float, vev: float, xi: float) -> tuple[list[Rows], list[Rows]]:
    """Return rows of every level at every second Δmax, and those of the paper's fit to each stable one."""
    smallest = min(_SMALLEST_SCANNED, matrices.delta_max // 2)
    sizes = np.arange(matrices.delta_max, smallest - 1, -2)[::-1]
    spectra = [diagonalize(matrices.truncate(size), eta, vev, xi, "all").masses for size in sizes]
    scan: list[Rows] = []
    for size, masses in zip(sizes, spectra, strict=True):
        levels = {"level": numbered(masses), "mass": masses, "stable": is_stable(masses)}
        scan.append({"eta": eta, "xi": xi, "delta_max": size, **levels})
    fits = fit_stable_levels(sizes, spectra, eta, vev)
    return scan, [{"eta": eta, "level": level, **fit._asdict()} for level, fit in enumerate(fits, 1)]


def fit_stable_levels(sizes: Ints, spectra: list[Floats], eta: float, vev: float) -> list[PowerLaw]:
    """Return a power law in Δmax for the mass of each stable level. `spectra` has the masses at each size.

    A level converges faster than any power until the basis resolves it, so those sizes are left out.
    """
    stable_count = is_stable(spectra[-1]).sum()
    by_size_and_level = np.full((len(sizes), stable_count), np.nan)
    for row, size, masses in zip(by_size_and_level, sizes, spectra, strict=True):
        is_resolved = resolved_levels(masses, eta, vev, size)
        usable = np.where(is_resolved, masses, np.nan)[:stable_count]
        row[: len(usable)] = usable
    return [fit_power_law(sizes, level_masses) for level_masses in by_size_and_level.T]


def limits(matrices: Matrices, etas: list[float]) -> list[Rows]:
    """Return the extrapolated levels at each η as `reference` rows, or none if the basis is too small."""
    if matrices.delta_max < SMALLEST_CONVERGED_DELTA_MAX:
        return []
    rows: list[Rows] = []
    for eta in etas:
        limit = converge(matrices, eta, magnetization(eta)).columns()
        rows.append({**limit, "reference": limit["mass"], "reference_error": limit["mass_error"]})
    return rows


def convergence(matrices: Matrices, eta: float) -> Iterator[Rows]:
    """Yield rows of m1 and m2 at each Δmax, by regulator and extrapolated, beside the best value known."""
    vacuum = magnetization(eta)
    best = converge(matrices, eta, vacuum)
    reference: Rows = {"reference": best.masses[:2], "reference_error": best.mass_errors[:2]}
    if eta == 0:
        reference = {"reference": e8.lightest_mass() * e8.mass_ratios()[:2], "reference_error": 0.0}
    sizes = truncation_sizes(matrices.delta_max)
    for size in sizes:
        labels = {"eta": eta, "delta_max": size, "level": [1, 2], "mass_error": np.nan, **reference}
        truncated = matrices.truncate(size)
        for regulator in ("goldilocks", "matched"):
            xi = find_xi(truncated, eta, vacuum.sigma_vev, regulator)
            # Where there is no root, the paper's regulator has no point to show.
            if regulator in ("matched", xi.source):
                masses = diagonalize(truncated, eta, vacuum.sigma_vev, xi.value, 2).masses
                yield {**labels, "method": regulator, "mass": masses}
        if size >= SMALLEST_CONVERGED_DELTA_MAX:
            limit = best if size == sizes[-1] else converge(truncated, eta, vacuum)
            lowest_two = {"mass": limit.masses[:2], "mass_error": limit.mass_errors[:2]}
            yield {**labels, "method": "extrapolated", **lowest_two}
