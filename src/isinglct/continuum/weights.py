"""This module gathers the spectral weights of Θ, σ and ε at one η: sharp peaks, and a continuum.

The spectral density of an operator O is, per unit of μ² and in units h = 1,

    ρ(μ) = Σ_i |⟨0|O|i⟩|² δ(μ² − M_i²) + the density of the continuum

A particle is normalized in rapidity, ⟨θ|θ′⟩ = 2π δ(θ − θ′), so its weight |⟨0|O|i⟩|² is the same in every
frame. The vacuum is left out. An axis `operator` has the order of `limits.OPERATORS`: Θ, σ, ε.
Nothing here depends on q or on an instrument. broadening.py adds both.
"""

from dataclasses import replace
from typing import NamedTuple, Self

import numpy as np

from isinglct.continuum.guess import guessed_continuum
from isinglct.continuum.tabulated import Continuum
from isinglct.continuum.verified import LOWEST_ETA, REACH
from isinglct.extrapolation.converged import LARGEST_COMPLETE_ETA
from isinglct.extrapolation.limit_point import LimitPoint
from isinglct.numerics.estimate import Estimate
from isinglct.vacuum.magnetization import magnetization
from isinglct.whole_line import table

# The two-quark tower is solved up to so many m1 beyond the reach.
_TOWER_MARGIN = 0.3
# Above so many m1 the absorber runs out of lines, and the guess takes over.
GUESSED_FROM = 4.0
# The bars of a continuum hold down to this full width of the resolution, in units of m1. Below it, they miss
# that the absorber smears thresholds and narrow lines. benchmarks/spectra.py measures that against E8.
FINEST_RESOLUTION = 0.05
# Below `LOWEST_ETA` the continuum is a tower of sharp mesons, with no threshold to smear.
_FINEST_IN_A_TOWER = 0.03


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
    a guess. `smeared_from` is the mass above which no resolution finer than `finest` is served.
    """

    peaks: list[Peaks]
    continua: list[Continuum]
    reach: float
    lightest: float
    smeared_from: float
    eta: float

    @property
    def finest(self) -> float:
        """Return the finest full width of a resolution that the continuum serves at rest."""
        share = _FINEST_IN_A_TOWER if self.eta < LOWEST_ETA else FINEST_RESOLUTION
        return share * self.lightest


def spectral_weights(eta: float, continuum: Continuum | None) -> SpectralWeights:
    """Return the spectral weights at η, by adding to a method's `continuum` all that it leaves out.

    The stable levels come from the shipped table. The heavy mesons that the continuum lacks come from the
    two-quark equation. With no continuum, those two give everything.
    """
    stable = table.point(eta)
    lightest = stable.mass.value[0]
    if continuum is None:
        sharp = [Peaks.of(stable, slice(None))]
        mesons, end = _heavy_mesons(eta, stable, first=len(stable))
        guess = guessed_continuum(eta, stable, end)
        return SpectralWeights([*sharp, *mesons], [guess], min(REACH * lightest, end), lightest, np.inf, eta)

    sharp = [Peaks.of(stable, slice(continuum.sharp_count))]
    if continuum.holds_all_mesons:
        # The last cell of the circles' table is their own rough guess.
        continuum = _up_to(continuum, min(GUESSED_FROM * lightest, continuum.masses[-2]))
        mesons = []
        end = continuum.masses[-1]
    else:
        mesons, end = _heavy_mesons(eta, stable, first=max(continuum.last_meson, continuum.sharp_count))
    continua = [continuum, guessed_continuum(eta, stable, end)]
    reach = min(REACH * lightest, end)
    return SpectralWeights([*sharp, *mesons], continua, reach, lightest, continuum.masses[0], eta)


def _up_to(continuum: Continuum, mass: float) -> Continuum:
    is_kept = continuum.masses <= mass
    return replace(continuum, masses=continuum.masses[is_kept], below=continuum.below[..., is_kept])


def _heavy_mesons(eta: float, stable: LimitPoint, first: int) -> tuple[list[Peaks], float]:
    """Return the two-quark mesons from the index `first` on, and the mass at which they end."""
    # The solver takes longer to import than the shipped table takes to answer.
    from isinglct.whole_line.two_quarks import tower_up_to

    if eta < -LARGEST_COMPLETE_ETA:
        # Here the table lists only the lowest of the stable levels, and the reach ends with them.
        tower = stable
        peaks = []
    else:
        lightest = stable.mass.value[0]
        heaviest = (REACH + _TOWER_MARGIN) * lightest
        tower = LimitPoint.from_columns(tower_up_to(eta, magnetization(eta), heaviest))
        first_unstable = max(first, int(np.sum(tower.mass.value < 2 * lightest)))
        bound = Peaks.of(tower, slice(first, first_unstable))
        peaks = [bound, Peaks.of(tower, slice(first_unstable, None), may_decay=True)]
    lower, last = tower.mass.value[-2:]
    return peaks, last + (last - lower) / 2
