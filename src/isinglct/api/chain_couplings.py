"""This module turns the couplings of the quantum Ising chain into those of the field theory."""

from __future__ import annotations

import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from isinglct.api.units import aligned, field_of, mass_unit
from isinglct.arrays import Numbers
from isinglct.errors import AccuracyWarning, InputError
from isinglct.limits import LARGEST_ETA, real_array
from isinglct.references.mccoy_wu import SPONTANEOUS_MAGNETIZATION
from isinglct.whole_line import table

# Up to this lightest gap, in units of J, the two lowest gaps are within 1% of the chain's own.
_LARGEST_GAP = 2.0
_IF_NEGATIVE = {
    "g": "Its sign makes no difference, so give |g|",
    "J": "An antiferromagnet is this chain only if its field h is staggered: then give |J| (docs/primer.md)",
}


def from_chain(g: ArrayLike, h: ArrayLike, J: ArrayLike = 1.0) -> dict[str, Any]:
    """Return the field theory's m and h for the chain H = −J Σ (σᶻσᶻ + g σˣ + h σᶻ) of Pauli matrices.

    They match the chain's fermion mass, its velocity and its string tension. The masses of the field theory
    are then the chain's energy gaps at zero momentum, in the unit of J. It warns if the lightest gap exceeds
    2 J, which is too far from the critical point g = 1, h = 0.

    The bars of those masses leave out the error of the lattice, which is far larger. `Chain` includes it.

    Args:
        g: The transverse field, one value or several. The chain is ordered for g < 1.
        h: The longitudinal field.
        J: The ferromagnetic exchange, in any unit of energy.

    Returns:
        A dict of `m` and `h`, to pass to `spectrum`.

    Raises:
        IsingError: If g or J is not positive, or if the lists have different lengths.

    >>> isinglct.spectrum(**isinglct.from_chain(g=0.95, h=0.01)).mass[:2].round(2).tolist()
    [0.6, 0.87]
    """
    given = [
        real_array(name, value, "1.0") for name, value in zip("ghJ", aligned(g=g, h=h, J=J), strict=True)
    ]
    try:
        transverse, longitudinal, exchange = np.broadcast_arrays(*given)
    except ValueError:
        raise InputError("g, h and J have different lengths: give as many of each, or one") from None
    for name, values in zip("ghJ", given, strict=True):
        if not np.all(abs(values) < 1e100):
            raise InputError(f"{name} must be a finite number such as 0.5")
    for name, values, meaning in (("g", transverse, "is classical"), ("J", exchange, "has no energy scale")):
        if np.any(values == 0):
            raise InputError(f"{name} must be positive: at 0 the chain {meaning}, and no field theory holds")
        if np.any(values < 0):
            raise InputError(f"{name} must be positive. {_IF_NEGATIVE[name]}")
    mass, field = field_theory_couplings(transverse, longitudinal)
    gap = _lightest(mass.ravel(), field.ravel()).max(initial=0)
    if gap > _LARGEST_GAP:
        advice = (
            f"the infinite chain's lightest gap is {gap:.3g} J, and beyond {_LARGEST_GAP:g} J the field "
            "theory may miss the gaps by over 1%: take g nearer to 1, or a smaller h"
        )
        warnings.warn(advice, AccuracyWarning, stacklevel=2)
    couplings = {"m": exchange * mass, "h": field_of(exchange) * field}
    return {name: values if np.ndim(values) else float(values) for name, values in couplings.items()}


def field_theory_couplings(g: Numbers, h: Numbers) -> tuple[Numbers, Numbers]:
    """Return the field theory's m and h for a chain with J = 1."""
    return 2 * (g - 1), 2 * h * np.sqrt(g) * spin_factor(g)


def spin_factor(g: Numbers) -> Numbers:
    """Return σᶻ over σ at J = 1. It makes the spontaneous magnetization the chain's (1 − g²)^(1/8)."""
    return ((1 + g) / 2) ** (1 / 8) / SPONTANEOUS_MAGNETIZATION


def _lightest(mass: Any, field: Any) -> Any:
    """Return the lightest mass at each m and h, which may be 0."""
    unit = np.maximum(np.maximum(mass_unit(field), abs(mass) / LARGEST_ETA), 1e-300)
    return unit * table.masses(mass / unit, 1)[0]
