"""How well a truncation resolves a meson."""

from typing import Any

# The width of the Airy function's edge over (m²/8)^(1/3), as seen in the errors of the mesons.
_EDGE = 0.9


def resolution(mass_squared: Any, alpha: float, delta_max: Any) -> Any:
    """How far Δmax lies beyond the levels that a meson occupies, in widths of its wave function's edge.

    With α = η²/⟨σ⟩ and m² in units of ⟨σ⟩, two quarks on a string reach the level (m²/4 − α)/2. Beyond it
    their wave function falls like the Airy function of this number.
    """
    return (delta_max - (mass_squared / 4 - alpha) / 2) / edge_width(mass_squared)


def edge_width(mass_squared: Any) -> Any:
    return _EDGE * (mass_squared / 8) ** (1 / 3)
