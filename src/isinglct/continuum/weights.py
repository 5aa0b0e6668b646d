"""This module gathers the spectral weights of Θ, σ and ε at one η: sharp peaks, and a continuum.

The spectral density of an operator O is, per unit of μ² and in units h = 1,

    ρ(μ) = Σ_i |⟨0|O|i⟩|² δ(μ² − M_i²) + the density of the continuum

A particle is normalized in rapidity, ⟨θ|θ′⟩ = 2π δ(θ − θ′), so its weight |⟨0|O|i⟩|² is the same in every
frame. The vacuum is left out. An axis `operator` has the order of `limits.OPERATORS`: Θ, σ, ε.
Nothing here depends on q or on an instrument. broadening.py adds both.
"""

from typing import NamedTuple, Self

import numpy as np

from isinglct.continuum.tabulated import HIGHEST_MASS, Continuum
from isinglct.continuum.verified import REACH
from isinglct.extrapolation.converged import LARGEST_COMPLETE_ETA
from isinglct.extrapolation.limit_point import LimitPoint
from isinglct.numerics.estimate import Estimate
from isinglct.vacuum.magnetization import magnetization
from isinglct.whole_line import table
from isinglct.whole_line.two_quarks import tower_up_to

# The two-quark tower is solved up to so many m1 beyond the reach.
_TOWER_MARGIN = 0.3
_SMEARED_NODES = 200


class Peaks(NamedTuple):
    """These are sharp peaks, each of which is a term |⟨0|O|i⟩|² δ(μ² − M²) of ρ.

    Attributes:
        masses: The mass M of each peak.
        weights: `weights[operator, peak]` is |⟨0|O|i⟩|².
        may_decay: Whether they lie above the threshold. Each is then no wider than the bar of its mass.
    """

    masses: Estimate
    weights: Estimate
    may_decay: bool

    @classmethod
    def of(cls, point: LimitPoint, levels: slice, may_decay: bool = False) -> Self:
        """Return the peaks of this slice of a point's levels. The weight of Θ is π M⁴ c_i/6."""
        theta = point.c.times(np.pi * point.mass.value**4 / 6)
        operators = [theta, point.sigma.squared(), point.epsilon.squared()]
        values = np.array([weight.value for weight in operators])
        errors = np.array([weight.error for weight in operators])
        return cls(point.mass.at(levels), Estimate(values[:, levels], errors[:, levels]), may_decay)


class SpectralWeights(NamedTuple):
    """This is the whole spectral density of Θ, σ and ε at one η: the sum of all `peaks` and `continua`.

    The errors of different entries of the two lists are independent. Above the mass `reach`, the sum is only
    a guess that serves the tails of the resolution.
    """

    peaks: list[Peaks]
    continua: list[Continuum]
    reach: float


def spectral_weights(eta: float, continuum: Continuum | None) -> SpectralWeights:
    """Return the spectral weights at η, by adding to a method's `continuum` all that it leaves out.

    The stable levels come from the shipped table. The heavy mesons that the continuum lacks come from the
    two-quark equation. With no continuum, those two give everything.
    """
    stable = table.point(eta)
    lightest = stable.mass.value[0]
    if continuum is None:
        continua = []
        sharp_count = len(stable)
        first_missing = len(stable)
    else:
        continua = [continuum]
        sharp_count = continuum.sharp_count
        first_missing = max(continuum.last_meson, continuum.sharp_count)
    peaks = [Peaks.of(stable, slice(sharp_count))]
    if continuum is not None and continuum.holds_all_mesons:
        return SpectralWeights(peaks, continua, min(REACH * lightest, continuum.masses[-2]))

    if eta < -LARGEST_COMPLETE_ETA:
        # Here the table lists only the lowest of the stable levels, and the reach ends with them.
        tower = stable
    else:
        heaviest = (REACH + _TOWER_MARGIN) * lightest
        tower = LimitPoint.from_columns(tower_up_to(eta, magnetization(eta), heaviest))
        first_unstable = max(first_missing, int(np.sum(tower.mass.value < 2 * lightest)))
        peaks.append(Peaks.of(tower, slice(first_missing, first_unstable)))
        peaks.append(Peaks.of(tower, slice(first_unstable, None), may_decay=True))
    rest = _smeared_mesons_after(Peaks.of(tower, slice(-2, None)))
    return SpectralWeights(peaks, [*continua, rest], min(REACH * lightest, rest.masses[0]))


def _smeared_mesons_after(last_two: Peaks) -> Continuum:
    """Return a guess of the mesons after the last, as a continuum that may be twice as high or absent."""
    lower, last = last_two.masses.value
    spacing = last - lower
    weights = last_two.weights.value[:, -1]
    start = last + spacing / 2
    masses = np.geomspace(start, HIGHEST_MASS / 2 * start, _SMEARED_NODES)
    below = weights[:, None] * (masses - start) / spacing * start / masses
    return Continuum(masses, np.array([below, 2 * below]), sharp_count=0, last_meson=0)
