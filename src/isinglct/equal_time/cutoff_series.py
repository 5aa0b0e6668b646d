"""The levels on one circle at a series of cutoffs, and how they approach an infinite one."""

from dataclasses import dataclass

import numpy as np

from isinglct.arrays import Floats, Ints
from isinglct.equal_time.circle_tuning import TUNED
from isinglct.equal_time.solver import at_rest
from isinglct.numerics.estimate import Estimate
from isinglct.numerics.gaussian_fit import LARGEST_CHI2_EXCESS
from isinglct.numerics.series import Inferred, constant_term, guesses, stacked
from isinglct.references import e8

NAMES = ("mass", "theta", "sigma", "mass_term")
# The leading power of 1/cutoff in the error of each quantity. ε is the most singular operator.
MASS_POWER = 11 / 4
_POWERS = {"mass": MASS_POWER, "theta": 1.0, "sigma": 7 / 4, "mass_term": 1.0, "sigma_vev": 7 / 4}


@dataclass(frozen=True, eq=False)
class CircleLevels:
    """Each table is `[cutoff, level]`. `mass_term` is η⟨0|ε|i⟩.

    `energies` are those of the cutoffs, and `mass_share` is how far the fermion's mass sets their unit.
    """

    length: float
    energies: Floats
    mass_share: float
    tables: dict[str, Floats]

    @classmethod
    def solve(cls, eta: float, length: float, cutoffs: Ints, count: int) -> "CircleLevels":
        solved = list(at_rest(cutoffs.tolist(), length, eta, count))
        sigma, mass_term = np.swapaxes(np.array([levels.amplitudes for levels in solved]), 0, 1)
        tables = {
            "mass": np.array([levels.masses for levels in solved]),
            "sigma": sigma,
            "mass_term": mass_term,
            "theta": 15 * np.pi / 4 * sigma + mass_term,
            "sigma_vev": np.array([[levels.sigma_vev] for levels in solved]),
        }
        # Far above Tc the fermion's mass is the only scale.
        ratio = eta / e8.lightest_mass()
        energies = 2 * np.pi * (cutoffs + 1) / (length * max(1.0, ratio))
        return cls(length, energies, min(max(ratio, 0.0), 1.0), tables)

    def series(self, name: str, level: int, size: float) -> tuple[Floats, Floats]:
        """The terms and the noise, for `infer`."""
        scatters = {"mass": TUNED.mass_scatter, "sigma_vev": TUNED.vev_scatter}
        scatter = scatters.get(name, TUNED.amplitude_scatter)
        terms, noise = cutoff_terms(self.energies, _POWERS[name], bool(level), self.mass_share)
        return size * terms, np.hypot(scatter * abs(self.tables[name][-1, 0]), size * noise)

    def limit(self, name: str, level: int) -> Inferred:
        """At an infinite cutoff. A heavier mass is given as E − 2·m1, in which most of the error cancels."""
        table, is_excess = self.tables[name], name == "mass" and level > 0
        size, values = abs(table[:, level]).max(), table[:, level] - 2 * table[:, 0] * is_excess
        return constant_term(values, size, *self.series(name, level, size))

    def above_threshold(self, level: int) -> tuple[Estimate, list[Estimate]] | None:
        """E − 2·m1, and the amplitudes of Θ, σ and η·ε. None if another level crosses this one."""
        fits = [self.limit(name, level) for name in NAMES]
        if max(fit.chi2_excess for fit in fits) > LARGEST_CHI2_EXCESS:
            return None
        excess, *amplitudes = (Estimate(fit.value, fit.error) for fit in fits)
        return excess, amplitudes


def cutoffs_from(lowest: int, cutoff: int) -> Ints:
    """Every fourth, up to this one."""
    return np.arange(cutoff - cutoff % 2, lowest - 1, -4)[::-1]


def circle_guesses() -> list[Floats]:
    """The onset of the series, its first term, and the strength of the circle's effect."""
    return guesses(TUNED.onsets, TUNED.first_terms, TUNED.circle_effects)


def cutoff_terms(
    energies: Floats, power: float, is_heavier: bool, mass_share: float = 0.0
) -> tuple[Floats, Floats]:
    """The series of a quantity of size 1 whose error falls like this power of the cutoff, and its scatter."""
    onset, first, _ = circle_guesses()
    terms = first * (onset / energies) ** (power + np.arange(TUNED.terms)[:, None])
    # At short distance ⟨σσ⟩ has a term m r log(m r), which brings logarithms from the second term on.
    # Without them the free fermion is missed by many bars. Below Tc the bars hold without them.
    logarithms = mass_share * terms[:, 1:4] * np.log(energies / onset)
    last = TUNED.terms_of_heavier if is_heavier else TUNED.terms
    return stacked(terms, logarithms), terms[:, [last - 1]]


def checked_limit(fit: Inferred) -> Estimate:
    return fit.checked("an equal-time level", "use another cutoff")
