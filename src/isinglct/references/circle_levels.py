"""This module gives a circle's levels in three exact limits: free fermions, the conformal theory and E8."""

from collections.abc import Iterator
from itertools import combinations, product

import numpy as np
from scipy.special import k1

from isinglct.arrays import Floats
from isinglct.numerics.estimate import Estimate
from isinglct.references import e8

# For each primary's weight, these are the numbers of its descendants at the levels 0, 1, 2, …
_DESCENDANTS = {
    0: (1, 0, 1, 1, 2, 2, 3, 3, 5),
    1 / 16: (1, 1, 1, 2, 2, 3, 4, 5, 6),
    1 / 2: (1, 1, 1, 1, 2, 2, 3, 4, 5),
}
# The lowest twenty levels with a momentum up to 2 have no more fermions than this, and none faster.
_MOST_FERMIONS = 6
_LARGEST_MODE = 7
_WINDINGS = np.arange(1, 400)


def conformal_energies(length: float, momentum: int, count: int) -> Floats:
    """Return the lowest energies of the critical Ising model at a momentum of 0, 1 or 2 times 2π/length."""
    dimensions = []
    for weight, numbers in _DESCENDANTS.items():
        for left, right in product(range(len(numbers)), repeat=2):
            if right - left == momentum:
                dimensions += [2 * weight + left + right] * (numbers[left] * numbers[right])
    return 2 * np.pi / length * (np.sort(dimensions)[:count] - 1 / 24)


def free_energies(m: float, length: float, momentum: int, count: int) -> Floats:
    """Return the lowest energies at h = 0, with the constant L m² ln m²/8π. It needs |m|·length ≥ 0.1.

    Antiperiodic fermions come in even numbers. So do periodic ones below Tc, where m < 0, but not above it.
    """
    windings = abs(m) / np.pi * k1(_WINDINGS * abs(m) * length) / _WINDINGS
    whole = np.arange(-_LARGEST_MODE, _LARGEST_MODE + 1.0)
    antiperiodic = np.sum((-1) ** _WINDINGS * windings) + _sums(m, length, whole[1:] - 1 / 2, momentum, False)
    periodic = np.sum(windings) + _sums(m, length, whole, momentum, is_odd=m > 0)
    bulk = length * m**2 * np.log(m**2) / (8 * np.pi)
    return bulk + np.sort(np.append(antiperiodic, periodic))[:count]


def e8_vacuum_energy(length: float) -> Estimate:
    """Return the ground state's energy at η = 0 and h = 1, less the bulk term: −Σ m_a K_1(m_a L)/π.

    That counts each particle that winds around the circle once. The bar is the order of two that do.
    """
    masses = e8.lightest_mass() * e8.mass_ratios()
    windings = k1(masses * length)
    return Estimate(-masses @ windings / np.pi, masses[0] * windings[0] ** 2)


def _sums(m: float, length: float, modes: Floats, momentum: int, is_odd: bool) -> Floats:
    """Return the energy of each odd or even set of these modes that has this momentum."""
    sets = [chosen for chosen in _subsets(modes.tolist(), is_odd) if sum(chosen) == momentum]
    return np.array([np.hypot(m, 2 * np.pi / length * np.array(chosen)).sum() for chosen in sets])


def _subsets(modes: list[float], is_odd: bool) -> Iterator[tuple[float, ...]]:
    fewest = 1 if is_odd else 0
    for size in range(fewest, _MOST_FERMIONS + 1, 2):
        yield from combinations(modes, size)
