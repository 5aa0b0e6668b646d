"""Exact masses of the integrable minimal models, in units |λ⟨O⟩| = 1.

With E the bulk energy density and h the weight of O, λ⟨O⟩ = E/(1 − h). E is from the thermodynamic Bethe
ansatz (Al. Zamolodchikov; Fateev).
"""

from math import cos, pi, sin, sqrt

from isinglct.references import e8


def exact_masses(p: int, q: int, r: int, s: int) -> list[float]:
    """The particles below the threshold that the stress tensor creates. Empty if none are known."""
    if p > q:
        p, q, r, s = q, p, s, r
    labels = (p, q, *min((r, s), (p - r, q - s)))
    if labels == (2, 5, 1, 2):
        return [_lightest(1 / (4 * sqrt(3)), -1 / 5)]
    if labels == (3, 4, 1, 2):
        return list(e8.lightest_mass() / sqrt(e8.magnetization()) * e8.mass_ratios()[:3])
    if labels == (4, 5, 1, 2):
        # E7. Its particles 1 and 3 are odd under spin reversal.
        lightest = _lightest(sin(2 * pi / 9) / (8 * sin(pi / 3) * sin(5 * pi / 9)), 1 / 10)
        return [2 * cos(5 * pi / 18) * lightest, 2 * cos(pi / 18) * lightest]
    return []


def _lightest(energy_over_mass_squared: float, weight: float) -> float:
    return sqrt((1 - weight) / energy_over_mass_squared)
