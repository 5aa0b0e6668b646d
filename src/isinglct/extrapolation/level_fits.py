"""This module fits each level of a ladder, and adds the errors that its series leaves out."""

import numpy as np

from isinglct.arrays import Bools
from isinglct.extrapolation.approach import Errors, fit_level, soft_pair_error, threshold_errors
from isinglct.extrapolation.ladder import Ladder
from isinglct.extrapolation.ladder_tuning import TUNED
from isinglct.extrapolation.quantities import Measured, Quantities
from isinglct.extrapolation.two_fermion import screening
from isinglct.numerics.estimate import Estimate
from isinglct.numerics.gaussian_fit import LARGEST_CHI2_EXCESS
from isinglct.observables.resolution import airy_tail, binding_of, reach, resolution
from isinglct.vacuum.endpoint import exponent


def fitted_levels(ladder: Ladder, eta: float, vev: float) -> tuple[Measured, Bools]:
    """Return the levels' quantities at Δmax = ∞ with their bars, and for each level whether its fit is poor.

    Units are ⟨σ⟩ = 1. docs/method.md explains the bars.
    """
    s = exponent(eta, vev)
    alpha = eta**2 / vev
    sizes = ladder.delta_max
    count = len(ladder.levels.mass_squared)
    offset = ladder.fitted_response(s).offset if count > 0 else Estimate(0, 0)
    screened = min(screening(eta, vev), TUNED.full_screening) if eta < 0 else TUNED.full_screening

    limits = np.zeros((len(Quantities._fields), count))
    errors = np.zeros_like(limits)
    is_poor_fit = np.zeros(count, bool)
    for level, mass_squared in enumerate(ladder.levels.mass_squared):
        is_resolved = resolution(mass_squared[-1], alpha, sizes) > TUNED.least_resolution
        used = is_resolved & np.isfinite(mass_squared)
        known_errors = _known_errors(ladder, level, alpha, screened)
        # No truncation shows these two errors, so they are added after the fit.
        of_dressing = screened * (reach(mass_squared[-1], alpha) / sizes[-1]) ** TUNED.dressing_power
        unseen_error = np.hypot(of_dressing, soft_pair_error(s, sizes[-1], level))

        for quantity, name in enumerate(Quantities._fields):
            if name == "mass_squared":
                noise = known_errors.mass
                unseen_factor = 1.0
            else:
                noise = known_errors.overlap
                unseen_factor = TUNED.unseen_in_overlaps
            values = ladder.levels[quantity][level]
            slopes = ladder.level_slopes[quantity][level]
            of_lightest = ladder.levels[quantity][0, -1]
            scale = max(abs(values[-1]), TUNED.least_size * abs(of_lightest))
            fit = fit_level(s, sizes[used], values[used], slopes[used], offset, scale, noise[used])
            limits[quantity, level] = fit.value
            whole_error = np.hypot(fit.error, scale * unseen_factor * unseen_error)
            errors[quantity, level] = TUNED.bar_factor * whole_error
            if fit.chi2_excess > LARGEST_CHI2_EXCESS:
                is_poor_fit[level] = True
    return Measured(Quantities(*limits), Quantities(*errors)), is_poor_fit


def _known_errors(ladder: Ladder, level: int, alpha: float, screened: float) -> Errors:
    """Return one level's relative errors at each truncation, as far as they are not in the series.

    They are what the basis lacks of a meson's tail and of a loosely bound pair, and the solver's residual.
    """
    sizes = ladder.delta_max
    mass_squared = ladder.levels.mass_squared[level, -1]
    threshold_squared = 4 * ladder.levels.mass_squared[0, -1]

    tail = airy_tail(resolution(mass_squared, alpha, sizes))
    of_tail = tail * (TUNED.tail_squared * tail + TUNED.tail_screened * screened)
    of_loose_pair = threshold_errors(sizes, binding_of(mass_squared, threshold_squared))
    pair_share = screened / TUNED.full_screening
    of_solver = TUNED.residual_in_overlaps * ladder.residuals[level]

    in_mass = [of_tail, pair_share * of_loose_pair.mass]
    in_overlap = [TUNED.tail_in_overlaps * of_tail, pair_share * of_loose_pair.overlap, of_solver]
    return Errors(np.linalg.norm(in_mass, axis=0), np.linalg.norm(in_overlap, axis=0))
