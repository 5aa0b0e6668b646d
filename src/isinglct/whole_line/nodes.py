"""This module lists the nodes: the η at which the table's data are computed.

They crowd towards η = ±∞, as Chebyshev's nodes do in (½ − s)^(1/3).
"""

import math

from isinglct.limits import HIGHEST_LIGHTCONE_ETA, LARGEST_ETA

# The lightcone is extrapolated from this truncation, and equal time from this cutoff.
DELTA_MAX = 60
CUTOFF = 44
_COUNT = 160
# The fit needs the nodes only roughly in place, so ⟨σ⟩ is this times its powers at the two ends.
_ROUGH_VEV = 1.28
# Where a level leaves the spectrum, and where the methods meet, the data or their bars change fastest.
_FURTHER = (0.0, -0.02, 0.02, 0.1, 0.12, 1.0, 1.95, 2.02, 2.05, 30.0, 100.0, -231.0, -232.5, -LARGEST_ETA)


def _node(index: int) -> float:
    """Return the η of the Chebyshev node with this index, to four digits."""
    s = 0.5 - math.sin(math.pi * (index + 0.5) / (2 * _COUNT)) ** 6
    vev = _ROUGH_VEV * max(1 - 2 * s, 1e-15) ** (-1 / 15) * (1 + 2 * s) ** (7 / 15)
    alpha = 4 * s * math.tan(math.pi * s)
    size = float(f"{math.sqrt(alpha * vev):.4g}")
    return -math.copysign(size, s)


_CHEBYSHEV_ETAS = {eta for eta in map(_node, range(_COUNT)) if abs(eta) < LARGEST_ETA}
ETAS = sorted(_CHEBYSHEV_ETAS | set(_FURTHER))
LIGHTCONE_ETAS = [eta for eta in ETAS if eta <= HIGHEST_LIGHTCONE_ETA]
EQUAL_TIME_ETAS = [eta for eta in ETAS if eta > 0]
