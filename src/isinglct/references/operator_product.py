"""This module gives ⟨σσ⟩ at short distance, from the operator product σ × σ = r^(−1/4) (1 − r ε/2 + …)."""

import math

from isinglct.arrays import Floats, Numbers

# This input is |⟨ε⟩| at η = 0 and h = 1 (Fateev, Lukyanov, Zamolodchikov and Zamolodchikov).
ENERGY_VEV = 2.0031431


def short_distance_correlator(r: Floats) -> Floats:
    """Return ⟨σ(r) σ(0)⟩ at η = 0 and h = 1, from the first two terms of the operator product."""
    return r ** (-1 / 4) * (1 + ENERGY_VEV * r / 2)


def critical_density(mu: Numbers) -> Numbers:
    """Return ρ_σ = π 2^(3/4) μ^(−7/4)/Γ(1/8)², which the leading term r^(−1/4) has at the mass μ."""
    return math.pi * 2 ** (3 / 4) / math.gamma(1 / 8) ** 2 * mu ** (-7 / 4)


def high_energy_susceptibility(mass: float) -> float:
    """Return the part 2 ∫ρ_σ dμ²/μ² of the susceptibility that `critical_density` has above this mass."""
    return float(16 / 7 * critical_density(mass))
