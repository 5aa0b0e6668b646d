"""Where a result at finite Δmax is far less accurate than usual. docs/precision.md has the measurements."""

import math
from typing import Any

import numpy as np

from isinglct.arrays import Bools, Floats

_GOLDILOCKS_POOR_BELOW = 0.3
_LEAST_RESOLUTION = 1.2
CAVEATS = {
    "small_eta": "the goldilocks xi is poor for |eta| < 0.3 (m1 can be 1% low): use the matched regulator",
    "unresolved": "binding energies and level spacings need delta_max >= 4 |eta|^(5/8): raise delta_max",
}


def is_resolved(eta: float, delta_max: int) -> bool:
    """A meson's wave function has a width |η|^(−5/8) in the momentum fraction; the basis resolves 1/Δmax."""
    return bool(delta_max >= math.ceil(4 * abs(eta) ** (5 / 8)))


def caveat(eta: float, delta_max: int, xi_source: str) -> str:
    """A key of CAVEATS, or "none"."""
    if _is_regulator_poor(eta, xi_source):
        return "small_eta"
    return "none" if is_resolved(eta, delta_max) else "unresolved"


def level_caveats(resolved: Bools, eta: float, xi_source: str) -> list[str]:
    """The same for each level."""
    otherwise = "small_eta" if _is_regulator_poor(eta, xi_source) else "none"
    return [otherwise if is_level_resolved else "unresolved" for is_level_resolved in resolved]


def _is_regulator_poor(eta: float, xi_source: str) -> bool:
    return xi_source == "goldilocks" and abs(eta) < _GOLDILOCKS_POOR_BELOW


def resolution(mass_squared: Any, alpha: float, delta_max: Any) -> Any:
    """How far Δmax lies beyond the levels that a meson occupies, in widths of its wave function's edge.

    With α = η²/⟨σ⟩ and m² in units of ⟨σ⟩, two quarks on a string reach the level (m²/4 − α)/2. Beyond it
    their wave function falls like the Airy function of this number.
    """
    return (delta_max - (mass_squared / 4 - alpha) / 2) / _edge_width(mass_squared)


def _edge_width(mass_squared: Any) -> Any:
    return 0.9 * (mass_squared / 8) ** (1 / 3)


def resolved_levels(masses: Floats, eta: float, vev: float, delta_max: int) -> Bools:
    """False for a stable level that the truncation leaves over about 0.2% off, or even lifts above 2·m1."""
    is_wide_enough = resolution(masses**2 / vev, eta**2 / vev, delta_max) > _LEAST_RESOLUTION
    # Bohr and Sommerfeld's rule counts the mesons below 2·m1, where each quark has the energy m1.
    energy, mass = max(masses[0], abs(eta)), abs(eta)
    action = energy * math.sqrt(energy**2 - mass**2) - (mass**2 * math.acosh(energy / mass) if mass else 0)
    is_stable = (masses < 2 * masses[0]) | (
        np.arange(1, len(masses) + 1) < action / (2 * math.pi * vev) + 1 / 4
    )
    return is_wide_enough | ~is_stable


def heaviest_meson(eta: float, vev: float, delta_max: float) -> float:
    """The mass at which `resolution` is zero. Above it, peaks of a spectral density are artefacts."""
    return math.sqrt(8 * vev * delta_max + 4 * eta**2)


def largest_resolved_mass(eta: float, vev: float, delta_max: int, lightest: float, window: float) -> float:
    """Up to here a smoothed density is good to about 15%. The constants are from comparing truncations."""
    heaviest, threshold = heaviest_meson(eta, vev, delta_max), 2 * lightest
    # A window narrower than about 4/Δmax shows the levels of the continuum one by one, from its very start.
    continuum = threshold + max(heaviest - threshold, 0) * max(window * delta_max - 4, 0) / 40
    if window * delta_max**2 < 40:
        # So narrow a one shows even the errors of the masses just below the threshold.
        continuum = 1.5 * lightest
    # The last mesons before `heaviest` have larger errors still.
    margin = max(0.9 * math.log(1.2 / window), 0) * _edge_width(heaviest**2 / vev)
    return min(continuum, heaviest_meson(eta, vev, max(delta_max - margin, 0)))


def shortest_distance(first: str, second: str, eta: float, delta_max: int) -> float:
    """From here on a correlator is good to 1 or 2%. ε is the more singular, and is in Θ unless η = 0."""
    singular = sum(name == "epsilon" or (name == "theta" and eta != 0) for name in (first, second))
    return (0.4, 2.6, 4.5)[singular] / delta_max
