"""This module solves one circle at a series of cutoffs, and extrapolates its levels to an infinite one."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from isinglct.arrays import Floats, Ints
from isinglct.equal_time.circle_tuning import TUNED
from isinglct.equal_time.solver import SIGMA_IN_THETA, at_rest
from isinglct.numerics.estimate import Estimate
from isinglct.numerics.gaussian_fit import LARGEST_CHI2_EXCESS
from isinglct.numerics.series import Inferred, constant_term, guesses, stacked
from isinglct.references import e8

# Each level has these quantities: its mass, and the amplitudes ⟨0|O|i⟩ of Θ, σ and η·ε.
NAMES = ("mass", "theta", "sigma", "mass_term")
# The error of each quantity falls like this leading power of 1/cutoff. ε is the most singular operator.
MASS_POWER = 11 / 4
_POWERS = {"mass": MASS_POWER, "theta": 1.0, "sigma": 7 / 4, "mass_term": 1.0, "sigma_vev": 7 / 4}


class PairLevel(NamedTuple):
    """This is a level of two particles on a circle: its E − 2·m1, and the amplitudes of Θ, σ and η·ε."""

    excess: Estimate
    theta: Estimate
    sigma: Estimate
    mass_term: Estimate


@dataclass(frozen=True, eq=False)
class CircleLevels:
    """These are the even levels at rest on one circle, at several cutoffs. Level 0 is the lightest particle.

    Attributes:
        length: The length of the circle.
        energies: The energy of each cutoff, in the unit in which the series is stated.
        mass_share: How far the fermion's mass sets that unit, from 0 at and below Tc to 1 far above it.
        tables: A table [cutoff, level] for each of the `NAMES`, and one with a single column for "sigma_vev".
    """

    length: float
    energies: Floats
    mass_share: float
    tables: dict[str, Floats]

    @classmethod
    def solve(cls, eta: float, length: float, cutoffs: Ints, count: int) -> "CircleLevels":
        """Return the lowest `count` levels on a circle of this length, at each of the ascending cutoffs."""
        solved = list(at_rest(cutoffs.tolist(), length, eta, count))
        amplitudes = np.array([levels.amplitudes for levels in solved])
        sigma = amplitudes[:, 0]
        mass_term = amplitudes[:, 1]
        tables = {
            "mass": np.array([levels.masses for levels in solved]),
            "sigma": sigma,
            "mass_term": mass_term,
            "theta": SIGMA_IN_THETA * sigma + mass_term,
            "sigma_vev": np.array([[levels.sigma_vev] for levels in solved]),
        }
        energies, mass_share = cutoff_energies(eta, length, cutoffs)
        return cls(length, energies, mass_share, tables)

    def series(self, name: str, level: int, size: float) -> tuple[Floats, Floats]:
        """Return the terms and the noise with which a quantity of this size approaches an infinite cutoff."""
        scatters = {"mass": TUNED.mass_scatter, "sigma_vev": TUNED.vev_scatter}
        least_noise = scatters.get(name, TUNED.amplitude_scatter) * abs(self.tables[name][-1, 0])
        terms, noise = cutoff_terms(self.energies, _POWERS[name], level > 0, self.mass_share)
        return size * terms, np.hypot(least_noise, size * noise)

    def limit(self, name: str, level: int) -> Inferred:
        """Return one quantity of a level at an infinite cutoff.

        The "mass" of any level but the first is given as E − 2·m1, in which most of the error cancels.
        """
        table = self.tables[name]
        values = table[:, level]
        size = abs(values).max()
        if name == "mass" and level > 0:
            values = values - 2 * table[:, 0]
        terms, noise = self.series(name, level, size)
        return constant_term(values, size, terms, noise)

    def above_threshold(self, level: int) -> PairLevel | None:
        """Return a level of two particles at an infinite cutoff, or None if another level crosses it."""
        fits = [self.limit(name, level) for name in NAMES]
        if max(fit.chi2_excess for fit in fits) > LARGEST_CHI2_EXCESS:
            return None
        return PairLevel._make(Estimate(fit.value, fit.error) for fit in fits)


def cutoff_energies(eta: float, length: float, cutoffs: Ints) -> tuple[Floats, float]:
    """Return the energy of each cutoff in the series' unit, and how far the fermion's mass sets that unit."""
    # Far above Tc the fermion's mass is the only scale.
    ratio = eta / e8.lightest_mass()
    energies = 2 * np.pi * (cutoffs + 1) / (length * max(1.0, ratio))
    return energies, min(max(ratio, 0.0), 1.0)


def cutoffs_from(lowest: int, cutoff: int) -> Ints:
    """Return ascending cutoffs in steps of 4, from at least `lowest` to the last even one within `cutoff`."""
    highest = cutoff - cutoff % 2
    return np.arange(highest, lowest - 1, -4)[::-1]


def circle_guesses() -> list[Floats]:
    """Return all combinations of three guesses: the series' onset, its first term and the circle's effect."""
    return guesses(TUNED.onsets, TUNED.first_terms, TUNED.circle_effects)


def cutoff_terms(
    energies: Floats, power: float, is_heavier: bool, mass_share: float = 0.0
) -> tuple[Floats, Floats]:
    """Return the series in 1/cutoff for a quantity of size 1, and its scatter, as [guess, term, cutoff].

    The series starts with this `power`. A level that `is_heavier` than the first follows it less closely.
    """
    onset, first, _ = circle_guesses()
    powers = power + np.arange(TUNED.terms)[:, None]
    terms = first * (onset / energies) ** powers
    # At short distance ⟨σσ⟩ has a term m r log(m r), which brings logarithms from the second term on.
    # Without them the free fermion is missed by many bars. Below Tc the bars hold without them.
    logarithms = mass_share * terms[:, 1:4] * np.log(energies / onset)
    last = TUNED.terms_of_heavier if is_heavier else TUNED.terms
    return stacked(terms, logarithms), terms[:, [last - 1]]


def checked_limit(fit: Inferred) -> Estimate:
    """Return an extrapolated value with its bar, or raise ConvergenceError if its series does not fit."""
    return fit.checked("an equal-time level", "use another cutoff")
