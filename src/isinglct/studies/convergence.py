"""How the levels approach their limits as Δmax grows: the paper's figure 4, and our figure of convergence."""

from collections.abc import Iterator

import numpy as np

from isinglct.arrays import Floats, Ints
from isinglct.extrapolation.extrapolate import converge
from isinglct.extrapolation.truncations import truncation_sizes
from isinglct.lightcone.eigenstates import diagonalize
from isinglct.lightcone.matrices import Matrices
from isinglct.lightcone.regulator import find_xi
from isinglct.limits import REGULATORS, SMALLEST_CONVERGED_DELTA_MAX
from isinglct.numerics.power_law import PowerLaw, fit_power_law
from isinglct.observables.accuracy import resolved_levels
from isinglct.observables.spectral import is_stable
from isinglct.pipeline.tables import Rows, numbered
from isinglct.references import e8
from isinglct.vacuum.magnetization import magnetization, sigma_vev

_SMALLEST_SCANNED = 10


def scan_at_fixed_xi(matrices: Matrices, eta: float, vev: float, xi: float) -> tuple[list[Rows], list[Rows]]:
    """Every level at every second Δmax, and the paper's fit of each stable one."""
    top = matrices.delta_max
    sizes = np.arange(top, min(_SMALLEST_SCANNED, top // 2) - 1, -2)[::-1]
    spectra = [diagonalize(matrices.truncate(size), eta, vev, xi, "all").masses for size in sizes]
    scan: list[Rows] = []
    for size, masses in zip(sizes, spectra, strict=True):
        levels = {"level": numbered(masses), "mass": masses, "stable": is_stable(masses)}
        scan.append({"eta": eta, "xi": xi, "delta_max": size, **levels})
    fits = enumerate(fit_stable_levels(sizes, spectra, eta, vev), 1)
    return scan, [{"eta": eta, "level": level, **fit._asdict()} for level, fit in fits]


def fit_stable_levels(sizes: Ints, spectra: list[Floats], eta: float, vev: float) -> list[PowerLaw]:
    """A level converges faster than any power until the basis resolves it, so those sizes are left out."""
    table = np.full((len(sizes), is_stable(spectra[-1]).sum()), np.nan)
    for row, size, masses in zip(table, sizes, spectra, strict=True):
        resolved = np.where(resolved_levels(masses, eta, vev, size), masses, np.nan)[: len(row)]
        row[: len(resolved)] = resolved
    return [fit_power_law(sizes, level) for level in table.T]


def limits(matrices: Matrices, etas: list[float]) -> list[Rows]:
    """What the levels of that scan really tend to, if the basis is large enough to tell."""
    is_enough = matrices.delta_max >= SMALLEST_CONVERGED_DELTA_MAX
    found = [converge(matrices, eta, magnetization(eta)).columns() for eta in etas if is_enough]
    return [{**limit, "reference": limit["mass"], "reference_error": limit["mass_error"]} for limit in found]


def convergence(matrices: Matrices, eta: float) -> Iterator[Rows]:
    """m1 and m2 for both regulators and for the extrapolation, beside the best value known."""
    best, vev, sizes = converge(matrices, eta, magnetization(eta)), sigma_vev(eta), truncation_sizes(matrices.delta_max)
    reference: Rows = {"reference": best.masses[:2], "reference_error": best.mass_errors[:2]}
    if eta == 0:
        reference = {"reference": e8.lightest_mass() * e8.mass_ratios()[:2], "reference_error": 0.0}
    for size in sizes:
        labels = {"eta": eta, "delta_max": size, "level": [1, 2], "mass_error": np.nan, **reference}
        truncated = matrices.truncate(size)
        for regulator in REGULATORS:
            xi = find_xi(truncated, eta, vev, regulator)
            # Where there is no root, the paper's regulator has no point to show.
            if regulator in ("matched", xi.source):
                masses = diagonalize(truncated, eta, vev, xi.value, 2).masses
                yield {**labels, "method": regulator, "mass": masses}
        if size >= SMALLEST_CONVERGED_DELTA_MAX:
            limit = best if size == sizes[-1] else converge(truncated, eta, magnetization(eta))
            masses, errors = limit.masses[:2], limit.mass_errors[:2]
            yield {**labels, "method": "extrapolated", "mass": masses, "mass_error": errors}
