"""All that Θ, σ and ε create from the vacuum at one η: sharp peaks, and a continuum. Units are h = 1."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np

from isinglct.arrays import Floats
from isinglct.continuum.scattering import DENSITIES, Scattering
from isinglct.continuum.verified import REACH
from isinglct.extrapolation.converged import LARGEST_COMPLETE_ETA
from isinglct.extrapolation.limit_point import LimitPoint
from isinglct.numerics.estimate import Estimate
from isinglct.vacuum.magnetization import magnetization
from isinglct.whole_line import table
from isinglct.whole_line.two_quarks import tower_up_to

# In units of m1. The continuum is tabulated in these steps up to the reach, and coarsely beyond, from where
# only the tails of the resolution come.
_START, _STEP, _END = 1.9, 5e-4, 8.0


def mass_grid(lightest: float) -> Floats:
    return lightest * np.append(np.arange(_START, REACH, _STEP), np.geomspace(REACH, _END, 200))


@dataclass(frozen=True, eq=False)
class Continuum:
    """`below[version, operator, mass]` is ∫ρ dμ² up to each of the `masses`.

    The first version is the best. Each other differs from it by one bar of one source of error. The lowest
    `sharp_count` levels are not in it, and nor are the mesons after `last_meson`, unless that is 0.
    """

    masses: Floats
    below: Floats
    sharp_count: int
    last_meson: int

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Any]) -> Self:
        return cls(arrays["masses"], arrays["below"], int(arrays["sharp_count"]), int(arrays["last_meson"]))

    @classmethod
    def of_scattering(cls, result: Scattering) -> Self:
        """The elastic window, and beyond it a level density that may as well be twice as high or absent."""
        window, phase = result.window, result.phase
        edges = window.mass_of_angle(
            np.linspace(0, window.angle(window.mass(result.rapidity_range[1])), 4000)
        )
        angles, steps = window.angle((edges[1:] + edges[:-1]) / 2), np.diff(edges**2)

        def with_poles_at(c: Floats) -> Floats:
            curves = (getattr(result, name) for name in DENSITIES)
            return np.stack([curve.with_poles_fixed(window, angles, c, phase.b) for curve in curves], axis=1)

        best, error = with_poles_at(phase.c)
        shifted, _ = with_poles_at(phase.c + phase.c_error * (phase.c > phase.b**2))
        densities = np.array([best, best + error, shifted, best])
        rest = (_END * window.lightest) ** 2 - edges[-1] ** 2
        beyond = densities[..., -1:] * np.array([1, 1, 1, 2])[:, None, None] * rest
        below = np.cumsum(np.concatenate([0 * beyond, densities * steps, beyond], axis=-1), axis=-1)
        return cls(np.append(edges, _END * window.lightest), below, len(result.stable_masses), 0)


class Peaks(NamedTuple):
    """`weights[operator, peak]` is |⟨0|O|i⟩|². One that `may_decay` is no wider than its mass's bar."""

    masses: Estimate
    weights: Estimate
    may_decay: bool

    @classmethod
    def of(cls, point: LimitPoint, levels: slice, may_decay: bool = False) -> Self:
        theta = point.c.times(np.pi * point.mass.value**4 / 6)
        weights = Estimate(*np.swapaxes([theta, point.sigma.squared(), point.epsilon.squared()], 0, 1))
        return cls(point.mass.at(levels), weights.at((..., levels)), may_decay)


class Created(NamedTuple):
    """Above the mass `reach`, it is only a guess that serves the tails of the resolution."""

    peaks: list[Peaks]
    continua: list[Continuum]
    reach: float


def created(eta: float, continuum: Continuum | None) -> Created:
    """The shipped table has the stable levels. Two quarks give the mesons that the `continuum` lacks."""
    stable = table.point(eta)
    lightest, peaks = stable.mass.value[0], [Peaks.of(stable, slice(continuum and continuum.sharp_count))]
    if continuum and not continuum.last_meson:
        return Created(peaks, [continuum], min(REACH * lightest, continuum.masses[-2]))
    tower = stable
    if eta >= -LARGEST_COMPLETE_ETA:
        tower = LimitPoint.from_columns(tower_up_to(eta, magnetization(eta), (REACH + 0.3) * lightest))
        first = max(continuum.last_meson, continuum.sharp_count) if continuum else len(stable)
        above = max(first, int(np.sum(tower.mass.value < 2 * lightest)))
        peaks += [Peaks.of(tower, slice(first, above)), Peaks.of(tower, slice(above, None), may_decay=True)]
    rest = _beyond(Peaks.of(tower, slice(-2, None)))
    return Created(peaks, [*filter(None, [continuum]), rest], min(REACH * lightest, rest.masses[0]))


def _beyond(last_two: Peaks) -> Continuum:
    """The mesons after the last, smeared out. Their weight may as well be twice as high or absent."""
    (lower, last), weights = last_two.masses.value, last_two.weights.value[:, -1]
    start = last + (last - lower) / 2
    masses = np.geomspace(start, _END / 2 * start, 200)
    below = weights[:, None] * (masses - start) / (last - lower) * start / masses
    return Continuum(masses, np.array([below, 2 * below]), 0, 0)
