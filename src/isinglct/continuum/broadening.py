"""This module turns spectral weights into the structure factor that an instrument sees.

With perfect resolution, S(q, ω) = 4π ρ(√(ω² − q²)). So a weight R at the mass μ gives 2π R/E times the
resolution's profile at ω − E, where E = √(μ² + q²).
"""

import math
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from scipy.integrate import cumulative_trapezoid
from scipy.interpolate import CubicHermiteSpline

from isinglct.arrays import Floats
from isinglct.continuum.tabulated import Continuum
from isinglct.continuum.weights import Peaks, SpectralWeights
from isinglct.errors import AccuracyWarning
from isinglct.limits import OPERATORS
from isinglct.numerics.estimate import Estimate

# The continuum is sampled so many times in each full width, within so many widths of each ω.
_NODES_PER_WIDTH = 48
_NEAR_WIDTHS = 3
# It is tabulated no finer than this share of the threshold, and the places of its peaks are no better known.
_FINEST_WIDTH = 5e-4
_ENERGIES_AT_ONCE = 400
# A Gaussian is cut off at this squared number of deviations, just before it would underflow.
_LARGEST_SQUARE = 1400


@dataclass(frozen=True)
class Profile:
    """This is a "gaussian" or "lorentzian" of unit area, whose `width` is its full width at half height."""

    shape: str
    width: float

    def at(self, offsets: Floats) -> Floats:
        """Return the profile's height at these distances from its centre."""
        if self.shape == "lorentzian":
            return _lorentzian(offsets, self.width)
        deviation = self.width / math.sqrt(8 * math.log(2))
        area = math.sqrt(2 * np.pi) * deviation
        return np.exp(-np.minimum((offsets / deviation) ** 2, _LARGEST_SQUARE) / 2) / area


@dataclass(frozen=True, eq=False)
class Instrument:
    """This says what is measured, in the user's units. Every one of the energies is used at every momentum.

    `resolution` is the full width at half height in ω, and `shape` is that of a `Profile`. `operator` is one
    of `limits.OPERATORS`. `velocity` is in the unit of ω over that of q.
    """

    momenta: Floats
    energies: Floats
    resolution: float
    shape: str
    operator: str
    velocity: float = 1.0

    def structure_factor(self, weights: SpectralWeights, unit: float = 1.0) -> Estimate:
        """Return S[q, ω] of these weights, blurred by the resolution. Beyond their reach it is NaN.

        `unit` is the user's h^(8/15). It converts q, ω and the resolution, while S stays in units h = 1.
        """
        if self.momenta.size == 0 or self.energies.size == 0:
            shape = (len(self.momenta), len(self.energies))
            return Estimate(np.zeros(shape), np.zeros(shape))
        momenta = self.velocity * self.momenta / unit
        profile = Profile(self.shape, self.resolution / unit)
        seen = _blurred(weights, OPERATORS.index(self.operator), momenta, self.energies / unit, profile)
        # The theory's lengths are times, and the user's are longer by the velocity.
        return seen.times(self.velocity)

    def columns(self, seen: Estimate) -> dict[str, Floats]:
        """Return S[q, ω] as the flat columns `q`, `omega`, `s` and `s_error`, with ω varying fastest."""
        q, omega = np.meshgrid(self.momenta, self.energies, indexing="ij")
        grids = {"q": q, "omega": omega, **seen.named("s")}
        return {name: grid.ravel() for name, grid in grids.items()}


def warn_of_reach(reaches: Mapping[float, float]) -> None:
    """Warn once for all η at which some ω is out of reach. `reaches` has their highest ω at q = 0."""
    if not reaches:
        return
    eta = min(reaches, key=lambda eta: reaches[eta])
    advice = f"S is known for omega² <= {reaches[eta]:.4g}² + (velocity·q)² at eta = {eta:g}"
    if len(reaches) > 1:
        advice += f", and further at {len(reaches) - 1} more eta"
    warnings.warn(f"{advice}. Beyond that it is NaN", AccuracyWarning, stacklevel=4)


def _blurred(
    weights: SpectralWeights, operator: int, momenta: Floats, energies: Floats, profile: Profile
) -> Estimate:
    """Return S[q, ω] of all peaks and continua, in units h = 1. Beyond the reach, value and bar are NaN."""
    parts = [_blurred_peaks(peaks, operator, momenta, energies, profile) for peaks in weights.peaks]
    parts += [_blurred_continuum(each, operator, momenta, energies, profile) for each in weights.continua]
    value = np.sum([part.value for part in parts], axis=0)
    error = np.linalg.norm([part.error for part in parts], axis=0)
    # The true S is not negative, so a value below zero is off by at least so much.
    error = np.maximum(error, -value)
    is_reached = energies <= np.hypot(weights.reach, momenta)[:, None]
    return Estimate(np.where(is_reached, value, np.nan), np.where(is_reached, error, np.nan))


