"""Exact masses of the integrable minimal models, in units |λ⟨O⟩| = 1.

With E the bulk energy density and h the weight of O, λ⟨O⟩ = E/(1 − h). E is from the thermodynamic Bethe
ansatz (Al. Zamolodchikov; Fateev).
"""

from math import cos, pi, sin, sqrt, tan
from typing import NamedTuple

from isinglct.references import e8


class LowestLevel(NamedTuple):
    """The first bound state of two kinks or, if they have none, the edge of their continuum."""

    mass: float
    is_particle: bool


def lowest_level(p: int, q: int, r: int, s: int) -> LowestLevel | None:
    """For the deformations (1,2), (2,1) and (1,3), which are integrable. None for any other."""
    if p > q:
        p, q, r, s = q, p, s, r
    names, xi = {(r, s), (p - r, q - s)}, p / (q - p)
    # With the kink's mass M, the bound state has the mass 2M sin(angle), and E = −M² · energy.
    if names & {(1, 2), (2, 1)}:
        xi = xi if (1, 2) in names else -1 - xi
        angle = pi * xi / (3 * xi + 6)
        energy = sin(angle) / (4 * sqrt(3) * sin(pi * (2 * xi + 2) / (3 * xi + 6)))
    elif (1, 3) in names:
        angle = pi * xi / 2
        energy = tan(angle) / 4
    else:
        return None
    weight = ((q * r - p * s) ** 2 - (p - q) ** 2) / (4 * p * q)
    return LowestLevel(2 * sin(min(angle, pi / 2)) * sqrt((1 - weight) / abs(energy)), angle < pi / 2 - 1e-9)


def exact_masses(p: int, q: int, r: int, s: int) -> list[float]:
    """The lightest particles that the stress tensor creates. Empty if none are known."""
    lowest = lowest_level(p, q, r, s)
    if lowest is None or not lowest.is_particle:
        return []
    if {p, q} == {3, 4}:
        return list(lowest.mass * e8.mass_ratios()[:3])
    if {p, q} == {4, 5}:
        # E7. Its particles 1 and 3 are odd under spin reversal.
        return [lowest.mass, lowest.mass * cos(pi / 18) / cos(5 * pi / 18)]
    return [lowest.mass]
