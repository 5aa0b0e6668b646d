"""The structure factor S(q, ω) = 4π ρ(√(ω² − q²)), as an instrument with some resolution in ω sees it.

A weight R at the mass μ gives 2π R/E times the resolution's profile at ω − E, where E = √(μ² + q²).
"""

import math
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from scipy.integrate import cumulative_trapezoid
from scipy.interpolate import CubicHermiteSpline

from isinglct.arrays import Floats
from isinglct.continuum.weights import Continuum, Created, Peaks
from isinglct.errors import AccuracyWarning
from isinglct.limits import OPERATORS
from isinglct.numerics.estimate import Estimate

# The continuum is sampled so many times in each full width, within so many widths of each ω.
_NODES_PER_WIDTH, _NEAR_WIDTHS = 48, 3
# It is tabulated no finer than this share of the threshold, and the places of its peaks are no better known.
_FINEST_WIDTH = 5e-4
_ENERGIES_AT_ONCE = 400


@dataclass(frozen=True)
class Profile:
    """`width` is the full width at half height."""

    shape: str
    width: float

    def at(self, offsets: Floats) -> Floats:
        if self.shape == "lorentzian":
            return _lorentzian(offsets, self.width)
        deviation = self.width / math.sqrt(8 * math.log(2))
        return np.exp(-np.minimum((offsets / deviation) ** 2, 1400) / 2) / (math.sqrt(2 * np.pi) * deviation)


@dataclass(frozen=True, eq=False)
class Instrument:
    """What is measured, in the user's units."""

    momenta: Floats
    energies: Floats
    resolution: float
    shape: str
    operator: str
    velocity: float = 1.0

    def seeing(self, spectrum: Created, unit: float = 1.0) -> Estimate:
        """S[q, ω] with masses in units h = 1, where the user's h^(8/15) is `unit`."""
        if not self.momenta.size * self.energies.size:
            return Estimate(*np.zeros((2, len(self.momenta), len(self.energies))))
        momenta, profile = self.velocity * self.momenta / unit, Profile(self.shape, self.resolution / unit)
        seen = _structure(spectrum, OPERATORS.index(self.operator), momenta, self.energies / unit, profile)
        # The theory's lengths are times, and the user's are longer by the velocity.
        return seen.times(self.velocity)

    def columns(self, seen: Estimate) -> dict[str, Floats]:
        q, omega = np.meshgrid(self.momenta, self.energies, indexing="ij")
        return {name: part.ravel() for name, part in {"q": q, "omega": omega, **seen.named("s")}.items()}


def _structure(
    spectrum: Created, operator: int, momenta: Floats, energies: Floats, profile: Profile
) -> Estimate:
    """[q, ω]. `operator` counts Θ, σ and ε from 0. Beyond the reach, value and bar are NaN."""
    parts = [_of_peaks(peaks, operator, momenta, energies, profile) for peaks in spectrum.peaks]
    parts += [_of_continuum(each, operator, momenta, energies, profile) for each in spectrum.continua]
    values, errors = np.swapaxes(parts, 0, 1)
    value = values.sum(axis=0)
    # The true S is not negative, so a value below zero is off by at least so much.
    error = np.maximum(np.linalg.norm(errors, axis=0), -value)
    is_reached = energies <= np.hypot(spectrum.reach, momenta)[:, None]
    return Estimate(np.where(is_reached, value, np.nan), np.where(is_reached, error, np.nan))


def warn_of_reach(reaches: Mapping[float, float]) -> None:
    """One warning for all η at which some ω is out of reach. `reaches` has the highest ω at q = 0."""
    if reaches:
        eta = min(reaches, key=reaches.__getitem__)
        others = f", and further at {len(reaches) - 1} more eta" * (len(reaches) > 1)
        advice = f"S is known for omega² <= {reaches[eta]:.4g}² + (velocity·q)² at eta = {eta:g}{others}"
        warnings.warn(f"{advice}. Beyond that it is NaN", AccuracyWarning, stacklevel=4)


def _of_peaks(peaks: Peaks, operator: int, momenta: Floats, energies: Floats, profile: Profile) -> Estimate:
    """The errors of all masses have a common cause, and so have those of the weights."""
    (masses, shifts), (weights, errors) = peaks.masses, peaks.weights.at(operator)
    result = np.zeros((2, len(momenta), len(energies)))
    for index, momentum in enumerate(momenta):
        places = np.hypot(masses, momentum)
        offsets, sizes = energies[:, None] - places, 2 * np.pi / places
        moves = shifts * masses / places
        shapes = profile.at(offsets)
        # A peak moves its flanks at first order, and its top only at second. A Gaussian does both unevenly.
        areas = sizes * weights
        moved = np.maximum(*(abs((profile.at(offsets + side * moves) - shapes) @ areas) for side in (1, -1)))
        tails = _lorentzian(np.hypot(offsets, profile.width), moves) @ areas if peaks.may_decay else 0.0
        result[:, index] = shapes @ areas, np.sqrt((shapes @ (sizes * errors)) ** 2 + moved**2 + tails**2)
    return Estimate(*result)


def _of_continuum(
    continuum: Continuum, operator: int, momenta: Floats, energies: Floats, profile: Profile
) -> Estimate:
    """Each bit of weight is shared between the two nearest nodes in ω², which keeps its mean place."""
    squares, below = continuum.masses**2, continuum.below[:, operator]
    profile = replace(profile, width=max(profile.width, _FINEST_WIDTH * continuum.masses[0]))
    # The second differences of ∫below dμ² are those shares.
    twice = CubicHermiteSpline(squares, cumulative_trapezoid(below, squares, initial=0), below, axis=1)
    lowest, highest = np.hypot(continuum.masses[[0, -1]], [abs(momenta).min(), abs(momenta).max()])
    versions = np.zeros((len(below), len(momenta), len(energies)))
    for start in range(0, len(energies), _ENERGIES_AT_ONCE):
        wanted = slice(start, start + _ENERGIES_AT_ONCE)
        nodes = _nodes(energies[wanted], lowest, highest, profile.width)
        response = 2 * np.pi * profile.at(nodes[:, None] - energies[wanted]) / nodes[:, None]
        means = np.empty((len(below), len(momenta), len(nodes) - 1))
        for index, momentum in enumerate(momenta):
            at = nodes**2 - momentum**2
            beyond = below[:, -1:] * np.maximum(at - squares[-1], 0)
            means[:, index] = np.diff(twice(np.clip(at, *squares[[0, -1]])) + beyond) / np.diff(nodes**2)
        versions[..., wanted] = np.diff(means, prepend=0, append=means[..., -1:]) @ response
    return Estimate(versions[0], np.linalg.norm(versions[1:] - versions[0], axis=0))


def _nodes(energies: Floats, lowest: float, highest: float, width: float) -> Floats:
    """Close together near each ω, and further apart in the tails of the profile."""
    step, count, counts = width / _NODES_PER_WIDTH, _NEAR_WIDTHS * _NODES_PER_WIDTH, []
    for scale in 4.0 ** np.arange(max(math.log(highest / width, 4), 0) + 1):
        nearest = np.round(energies / (scale * step))
        counts.append(scale * np.unique(nearest[:, None] + np.arange(-count, count + 1)))
    nodes = step * np.unique(np.concatenate(counts))
    return np.r_[lowest, nodes[(nodes > lowest + step / 2) & (nodes < highest - step / 2)], highest]


def _lorentzian(offsets: Floats, width: Floats | float) -> Floats:
    return width / (2 * np.pi) / (offsets**2 + width**2 / 4)