def _blurred_peaks(
    peaks: Peaks, operator: int, momenta: Floats, energies: Floats, profile: Profile
) -> Estimate:
    """Return S[q, ω] of sharp peaks. The errors of their masses add linearly, as do those of the weights."""
    masses, mass_errors = peaks.masses
    weights, weight_errors = peaks.weights.at(operator)
    value = np.zeros((len(momenta), len(energies)))
    error = np.zeros_like(value)
    for index, momentum in enumerate(momenta):
        places = np.hypot(masses, momentum)
        offsets = energies[:, None] - places
        shapes = profile.at(offsets)
        area_per_weight = 2 * np.pi / places
        areas = area_per_weight * weights
        value[index] = shapes @ areas

        from_weights = shapes @ (area_per_weight * weight_errors)
        # A peak moves its flanks at first order, and its top only at second. A Gaussian does both unevenly.
        moves = mass_errors * masses / places
        if_lower = (profile.at(offsets + moves) - shapes) @ areas
        if_higher = (profile.at(offsets - moves) - shapes) @ areas
        from_masses = np.maximum(abs(if_lower), abs(if_higher))
        from_decay = _lorentzian(np.hypot(offsets, profile.width), moves) @ areas if peaks.may_decay else 0.0
        error[index] = np.sqrt(from_weights**2 + from_masses**2 + from_decay**2)
    return Estimate(value, error)


def _blurred_continuum(
    continuum: Continuum, operator: int, momenta: Floats, energies: Floats, profile: Profile
) -> Estimate:
    """Return S[q, ω] of a continuum, with the bar that its versions give.

    Each bit of weight is shared between the two nearest nodes in ω², which keeps its mean place. Those shares
    are the second differences of ∫below dμ².
    """
    squares = continuum.masses**2
    below = continuum.below[:, operator]
    profile = replace(profile, width=max(profile.width, _FINEST_WIDTH * continuum.masses[0]))
    integral = CubicHermiteSpline(squares, cumulative_trapezoid(below, squares, initial=0), below, axis=1)
    lowest = np.hypot(continuum.masses[0], abs(momenta).min())
    highest = np.hypot(continuum.masses[-1], abs(momenta).max())
    versions = np.zeros((len(below), len(momenta), len(energies)))
    for start in range(0, len(energies), _ENERGIES_AT_ONCE):
        wanted = slice(start, start + _ENERGIES_AT_ONCE)
        nodes = _nodes(energies[wanted], lowest, highest, profile.width)
        response = 2 * np.pi * profile.at(nodes[:, None] - energies[wanted]) / nodes[:, None]
        # These are the means of `below` between neighbouring nodes.
        means = np.empty((len(below), len(momenta), len(nodes) - 1))
        for index, momentum in enumerate(momenta):
            mu_squared = nodes**2 - momentum**2
            within = integral(np.clip(mu_squared, squares[0], squares[-1]))
            beyond = below[:, -1:] * np.maximum(mu_squared - squares[-1], 0)
            means[:, index] = np.diff(within + beyond) / np.diff(nodes**2)
        versions[..., wanted] = np.diff(means, prepend=0, append=means[..., -1:]) @ response
    return Estimate(versions[0], np.linalg.norm(versions[1:] - versions[0], axis=0))


def _nodes(energies: Floats, lowest: float, highest: float, width: float) -> Floats:
    """Return energies from `lowest` to `highest` that are dense near each ω, and sparser in its tails."""
    step = width / _NODES_PER_WIDTH
    per_side = _NEAR_WIDTHS * _NODES_PER_WIDTH
    around = np.arange(-per_side, per_side + 1)
    # Each grid is four times as coarse and as wide as the last, until one covers all.
    coarsenings = max(math.log(highest / width, 4), 0)
    grids = []
    for scale in 4.0 ** np.arange(coarsenings + 1):
        nearest = np.round(energies / (scale * step))
        grids.append(scale * np.unique(nearest[:, None] + around))
    nodes = step * np.unique(np.concatenate(grids))
    is_inside = (nodes > lowest + step / 2) & (nodes < highest - step / 2)
    return np.r_[lowest, nodes[is_inside], highest]


def _lorentzian(offsets: Floats, width: Floats | float) -> Floats:
    return width / (2 * np.pi) / (offsets**2 + width**2 / 4)
