"""Masses and c_i at Δmax = ∞, with error bars. docs/precision.md explains and tests the method."""

from dataclasses import dataclass

import numpy as np

from isinglct.accuracy import is_resolved
from isinglct.arrays import Floats, Ints
from isinglct.lightcone.ladder import Ladder
from isinglct.vev import sigma_vev_error

_HIGHEST_ORDER = 4
# The matched ξ misses the ideal one by far less than this. Where ξ has no effect, the fit cannot tell.
_LARGEST_XI_OFFSET = 1.0
# A level of mass 2·m1·sqrt(1 − κ²) follows the power law only once κ·Δmax exceeds about this.
_RESOLVED_BINDING = 8.0
# The relative accuracy of the eigenvalues, times the factor by which extrapolation magnifies noise.
_ROUNDING = 1e-11


@dataclass(frozen=True, eq=False)
class Converged:
    """The stable levels at Δmax = ∞, in units h = 1.

    `flags` holds "ok", "near_threshold" or "unconverged" for each; the last two come with wide bars.
    """

    masses: Floats
    mass_errors: Floats
    c: Floats
    c_errors: Floats
    flags: tuple[str, ...]


def extrapolate(ladder: Ladder, eta: float) -> Converged:
    cutoffs, top = ladder.delta_max, ladder.values[-1]
    xi_offset = _xi_offset(cutoffs, ladder.values[:, 0, 0], ladder.by_xi[:, 0, 0])
    values = ladder.values - xi_offset * ladder.by_xi
    limits, fit_errors = _best_limit(cutoffs, values)

    # What a plain 1/Δmax² law leaves to come; a fit that cannot beat it is not in its regime.
    # It comes from the raw rungs, since the shifted ones may be flat by chance.
    remaining = abs(_limit(cutoffs[-2:], ladder.values[-2:]) - top)
    binding = np.sqrt(1 - (top[0] / (2 * top[0, 0])) ** 2)
    near_threshold = binding * cutoffs[-1] < _RESOLVED_BINDING
    unconverged = (fit_errors[0] > remaining[0] / 2) | (not is_resolved(eta, cutoffs[-1]))
    # Higher levels converge more slowly, so a good fit above a bad one is luck.
    unconverged = np.logical_or.accumulate(unconverged)
    limits = np.where(unconverged, top, limits)
    fit_errors = np.where(near_threshold | unconverged, fit_errors + 2 * remaining, fit_errors)

    regulator_errors = xi_offset * _limit(cutoffs[-2:], ladder.by_xi[-2:])
    vev_errors = sigma_vev_error(eta) * ladder.by_vev
    errors = np.sqrt(fit_errors**2 + regulator_errors**2 + vev_errors**2 + (_ROUNDING * top) ** 2)
    flags = np.where(near_threshold, "near_threshold", np.where(unconverged, "unconverged", "ok"))
    return Converged(limits[0], errors[0], limits[1], errors[1], tuple(flags.tolist()))


def _powers(cutoffs: Ints, terms: int) -> Floats:
    """The columns 1, Δmax^−2, Δmax^−3, …"""
    return (cutoffs[-1] / cutoffs[:, None]) ** np.array([0, *range(2, terms + 1)])


def _limit(cutoffs: Ints, values: Floats) -> Floats:
    """The constant of the series that passes through all these rungs."""
    return np.tensordot(np.linalg.inv(_powers(cutoffs, len(cutoffs)))[0], values, axes=1)


def _best_limit(cutoffs: Ints, values: Floats) -> tuple[Floats, Floats]:
    """For each value, the order that moves least when a term is added or removed, or the top rung dropped."""
    limits, errors = [], []
    for order in range(1, min(_HIGHEST_ORDER, len(cutoffs) - 2) + 1):
        windows = (
            slice(-order - 1, None),
            slice(-order, None),
            slice(-order - 2, None),
            slice(-order - 2, -1),
        )
        limit, *neighbours = (_limit(cutoffs[window], values[window]) for window in windows)
        limits.append(limit)
        errors.append(np.nan_to_num(abs(neighbours - limit).max(axis=0), nan=np.inf))
    return np.choose(np.argmin(errors, axis=0), limits), np.min(errors, axis=0)


def _xi_offset(cutoffs: Ints, lightest: Floats, by_xi: Floats) -> float:
    """How far the matched ξ lies above the one that leaves no slow term, read from the lightest mass.

    An offset in ξ adds a term that falls slower than any of the series' powers. It has the shape of
    dm/dξ, and is the same boundary condition for every level.
    """
    points = min(_HIGHEST_ORDER + 2, len(cutoffs))
    # This combination of the rungs removes the series, and leaves the slow term.
    sieve = np.linalg.inv(_powers(cutoffs[-points:], points))[-1]
    response = sieve @ by_xi[-points:]
    if response == 0:
        return 0.0
    return float(np.clip(sieve @ lightest[-points:] / response, -_LARGEST_XI_OFFSET, _LARGEST_XI_OFFSET))
