"""How well a truncation resolves a meson."""

import numpy as np

from isinglct.arrays import Numbers
from isinglct.observables.accuracy_tuning import TUNED


def resolution(mass_squared: Numbers, alpha: float, delta_max: Numbers) -> Numbers:
    """How far Δmax lies beyond the levels that a meson occupies, in widths of its wave function's edge.

    With α = η²/⟨σ⟩ and m² in units of ⟨σ⟩, two quarks on a string reach the level (m²/4 − α)/2. Beyond it
    their wave function falls like the Airy function of this number.
    """
    return (delta_max - reach(mass_squared, alpha)) / edge_width(mass_squared)


def reach(mass_squared: Numbers, alpha: float) -> Numbers:
    return (mass_squared / 4 - alpha) / 2


def edge_width(mass_squared: Numbers) -> Numbers:
    return TUNED.edge * (mass_squared / 8) ** (1 / 3)


def airy_tail(resolved: Numbers) -> Numbers:
    """The size at Δmax of the wave function of a meson that has this `resolution`."""
    return np.exp(-2 / 3 * np.maximum(resolved, 0) ** 1.5)


def binding_of(mass_squared: Numbers, threshold_squared: Numbers) -> Numbers:
    """κ: a pair with this mass below its threshold falls off like exp(−κh) in the conformal level h."""
    return np.sqrt(np.maximum(1 - mass_squared / threshold_squared, 0))
