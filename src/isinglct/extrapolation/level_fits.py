"""The fit of each level of a ladder, with the errors that its series leaves out.

The sizes of those errors were set by extrapolating from Δmax = 28 to 48 and comparing with 60, as
benchmarks/accuracy.py does.
"""

import math

import numpy as np

from isinglct.arrays import Floats
from isinglct.extrapolation.ladder import LEAST_RESOLUTION, Ladder
from isinglct.extrapolation.quantities import Measured, Quantities
from isinglct.extrapolation.truncation import Errors, fit_level, soft_pair_error, threshold_errors
from isinglct.extrapolation.two_fermion import screening
from isinglct.numerics.series import Estimate
from isinglct.observables.resolution import resolution
from isinglct.vacuum.endpoint import exponent

# An overlap may pass through zero, but its errors keep about this share of those of the lightest level.
_LEAST_SIZE = 0.3
# Two soft fermions move an overlap this many times more than m², as seen against equal time.
_SOFT_PAIR_IN_OVERLAPS = 3.0
# The screening of the string measures how much states of four fermions matter. Near Tc it saturates here.
_FULL_SCREENING = 0.01
# A meson's wave function has an Airy tail beyond the basis. It moves m² by these multiples of the tail
# squared, and of the tail times the screening; and an overlap by the third number times that.
_TAIL_SQUARED, _TAIL_SCREENED, _TAIL_IN_OVERLAPS = 0.01, 0.3, 30.0
# What the eigensolver leaves: in m² for its residual squared, and in an overlap for its residual.
_RESIDUAL_IN_MASS, _RESIDUAL_IN_OVERLAPS = 0.03, 3e-5


def fitted_levels(ladder: Ladder, eta: float, vev: float) -> Measured:
    s, count, sizes = exponent(eta, vev), ladder.levels.level_count, ladder.delta_max
    offset = ladder.fitted_response(s).offset if count else Estimate(0, 0)
    screened = min(screening(eta, vev), _FULL_SCREENING) if eta < 0 else _FULL_SCREENING
    fits = Measured(*(Quantities(*np.zeros((4, count))) for _ in range(2)))
    for level, squares in enumerate(ladder.levels.mass_squared):
        resolved = resolution(squares[-1], eta**2 / vev, sizes)
        used = (resolved > LEAST_RESOLUTION) & np.isfinite(squares)
        known = _known_errors(ladder, level, np.maximum(resolved, 0), screened)
        pair = soft_pair_error(s, sizes[-1], level)
        for name in Quantities._fields:
            data, slopes = getattr(ladder.levels, name), getattr(ladder.level_slopes, name)
            size = max(abs(data[level, -1]), _LEAST_SIZE * abs(data[0, -1]))
            noise, factor = (
                (known.mass, 1) if name == "mass_squared" else (known.overlap, _SOFT_PAIR_IN_OVERLAPS)
            )
            fit = fit_level(s, sizes[used], data[level, used], slopes[level, used], offset, size, noise[used])
            getattr(fits.values, name)[level] = fit.value
            getattr(fits.errors, name)[level] = np.hypot(fit.error, size * pair * factor)
    return fits


def _known_errors(ladder: Ladder, level: int, resolved: Floats, screened: float) -> Errors:
    tail = np.exp(-2 / 3 * resolved**1.5)
    unresolved = tail * (_TAIL_SQUARED * tail + _TAIL_SCREENED * screened)
    squares, residuals = ladder.levels.mass_squared[:, -1], ladder.residuals[level]
    unbound = threshold_errors(ladder.delta_max, math.sqrt(max(1 - squares[level] / (4 * squares[0]), 0)))
    share = screened / _FULL_SCREENING
    in_mass = [unresolved, share * unbound.mass, _RESIDUAL_IN_MASS * residuals**2]
    in_overlap = [_TAIL_IN_OVERLAPS * unresolved, share * unbound.overlap, _RESIDUAL_IN_OVERLAPS * residuals]
    return Errors(np.linalg.norm(in_mass, axis=0), np.linalg.norm(in_overlap, axis=0))
