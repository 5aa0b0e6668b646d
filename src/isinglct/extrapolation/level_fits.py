"""The fit of each level of a ladder, with the errors that its series leaves out."""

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
    """The limits with their bars, and for each level whether the series fits it poorly."""
    s, count, rungs = exponent(eta, vev), len(ladder.levels.mass_squared), ladder.delta_max
    offset = ladder.fitted_response(s).offset if count else Estimate(0, 0)
    screened = min(screening(eta, vev), TUNED.full_screening) if eta < 0 else TUNED.full_screening
    fits, is_poor = Measured.of(np.zeros((2, 4, count))), np.zeros(count, bool)
    for level, squares in enumerate(ladder.levels.mass_squared):
        resolved = resolution(squares[-1], eta**2 / vev, rungs)
        used = (resolved > TUNED.least_resolution) & np.isfinite(squares)
        known = _known_errors(ladder, level, eta**2 / vev, screened)
        cloud = screened * (reach(squares[-1], eta**2 / vev) / rungs[-1]) ** TUNED.cloud_power
        unseen = np.hypot(cloud, soft_pair_error(s, rungs[-1], level))
        for name in Quantities._fields:
            data, slopes = getattr(ladder.levels, name), getattr(ladder.level_slopes, name)
            size = max(abs(data[level, -1]), TUNED.least_size * abs(data[0, -1]))
            noise, weight = (
                (known.mass, 1) if name == "mass_squared" else (known.overlap, TUNED.unseen_in_overlaps)
            )
            fit = fit_level(s, rungs[used], data[level, used], slopes[level, used], offset, size, noise[used])
            getattr(fits.values, name)[level] = fit.value
            getattr(fits.errors, name)[level] = TUNED.bar_factor * np.hypot(fit.error, size * weight * unseen)
            is_poor[level] |= fit.chi2_excess > LARGEST_CHI2_EXCESS
    return fits, is_poor


def _known_errors(ladder: Ladder, level: int, alpha: float, screened: float) -> Errors:
    """At each rung: what the basis lacks of a meson and of a loose pair, and the solver's residual."""
    squares, rungs = ladder.levels.mass_squared[:, -1], ladder.delta_max
    tail = airy_tail(resolution(squares[level], alpha, rungs))
    unresolved = tail * (TUNED.tail_squared * tail + TUNED.tail_screened * screened)
    unbound = threshold_errors(rungs, binding_of(squares[level], 4 * squares[0]))
    share = screened / TUNED.full_screening
    of_the_solver = TUNED.residual_in_overlaps * ladder.residuals[level]
    in_mass = [unresolved, share * unbound.mass]
    in_overlap = [TUNED.tail_in_overlaps * unresolved, share * unbound.overlap, of_the_solver]
    return Errors(np.linalg.norm(in_mass, axis=0), np.linalg.norm(in_overlap, axis=0))
