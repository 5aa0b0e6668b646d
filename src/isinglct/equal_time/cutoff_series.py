"""The levels on one circle at a series of cutoffs, and how they approach an infinite one."""

from dataclasses import dataclass

import numpy as np

from isinglct.arrays import Floats, Ints
from isinglct.equal_time.solver import at_rest
from isinglct.numerics.series import Estimate, guesses, infer, stacked
from isinglct.references import e8

# The leading power of 1/cutoff in the error of each quantity. ε is the most singular operator.
_POWERS = {"mass": 11 / 4, "theta": 1.0, "sigma": 7 / 4, "mass_term": 1.0, "sigma_vev": 7 / 4}
# The scatter that the fit allows for, relative to the first level. The solver leaves less than a tenth of it.
_NOISE = {"mass": 3e-9, "theta": 1e-6, "sigma": 1e-6, "mass_term": 1e-6, "sigma_vev": 5e-8}
# Guesses for the energy at which the series sets in, for its first term, and for the strength of the circle's
# effect on a bound state. They span what is seen between η = −2 and 1.
SCALE, STRENGTH, BINDING = guesses((5, 8, 12, 18), (1e-3, 0.01, 0.1, 1, 10), (30, 300))
# The series has seven terms. A heavier particle holds more fermions, and follows it only to the fifth.
_TERMS, _TERMS_OF_HEAVIER = 7, 5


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
        return cls(
            length, 2 * np.pi * (cutoffs + 1) / (length * max(1.0, ratio)), min(max(ratio, 0.0), 1.0), tables
        )

    def series(self, name: str, level: int, size: float) -> tuple[Floats, Floats]:
        """The terms and the noise, for `infer`."""
        terms = STRENGTH * size * (SCALE / self.energies) ** (_POWERS[name] + np.arange(_TERMS)[:, None])
        last = (_TERMS_OF_HEAVIER if level else _TERMS) - 1
        # At short distance ⟨σσ⟩ has a term m r log(m r), which brings logarithms from the second term on.
        # Without them the free fermion is missed by many bars. Below Tc the bars hold without them.
        logarithms = self.mass_share * terms[:, 1:4] * np.log(self.energies / SCALE)
        return stacked(terms, logarithms), np.hypot(
            _NOISE[name] * abs(self.tables[name][-1, 0]), terms[:, [last]]
        )

    def limit(self, name: str, level: int, values: Floats | None = None) -> Estimate:
        """At an infinite cutoff. Other `values`, such as a binding energy, may stand in for the table's."""
        size = abs(self.tables[name][:, level]).max()
        values = self.tables[name][:, level] if values is None else values
        return constant_term(values, size, *self.series(name, level, size))


def constant_term(values: Floats, size: float, terms: Floats, noise: Floats) -> Estimate:
    terms = stacked(np.full((1, len(values)), size), terms)
    change = infer(values - values[-1], terms, noise, size * np.eye(terms.shape[1], 1)[None])
    return Estimate(values[-1] + change.value[0], change.error[0])
