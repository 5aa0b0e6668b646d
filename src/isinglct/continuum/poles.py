"""This module finds the resonances of the elastic window: the poles of the fitted S-matrix."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from isinglct.arrays import Complexes, Floats
from isinglct.continuum.phase_curve import PhaseCurve
from isinglct.continuum.resonance import Resonance, ResonanceFlag
from isinglct.continuum.window import Window
from isinglct.numerics.estimate import Estimate

# A pole is near a threshold within these shares of the window from its two ends, or within its own width.
_NEAR_ENDS = np.array([0.05, 0.1])


def resonances(window: Window, phase: PhaseCurve, stable_count: int) -> Iterator[Resonance]:
    """Yield the resonance of each fitted meson but the first, which is the heaviest stable level."""
    for meson in range(1, len(phase.c)):
        c = Estimate(phase.c[meson], phase.c_error[meson])
        b = Estimate(phase.b[meson], phase.b_error[meson])
        mass, width = _mass_and_width(window, c, b)
        flags = set()
        if c.value < b.value**2:
            flags.add(ResonanceFlag.VIRTUAL)
        if _is_near_an_end(window, mass.value, width.value):
            flags.add(ResonanceFlag.NEAR_THRESHOLD)
        yield Resonance.measured(stable_count + meson, mass, width, flags)


def _mass_and_width(window: Window, c: Estimate, b: Estimate) -> tuple[Estimate, Estimate]:
    """Return M and Γ of the meson with this c and b, with their bars."""
    pole = complex(_pole(window, np.array(c.value), np.array(b.value)))
    # Where two poles meet, their place is not linear in c and b. So both are moved by two bars.
    c_moves, b_moves = np.transpose(list(product((-2, 0, 2), repeat=2)))
    moved_c = c.value + c_moves * c.error
    moved_b = np.maximum(b.value + b_moves * b.error, 0)
    changes = _pole(window, moved_c, moved_b) - pole
    # Each bar is half of the largest change, and Γ changes twice as much as the imaginary part.
    mass = Estimate(pole.real, abs(changes.real).max() / 2)
    width = Estimate(abs(2 * pole.imag), abs(changes.imag).max())
    return mass, width


def _is_near_an_end(window: Window, mass: float, width: float) -> bool:
    span = window.top - 2 * window.lightest
    distances = np.array([mass - 2 * window.lightest, window.top - mass])
    return bool(np.any(distances < np.maximum(_NEAR_ENDS * span, width)))


def _pole(window: Window, c: Floats, b: Floats) -> Complexes:
    """Return the complex mass at which c − u² + 2ibu vanishes.

    If both roots in u are imaginary, it is the one nearer to the threshold.
    """
    u = np.sqrt(c - b**2 + 0j) - 1j * b
    return window.mass_of_u_squared(u**2)
