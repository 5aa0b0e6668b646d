"""This module measures how well a truncation resolves a meson. Here m² is in units of ⟨σ⟩, and α = η²/⟨σ⟩."""

import numpy as np

from isinglct.arrays import Numbers
from isinglct.observables.accuracy_tuning import TUNED


def resolution(mass_squared: Numbers, alpha: float, delta_max: Numbers) -> Numbers:
    """Return how far Δmax lies beyond the levels that a meson occupies, in widths of its edge.

    Beyond those levels its wave function falls like the Airy function of this number. `mass_squared` is
    m²/⟨σ⟩, and `alpha` is η²/⟨σ⟩.
    """
    return (delta_max - reach(mass_squared, alpha)) / edge_width(mass_squared)


def reach(mass_squared: Numbers, alpha: float) -> Numbers:
    """Return the highest conformal level that a meson's two quarks reach classically: (m²/4 − α)/2."""
    return (mass_squared / 4 - alpha) / 2


def edge_width(mass_squared: Numbers) -> Numbers:
    """Return the number of conformal levels over which a meson's wave function dies out at its `reach`."""
    return TUNED.edge * (mass_squared / 8) ** (1 / 3)


def airy_tail(resolved: Numbers) -> Numbers:
    """Return the relative size, at Δmax, of the wave function of a meson that has this `resolution`."""
    return np.exp(-2 / 3 * np.maximum(resolved, 0) ** 1.5)


def binding_of(mass_squared: Numbers, threshold_squared: Numbers) -> Numbers:
    """Return κ = sqrt(1 − m²/threshold²) of a bound pair, or 0 above the threshold.

    The pair's wave function falls like exp(−κh) in the conformal level h.
    """
    return np.sqrt(np.maximum(1 - mass_squared / threshold_squared, 0))
