"""⟨σσ⟩ at short distance and η = 0, from the operator product σ × σ = r^(−1/4) (1 − r ε/2 + …)."""

from isinglct.arrays import Floats

# Input: |⟨ε⟩| at η = 0 and h = 1 (Fateev, Lukyanov, Zamolodchikov and Zamolodchikov).
ENERGY_VEV = 2.0031431


def short_distance_correlator(r: Floats) -> Floats:
    return r ** (-1 / 4) * (1 + ENERGY_VEV * r / 2)
