"""The regulator ξ for the levels above the threshold: ξ*, less the small offset that four fermions add.

A wrong ξ moves the threshold by Δmax^(−4s), which the box magnifies by Δmax. The offset is the same for all
levels, so it is read from how the lightest mass approaches its known limit at low truncations.
"""

import numpy as np

from isinglct.extrapolation.approach import fit_offset
from isinglct.lightcone.matrices import Matrices, mass_blocks
from isinglct.numerics.estimate import Estimate
from isinglct.vacuum.endpoint import exponent, ideal_xi

# Cheap, and enough for the offset to 10% down to η = −2, beyond which it matters less and less.
# Steps of 4 avoid the wiggle of four-fermion states.
_SIZES = np.arange(16, 37, 4)


def tuned_xi(matrices: Matrices, eta: float, vev: float, lightest: Estimate) -> float:
    """At η = 0 there is no ξ, and any number will do."""
    if eta == 0:
        return 0.0
    s = float(exponent(eta, vev))
    xi, values, slopes = ideal_xi(s), [], []
    for size in _SIZES.tolist():
        truncated = matrices.truncate(size)
        squares, vectors = np.linalg.eigh(truncated.mass_squared(eta, vev, xi))
        values.append(squares[0])
        slopes.append(eta**2 / s * vectors[:, 0] @ mass_blocks(truncated)[1].applied_to(vectors[:, 0]))
    known = Estimate(lightest.value**2, 2 * lightest.value * lightest.error)
    return xi - fit_offset(s, _SIZES, np.array(values), np.array(slopes), known) / s
