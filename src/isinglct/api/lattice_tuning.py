"""This module holds every number of the chain's error bars that was set by looking at data, not derived."""

from dataclasses import dataclass


@dataclass(frozen=True)
class LatticeTuning:
    """These are the sizes of the lattice's errors. M is a level's mass, E its gap and v the velocity.

    They were set against the chain itself. tests/api/test_lattice.py and benchmarks/rings.py test them at
    other couplings.
    """

    # On the infinite chain, the relative error of a gap is the first times (M/v)² plus the second times
    # (p/v)².
    gap_by_mass: float = 0.005
    gap_by_momentum: float = 0.02
    # The relative error of a weight is this times (E/v)², and that of ⟨σᶻ⟩ is this times (m1/v)².
    weight: float = 0.04
    magnetization: float = 0.015

    # The error of a site's energy is this times J h². Its derivative by h gives ⟨σᶻ⟩ a further error, which
    # is the second times h. Its derivative by g gives ⟨σˣ⟩ the third times h² and the correlation length.
    energy: float = 0.018
    magnetization_by_field: float = 0.03
    transverse_magnetization: float = 0.018

    # On a ring, the relative error of a gap is the first times (E/v)² plus the second times k². There the
    # infinite chain's m1 takes the place of a smaller E.
    ring_gap_by_energy: float = 0.011
    ring_gap_by_momentum: float = 0.025
    # The bar of the two lowest levels' splitting at h = 0 is this times its known error.
    ring_doublet: float = 1.5
    # The error of ⟨σᶻ⟩ in an excited level is this times (E/v)², times its largest size in any level.
    level_magnetization: float = 0.03


TUNED = LatticeTuning()
