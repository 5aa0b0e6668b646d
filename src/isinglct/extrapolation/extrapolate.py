"""This module gives the stable levels at Δmax = ∞: from the truncations, or from two quarks if better."""

import math
from dataclasses import replace

import numpy as np

from isinglct.arrays import Bools, Floats
from isinglct.extrapolation.converged import Converged, flags_of, warn_if_incomplete
from isinglct.extrapolation.ladder import climb
from isinglct.extrapolation.ladder_tuning import TUNED
from isinglct.extrapolation.level_fits import fitted_levels
from isinglct.extrapolation.quantities import Measured, Quantities, leading_count, resized
from isinglct.extrapolation.truncations import LEAST_SPAN, truncation_sizes
from isinglct.extrapolation.two_fermion import two_fermion_levels
from isinglct.lightcone.matrices import Matrices
from isinglct.numerics.estimate import Estimate
from isinglct.observables.resolution import resolution
from isinglct.observables.spectral import EPSILON_AMPLITUDE, SIGMA_AMPLITUDE
from isinglct.vacuum.curve import Magnetization
from isinglct.vacuum.endpoint import exponent


def converge(matrices: Matrices, eta: float, vacuum: Magnetization) -> Converged:
    """Return the stable levels at this η, extrapolated to Δmax = ∞ from these matrices and their truncations.

    `vacuum` has ⟨σ⟩ and the susceptibility at this η. docs/method.md explains the extrapolation.
    """
    warn_if_incomplete(eta)
    vev = vacuum.sigma_vev
    delta_max = truncation_sizes(matrices.delta_max)[-1]
    ladder = climb(matrices, exponent(eta, vev))
    levels, is_poor_fit = fitted_levels(ladder, eta, vev)

    # This is an empty array if no level was fitted.
    threshold_squared = 4 * levels.values.mass_squared[:1]
    if eta < 0 and not _is_well_resolved(threshold_squared, eta, vev, delta_max).any():
        levels, is_two_fermion = _completed_by_two_quarks(levels, eta, vev, delta_max)
    else:
        is_two_fermion = np.zeros(len(levels.values.mass_squared), bool)
    limit = in_units_of_the_field(levels, is_two_fermion, eta, vacuum, delta_max)

    is_poor_fit = resized(is_poor_fit, len(is_two_fermion), False).astype(bool)
    flags = np.where(is_poor_fit & ~is_two_fermion, "poor_fit", limit.flags)
    # A level at the threshold may be fitted a little above it.
    masses = np.minimum(limit.masses, 2 * limit.masses[0])
    return replace(limit, masses=masses, flags=tuple(flags.tolist()))


def _is_well_resolved(mass_squared: Floats, eta: float, vev: float, delta_max: int) -> Bools:
    """Return whether the three largest truncations fully resolve a meson of each m²/⟨σ⟩."""
    return resolution(mass_squared, eta**2 / vev, delta_max - LEAST_SPAN) > TUNED.full_resolution


def _completed_by_two_quarks(
    fits: Measured, eta: float, vev: float, delta_max: int
) -> tuple[Measured, Bools]:
    """Return all stable levels, and for each whether it is from the two-quark equation.

    Each level is from the fit or from that equation, whichever has the smaller bar.
    """
    mesons = two_fermion_levels(eta, vev)
    fitted_count = len(fits.values.mass_squared)
    # A meson that the basis resolves well, and yet does not bind, is not stable.
    is_missed = ~_is_well_resolved(mesons.values.mass_squared[fitted_count:], eta, vev, delta_max)
    count = fitted_count + leading_count(is_missed)
    # A level that one source lacks gets an infinite bar there.
    fits = Measured.of(resized(fits, count, np.inf))
    mesons = Measured.of(resized(mesons, count, np.inf))
    is_two_fermion = mesons.errors.mass_squared < fits.errors.mass_squared
    return Measured.of(np.where(is_two_fermion, mesons, fits)), is_two_fermion


def in_units_of_the_field(
    levels: Measured, is_two_fermion: Bools, eta: float, vacuum: Magnetization, top: int
) -> Converged:
    """Convert levels from units ⟨σ⟩ = 1 to h = 1, add the bar of ⟨σ⟩, and return them with their flags.

    `top` is the largest Δmax that was used.
    """
    vev = vacuum.sigma_vev
    values = levels.values
    # m² grows no faster than ⟨σ⟩ does. Far below Tc it grows more slowly, so this bar is cautious.
    errors_from_vev = vacuum.sigma_vev_error / vev * np.array(values)
    errors = Quantities(*np.hypot(levels.errors, errors_from_vev))

    masses = np.sqrt(vev * values.mass_squared)
    mass_errors = vev * errors.mass_squared / (2 * masses)
    c = Estimate(values.stress, errors.stress).squared().times(1 / 2)
    sigma_unit = SIGMA_AMPLITUDE * vev
    epsilon_unit = EPSILON_AMPLITUDE * math.sqrt(vev)
    methods = np.where(is_two_fermion, "two_quark", "lightcone")
    flags = flags_of(eta, masses, mass_errors, masses[0], methods, top)
    return Converged(
        masses=masses,
        mass_errors=mass_errors,
        c=c.value,
        c_errors=c.error,
        flags=tuple(flags.tolist()),
        sigma=sigma_unit * values.sigma,
        sigma_errors=sigma_unit * errors.sigma,
        epsilon=epsilon_unit * values.epsilon,
        epsilon_errors=epsilon_unit * errors.epsilon,
        methods=tuple(methods.tolist()),
        eta=eta,
        delta_max=top,
        **vacuum._asdict(),
    )
