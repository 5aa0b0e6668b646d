"""This module gives the regulator ξ of the box and the absorber: ξ*, less the offset that four fermions add.

A wrong ξ moves the threshold by Δmax^(−4s), which the box magnifies by Δmax. The offset is the same for all
levels, so it is read from how the lightest mass approaches its known limit at low truncations.
"""

import numpy as np

from isinglct.extrapolation.approach import fit_offset
from isinglct.lightcone.matrices import Matrices, mass_blocks
from isinglct.numerics.estimate import Estimate
from isinglct.vacuum.endpoint import exponent, ideal_xi

# These are cheap, and enough for the offset to 10% down to η = −2, beyond which it matters less and less.
# Steps of 4 avoid the wiggle of four-fermion states.
_TRUNCATIONS = np.arange(16, 37, 4)


def tuned_xi(matrices: Matrices, eta: float, vev: float, lightest: Estimate) -> float:
    """Return the ξ with which the truncated m1 approaches its known value, `lightest`, with no offset."""
    if eta == 0:
        # There is no mass term, so any number will do.
        return 0.0
    s = float(exponent(eta, vev))
    xi = ideal_xi(s)
    lowest_squares = []
    slopes = []
    for delta_max in _TRUNCATIONS.tolist():
        truncated = matrices.truncate(delta_max)
        squares, vectors = np.linalg.eigh(truncated.mass_squared(eta, vev, xi))
        lowest = vectors[:, 0]
        _, mass_log = mass_blocks(truncated)
        lowest_squares.append(squares[0])
        slopes.append(eta**2 / s * lowest @ mass_log.applied_to(lowest))
    known_square = Estimate(lightest.value**2, 2 * lightest.value * lightest.error)
    offset = fit_offset(s, _TRUNCATIONS, np.array(lowest_squares), np.array(slopes), known_square)
    return xi - offset / s
