"""The resonances: the poles of the fitted S-matrix, at μ = M − iΓ/2."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from isinglct.arrays import Complexes, Floats
from isinglct.continuum.box import Window
from isinglct.continuum.phase_curve import PhaseCurve
from isinglct.numerics.estimate import Estimate

# A pole is near a threshold within these shares of the window from its two ends, or within its own width.
_NEAR_ENDS = np.array([0.05, 0.1])


class Resonance(NamedTuple):
    """One row of resonances.csv. `flag` is "ok", or the flags that apply, joined by "+"."""

    level: int
    mass: float
    mass_error: float
    width: float
    width_error: float
    flag: str

    @classmethod
    def flagged(cls, level: int, mass: Estimate, width: Estimate, **flags: bool) -> Self:
        """A width within two bars of zero gets the flag `zero_width`, and one bar that reaches zero."""
        is_zero = width.value <= 2 * width.error
        flag = "+".join(name for name, applies in {**flags, "zero_width": is_zero}.items() if applies)
        error = max(width.value, width.error) if is_zero else width.error
        return cls(
            level, float(mass.value), float(mass.error), float(width.value), float(error), flag or "ok"
        )


def resonances(window: Window, phase: PhaseCurve, stable_count: int) -> Iterator[Resonance]:
    """The mesons of the fit but the first, which is the heaviest stable level."""
    span = window.top - 2 * window.lightest
    mesons = list(zip(phase.c, phase.b, phase.c_error, phase.b_error, strict=True))[1:]
    for level, (c, b, c_error, b_error) in enumerate(mesons, stable_count + 1):
        pole = complex(_pole(window, np.array(c), np.array(b)))
        mass, width = pole.real, abs(2 * pole.imag)
        distances = np.array([mass - 2 * window.lightest, window.top - mass])
        is_near = bool(np.any(distances < np.maximum(_NEAR_ENDS * span, width)))
        # Where two poles meet, their place is not linear in c and b. So both are moved by two bars.
        moves = 2 * np.array(list(product((-1, 0, 1), repeat=2))).T
        changes = _pole(window, c + moves[0] * c_error, np.maximum(b + moves[1] * b_error, 0)) - pole
        # Each bar is half of the largest change, and Γ changes twice as much as the imaginary part.
        both = Estimate(mass, abs(changes.real).max() / 2), Estimate(width, abs(changes.imag).max())
        yield Resonance.flagged(level, *both, virtual=c < b**2, near_threshold=is_near)


def _pole(window: Window, c: Floats, b: Floats) -> Complexes:
    """If both roots of c − u² + 2ibu are imaginary, this is the one nearer to the threshold."""
    return window.mass_at((np.sqrt(c - b**2 + 0j) - 1j * b) ** 2)


def resonance_arrays(rows: Sequence[Resonance]) -> dict[str, NDArray[Any]]:
    kinds = Resonance.__annotations__.items()
    return {name: np.array([getattr(row, name) for row in rows], kind) for name, kind in kinds}


def stored_resonances(arrays: Mapping[str, Any]) -> tuple[Resonance, ...]:
    return tuple(map(Resonance, *(arrays[name].tolist() for name in Resonance._fields)))
