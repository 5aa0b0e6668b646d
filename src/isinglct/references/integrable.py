"""This module gives the exact masses of the integrable minimal models, in units |λ⟨O⟩| = 1.

With E the bulk energy density and h the weight of O, λ⟨O⟩ = E/(1 − h). E is from the thermodynamic Bethe
ansatz (Al. Zamolodchikov; Fateev).
"""

from math import cos, pi, sin, sqrt, tan
from typing import NamedTuple

from isinglct.references import e8


class LowestLevel(NamedTuple):
    """This is the first bound state of two kinks or, if they have none, the edge of their continuum."""

    mass: float
    is_particle: bool


def lowest_level(p: int, q: int, r: int, s: int) -> LowestLevel | None:
    """Return the exact lowest level of M(p,q) deformed by the primary (r,s), or None if none is known.

    It is known for the integrable deformations (1,2), (2,1) and (1,3).
    """
    if p > q:
        p, q, r, s = q, p, s, r
    # The Kac table has each primary under two names.
    names = {(r, s), (p - r, q - s)}
    xi = p / (q - p)
    # With the kink's mass M, the bound state has the mass 2M sin(angle), and E = −M² · energy.
    if names & {(1, 2), (2, 1)}:
        if (1, 2) not in names:
            xi = -1 - xi
        angle = pi * xi / (3 * xi + 6)
        energy = sin(angle) / (4 * sqrt(3) * sin(pi * (2 * xi + 2) / (3 * xi + 6)))
    elif (1, 3) in names:
        angle = pi * xi / 2
        energy = tan(angle) / 4
    else:
        return None
    weight = ((q * r - p * s) ** 2 - (p - q) ** 2) / (4 * p * q)
    kink_mass = sqrt((1 - weight) / abs(energy))
    mass = 2 * sin(min(angle, pi / 2)) * kink_mass
    return LowestLevel(mass, is_particle=angle < pi / 2 - 1e-9)


def exact_masses(p: int, q: int, r: int, s: int) -> list[float]:
    """Return the exact masses, if any are known, of the particles that T creates in M(p,q) + (r,s)."""
    lowest = lowest_level(p, q, r, s)
    if lowest is None or not lowest.is_particle:
        return []
    if {p, q} == {3, 4}:
        return list(lowest.mass * e8.mass_ratios()[:3])
    if {p, q} == {4, 5}:
        # This is the E7 theory. Its particles 1 and 3 are odd under spin reversal.
        return [lowest.mass, lowest.mass * cos(pi / 18) / cos(5 * pi / 18)]
    return [lowest.mass]
