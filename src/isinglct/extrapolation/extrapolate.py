"""The stable levels at Δmax = ∞: from a ladder of truncations, and from two quarks where that is better."""

import math
from dataclasses import replace

import numpy as np

from isinglct.arrays import Bools, Floats
from isinglct.extrapolation.converged import Converged, flags_of, warn_if_incomplete
from isinglct.extrapolation.ladder import climb
from isinglct.extrapolation.ladder_tuning import TUNED
from isinglct.extrapolation.level_fits import fitted_levels
from isinglct.extrapolation.quantities import Measured, Quantities, resized
from isinglct.extrapolation.truncations import LEAST_SPAN, truncation_sizes
from isinglct.extrapolation.two_fermion import two_fermion_levels
from isinglct.lightcone.matrices import Matrices
from isinglct.numerics.estimate import Estimate
from isinglct.observables.resolution import resolution
from isinglct.observables.spectral import EPSILON_AMPLITUDE, SIGMA_AMPLITUDE
from isinglct.vacuum.curve import Magnetization
from isinglct.vacuum.endpoint import exponent


def converge(matrices: Matrices, eta: float, vacuum: Magnetization) -> Converged:
    warn_if_incomplete(eta)
    vev, top = vacuum.sigma_vev, truncation_sizes(matrices.delta_max)[-1]
    levels, is_poor = fitted_levels(climb(matrices, exponent(eta, vev)), eta, vev)
    squares = levels.values.mass_squared
    is_two_fermion = np.zeros(len(squares), bool)
    if eta < 0 and not _is_well_resolved(4 * squares[:1], eta, vev, top).any():
        levels, is_two_fermion = _completed(levels, eta, vev, top)
    limit = in_units_of_the_field(levels, is_two_fermion, eta, vacuum, top)
    is_poor = resized(is_poor, len(is_two_fermion), False).astype(bool) & ~is_two_fermion
    masses = np.minimum(limit.masses, 2 * limit.masses[0])
    return replace(limit, masses=masses, flags=tuple(np.where(is_poor, "poor_fit", limit.flags).tolist()))


def _is_well_resolved(squares: Floats, eta: float, vev: float, top: int) -> Bools:
    return resolution(squares, eta**2 / vev, top - LEAST_SPAN) > TUNED.full_resolution


def _completed(fits: Measured, eta: float, vev: float, top: int) -> tuple[Measured, Bools]:
    """Each level from the fit or from the two-quark equation, whichever has the smaller bar."""
    tower, fitted = two_fermion_levels(eta, vev), len(fits.values.mass_squared)
    # A meson that the basis resolves well, and yet does not bind, is not stable.
    is_missed = ~_is_well_resolved(tower.values.mass_squared[fitted:], eta, vev, top)
    count = fitted + int(np.cumprod(is_missed).sum())
    fits, tower = (Measured.of(resized(levels, count, np.inf)) for levels in (fits, tower))
    is_better = tower.errors.mass_squared < fits.errors.mass_squared
    return Measured.of(np.where(is_better, tower, fits)), is_better


def in_units_of_the_field(
    levels: Measured, is_two_fermion: Bools, eta: float, vacuum: Magnetization, top: int
) -> Converged:
    vev, values = vacuum.sigma_vev, levels.values
    # m² grows no faster than ⟨σ⟩ does. Far below Tc it grows more slowly, so this bar is cautious.
    share = vacuum.sigma_vev_error / vev
    errors = Quantities(*np.hypot(levels.errors, share * np.array(values)))
    masses = np.sqrt(vev * values.mass_squared)
    mass_errors = vev * errors.mass_squared / (2 * masses)
    methods = np.where(is_two_fermion, "two_quark", "lightcone")
    sigma_unit, epsilon_unit = SIGMA_AMPLITUDE * vev, EPSILON_AMPLITUDE * math.sqrt(vev)
    c = Estimate(values.stress, errors.stress).squared().times(1 / 2)
    return Converged(
        masses=masses,
        mass_errors=mass_errors,
        c=c.value,
        c_errors=c.error,
        flags=tuple(flags_of(eta, masses, mass_errors, masses[0], methods, top).tolist()),
        sigma=sigma_unit * values.sigma,
        sigma_errors=sigma_unit * errors.sigma,
        epsilon=epsilon_unit * values.epsilon,
        epsilon_errors=epsilon_unit * errors.epsilon,
        methods=tuple(methods.tolist()),
        eta=eta,
        delta_max=top,
        **vacuum._asdict(),
    )
