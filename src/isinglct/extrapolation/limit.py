"""The stable levels at Δmax = ∞, from a ladder of truncations."""

import math
import warnings

import numpy as np

from isinglct.accuracy import resolution
from isinglct.arrays import Bools, Floats
from isinglct.converged import Converged
from isinglct.errors import AccuracyWarning
from isinglct.extrapolation.ladder import LEAST_RESOLUTION, Ladder, climb
from isinglct.extrapolation.rungs import LEAST_SPAN
from isinglct.extrapolation.series import Estimate
from isinglct.extrapolation.truncation import RESOLVED_BINDING, fit_level, soft_pair_error, threshold_errors
from isinglct.extrapolation.two_fermion import (
    LARGEST_COMPLETE_ETA,
    LEVELS_BEYOND,
    screening,
    two_fermion_levels,
)
from isinglct.lightcone.endpoint import exponent
from isinglct.lightcone.matrices import Matrices
from isinglct.observables.spectral import EPSILON_AMPLITUDE, SIGMA_AMPLITUDE
from isinglct.vev import magnetization

_WELL_RESOLVED = 3.0
_LARGEST_CONVERGED_ERROR = 1e-3


def converge(matrices: Matrices, eta: float) -> Converged:
    if -eta > LARGEST_COMPLETE_ETA:
        advice = f"beyond |eta| = {LARGEST_COMPLETE_ETA:g}, only the lowest {LEVELS_BEYOND} levels are listed"
        warnings.warn(advice, AccuracyWarning, stacklevel=3)
    return _extrapolated(climb(matrices, exponent(eta, magnetization(eta).sigma_vev)), eta)


def _extrapolated(ladder: Ladder, eta: float) -> Converged:
    vacuum = magnetization(eta)
    vev, top = vacuum.sigma_vev, ladder.delta_max[-1]
    values, errors = _fitted(ladder, eta, vev)
    is_two_fermion = np.zeros(values.shape[1], bool)
    threshold = 4 * values[0, 0] if values.size else math.inf
    if eta < 0 and not (
        values.size and resolution(threshold, eta**2 / vev, top - LEAST_SPAN) > _WELL_RESOLVED
    ):
        values, errors, is_two_fermion = _completed(values, errors, eta, vev, top)

    # Above Tc a mass depends on ⟨σ⟩ up to twice as strongly as its unit does.
    errors = np.hypot(errors, values * vacuum.sigma_vev_error / vev * (2 if eta > 0 else 1))
    masses = np.sqrt(vev * np.minimum(values[0], 4 * values[0, 0]))
    mass_errors = vev * errors[0] / (2 * masses)
    units = np.array([[SIGMA_AMPLITUDE * vev], [EPSILON_AMPLITUDE * math.sqrt(vev)]])
    sigma, epsilon = units * values[2:]
    sigma_errors, epsilon_errors = units * errors[2:]
    binding = np.sqrt(np.maximum(1 - (masses / (2 * masses[0])) ** 2, 0))
    flags = np.select(
        [
            is_two_fermion,
            binding * top < RESOLVED_BINDING,
            (eta > 0) & (masses > masses[0]),
            mass_errors > _LARGEST_CONVERGED_ERROR * masses,
        ],
        ["two_fermion", "near_threshold", "soft_pair", "unconverged"],
        "ok",
    )
    c, c_errors = values[1] ** 2 / 2, (abs(values[1]) + errors[1] / 2) * errors[1]
    levels = (masses, mass_errors, c, c_errors, tuple(flags.tolist()))
    return Converged(*levels, sigma, sigma_errors, epsilon, epsilon_errors, eta, int(top), *vacuum)


def _fitted(ladder: Ladder, eta: float, vev: float) -> tuple[Floats, Floats]:
    """The values and errors `[quantity, level]`."""
    s, count = exponent(eta, vev), ladder.levels.shape[1]
    estimates = np.zeros((2, 4, count))
    offset = ladder.fitted_response(s).offset if count else Estimate(0, 0)
    for level in range(count):
        top = ladder.levels[:, level, -1]
        resolved = resolution(top[0], eta**2 / vev, ladder.delta_max)
        used = (resolved > LEAST_RESOLUTION) & np.isfinite(ladder.levels[0, level])
        noises = _known_errors(
            ladder, level, np.maximum(resolved, 0), min(screening(eta, vev), 0.01) if eta < 0 else 0.01
        )
        pair = soft_pair_error(s, ladder.delta_max[-1], level)
        for quantity in range(4):
            # An overlap may pass through zero, and its errors do not vanish with it.
            size = max(abs(top[quantity]), 0.3 * abs(ladder.levels[quantity, 0, -1]))
            values, slopes = (array[quantity, level, used] for array in (ladder.levels, ladder.levels_slope))
            noise = noises[min(quantity, 1), used]
            value, error = fit_level(s, ladder.delta_max[used], values, slopes, offset, size, noise)
            estimates[:, quantity, level] = value, np.hypot(error, size * pair * (3 if quantity else 1))
    return estimates[0], estimates[1]


def _known_errors(ladder: Ladder, level: int, resolved: Floats, screened: float) -> Floats:
    """What lies outside the series, for the mass and for the overlaps. The factors are observed."""
    tail = np.exp(-2 / 3 * resolved**1.5)
    unresolved = tail * (0.01 * tail + 0.3 * screened)
    binding = math.sqrt(max(1 - ladder.levels[0, level, -1] / (4 * ladder.levels[0, 0, -1]), 0))
    unbound = 100 * screened * threshold_errors(ladder.delta_max, binding)
    residuals = ladder.residuals[level]
    parts = [[unresolved, unbound[0], 0.03 * residuals**2], [30 * unresolved, unbound[1], 3e-5 * residuals]]
    return np.linalg.norm(parts, axis=1)


def _completed(
    values: Floats, errors: Floats, eta: float, vev: float, top: int
) -> tuple[Floats, Floats, Bools]:
    """Each level from the fit or from the two-quark equation, whichever has the smaller bar."""
    tower, tower_errors = two_fermion_levels(eta, vev)
    fitted = values.shape[1]
    # A meson that the basis resolves well, and yet does not bind, is not stable.
    is_missed = resolution(tower[0, fitted:], eta**2 / vev, top - LEAST_SPAN) < _WELL_RESOLVED
    count = fitted + int(np.cumprod(is_missed).sum())
    values, errors = (
        np.pad(array, [(0, 0), (0, count - fitted)], constant_values=np.inf) for array in (values, errors)
    )
    tower, tower_errors = (
        np.pad(array[:, :count], [(0, 0), (0, max(count - tower.shape[1], 0))], constant_values=np.inf)
        for array in (tower, tower_errors)
    )
    is_better = tower_errors[0] < errors[0]
    return np.where(is_better, tower, values), np.where(is_better, tower_errors, errors), is_better
