"""This module gives the structure factor that an instrument sees, and warns where it cannot be trusted."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from isinglct.arrays import Floats, Numbers
from isinglct.continuum.broadening import Profile, blurred_continuum, blurred_peaks
from isinglct.continuum.weights import SpectralWeights
from isinglct.errors import AccuracyWarning
from isinglct.limits import OPERATORS
from isinglct.numerics.estimate import Estimate

# Beyond the reach, the bar is at least this share of the guess.
_BAR_OF_A_GUESS = 0.5
# A peak is served if the full width is so many times the bar of its place.
_WIDTH_OVER_BAR = 2
# A feature matters to an ω within so many full widths.
_NEAR_WIDTHS = 2
# So many energies or more are taken for a curve, and fewer for single points.
_POINTS_OF_A_CURVE = 10
# This admits a value at a limit that the caller computed with other rounding.
_SLACK = 1 + 1e-6


@dataclass(frozen=True, eq=False)
class Instrument:
    """This says what is measured, in the user's units. Every one of the energies is used at every momentum.

    `resolution` is the full width at half height in ω: one number, or one for each energy. `shape` is that of
    a `Profile`, and `operator` is one of `limits.OPERATORS`. `velocity` is in the unit of ω over that of q.
    `beyond` says what stands beyond the reach: "nan" or an "estimate".

    In each method, `unit` is the user's h^(8/15), by which the masses of the weights are multiplied.
    """

    momenta: Floats
    energies: Floats
    resolution: Numbers
    shape: str
    operator: str
    velocity: float = 1.0
    beyond: str = "nan"

    @property
    def widths(self) -> Floats:
        """Return the resolution at each energy."""
        return np.broadcast_to(np.asarray(self.resolution, float), self.energies.shape)

    def structure_factor(self, weights: SpectralWeights, unit: float = 1.0) -> Estimate:
        """Return S[q, ω] of these weights, blurred by the resolution. S itself stays in units h = 1."""
        value = np.zeros((len(self.momenta), len(self.energies)))
        variance = np.zeros_like(value)
        if value.size == 0:
            return Estimate(value, variance)
        momenta = self.velocity * self.momenta
        seen_as = (OPERATORS.index(self.operator), momenta, self.energies, Profile(self.shape, self.widths))
        for peaks in weights.peaks:
            part = blurred_peaks(peaks._replace(masses=peaks.masses.times(unit)), *seen_as)
            value += part.value
            variance += part.error**2
        for continuum in weights.continua:
            part = blurred_continuum(replace(continuum, masses=unit * continuum.masses), *seen_as)
            value += part.value
            variance += part.error**2
        # The true S is not negative, so a value below zero is off by at least so much.
        error = np.maximum(np.sqrt(variance), -value)

        is_beyond = self.energies > np.hypot(unit * weights.reach, momenta)[:, None]
        if self.beyond == "estimate":
            error[is_beyond] = np.maximum(error, _BAR_OF_A_GUESS * value)[is_beyond]
        else:
            value[is_beyond] = np.nan
            error[is_beyond] = np.nan
        # The theory's lengths are times, and the user's are longer by the velocity.
        return Estimate(value, error).times(self.velocity * unit**2)

    def finest_resolution(self, weights: SpectralWeights, unit: float = 1.0) -> float | None:
        """Return the finest resolution at which the bars hold at these q and ω, or None if this will do."""
        masses, bars = Estimate.joined(peaks.masses for peaks in weights.peaks).times(unit)
        widths = self.widths
        near = _NEAR_WIDTHS * widths
        finest = np.zeros(len(self.energies))
        # A moving peak is narrower in ω than in its mass, by the factor mass/ω.
        for momentum in np.unique(abs(self.velocity * self.momenta)):
            onset = np.hypot(unit * weights.smeared_from, momentum)
            is_smeared = (self.energies + near > onset) & (
                self.energies <= np.hypot(unit * weights.reach, momentum)
            )
            narrowing = np.sqrt(1 - (momentum / np.maximum(self.energies[is_smeared], onset)) ** 2)
            finest[is_smeared] = np.maximum(finest[is_smeared], unit * weights.finest * narrowing)

            places = np.hypot(masses, momentum)[:, None]
            needed = _WIDTH_OVER_BAR * (bars * masses)[:, None] / places
            is_near = abs(self.energies - places) < near + needed
            finest = np.maximum(finest, np.max(needed * is_near, axis=0))
        return float(finest.max()) if np.any(finest > _SLACK * widths) else None

    def columns(self, seen: Estimate) -> dict[str, Floats]:
        """Return S[q, ω] as the flat columns `q`, `omega`, `s` and `s_error`, with ω varying fastest."""
        q, omega = np.meshgrid(self.momenta, self.energies, indexing="ij")
        grids = {"q": q, "omega": omega, **seen.named("s")}
        return {name: grid.ravel() for name, grid in grids.items()}

    def warn_of_gaps(self) -> None:
        """Warn if the energies make a curve with so few points that a peak can fall between them."""
        energies, first = np.unique(self.energies, return_index=True)
        if len(energies) < _POINTS_OF_A_CURVE:
            return
        steps = np.diff(energies)
        if np.median(steps / self.widths[first[1:]]) > _SLACK:
            problem = f"the energies are {np.median(steps):.3g} apart, which is more than the resolution"
            _warn(f"{problem}, so a peak may fall between them: use a finer grid")


def warn_of_reach(reaches: Mapping[float, float]) -> None:
    """Warn once for all η at which some ω is out of reach. `reaches` has their highest ω at q = 0."""
    if not reaches:
        return
    eta = min(reaches, key=lambda eta: reaches[eta])
    advice = f"S is known for omega² <= {reaches[eta]:.4g}² + (velocity·q)² at eta = {eta:g}"
    if len(reaches) > 1:
        advice += f", and further at {len(reaches) - 1} more eta"
    _warn(f"{advice}. Beyond that it is NaN, unless you ask for an estimate")


def warn_of_resolution(finest: Mapping[float, float | None]) -> None:
    """Warn once for all η at which the resolution is too fine. `finest` has each `finest_resolution`."""
    needed = {eta: width for eta, width in finest.items() if width is not None}
    if needed:
        eta = max(needed, key=lambda eta: needed[eta])
        # Three digits must not round it down.
        advice = f"use a resolution of {1.005 * needed[eta]:.3g} or more"
        problem = "the lines and thresholds are not known so finely, and the bars may fail"
        _warn(f"at eta = {eta:g} {problem}: {advice}")


def _warn(message: str) -> None:
    warnings.warn(message, AccuracyWarning, stacklevel=5)
