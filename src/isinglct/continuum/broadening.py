"""This module blurs spectral weights with a resolution, which gives the structure factor.

With perfect resolution, S(q, ω) = 4π ρ(√(ω² − q²)). So a weight R at the mass μ gives 2π R/E times the
resolution's profile at ω − E, where E = √(μ² + q²). Masses, momenta and energies here share any one unit.
"""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from isinglct.arrays import Floats, Numbers
from isinglct.continuum.tabulated import Continuum
from isinglct.continuum.weights import Peaks
from isinglct.numerics.estimate import Estimate

# The continuum is sampled at least so many times in each full width, and so often on each side of an ω.
_NODES_PER_WIDTH = 32
_NODES_PER_SIDE = 160
# That sampling, and the shipped table's half precision, may leave this relative error.
_SAMPLING_ERROR = 1e-3
# It is tabulated no finer than this share of the threshold, and the places of its peaks are no better known.
_FINEST_WIDTH = 5e-4
# These bound the memory that is needed beside the result.
_ENERGIES_AT_ONCE = 200
_MOMENTA_AT_ONCE = 32
# A Gaussian is zero beyond so many full widths, where it has fallen to 1e-30.
_GAUSSIAN_RANGE = 5
# A Lorentzian takes weight from up to so many times its own energy and width.
_LORENTZIAN_RANGE = 1000


@dataclass(frozen=True, eq=False)
class Profile:
    """This is a "gaussian" or "lorentzian" of unit area, whose `width` is its full width at half height.

    The width is one number, or has one for each energy.
    """

    shape: str
    width: Numbers

    def at(self, offsets: Floats) -> Floats:
        """Return the profile's height at these distances from its centre. Their last axis is the energy's."""
        if self.shape == "lorentzian":
            return _lorentzian(offsets, self.width)
        squares = (offsets / self.width) ** 2
        is_near = squares < _GAUSSIAN_RANGE**2
        heights = np.exp(-4 * math.log(2) * squares, where=is_near, out=np.zeros_like(squares))
        return heights * (math.sqrt(4 * math.log(2) / np.pi) / self.width)

    def of(self, energies: slice) -> Self:
        """Return the profile of some of the energies, if it has a width for each."""
        return replace(self, width=self.width[energies])

    def highest_seen(self, energies: Floats) -> float:
        """Return the energy above which no weight reaches any of these energies."""
        if self.shape == "lorentzian":
            return float(_LORENTZIAN_RANGE * np.max(abs(energies) + self.width))
        return float(np.max(energies + _GAUSSIAN_RANGE * self.width))


def blurred_peaks(
    peaks: Peaks, operator: int, momenta: Floats, energies: Floats, profile: Profile
) -> Estimate:
    """Return S[q, ω] of sharp peaks. The errors of their masses add linearly, as do those of the weights."""
    masses, mass_errors = peaks.masses
    weights, weight_errors = peaks.weights.at(operator)
    value = np.zeros((len(momenta), len(energies)))
    error = np.zeros_like(value)
    for index, momentum in enumerate(momenta):
        places = np.hypot(masses, momentum)
        offsets = energies - places[:, None]
        shapes = profile.at(offsets)
        area_per_weight = 2 * np.pi / places
        areas = area_per_weight * weights
        value[index] = areas @ shapes

        from_weights = (area_per_weight * weight_errors) @ shapes
        # A peak moves its flanks at first order, and its top only at second. A Gaussian does both unevenly.
        moves = (mass_errors * masses / places)[:, None]
        if_lower = areas @ (profile.at(offsets + moves) - shapes)
        if_higher = areas @ (profile.at(offsets - moves) - shapes)
        from_masses = np.maximum(abs(if_lower), abs(if_higher))
        from_decay = areas @ _lorentzian(np.hypot(offsets, profile.width), moves) if peaks.may_decay else 0.0
        error[index] = np.sqrt(from_weights**2 + from_masses**2 + from_decay**2)
    return Estimate(value, error)


def blurred_continuum(
    continuum: Continuum, operator: int, momenta: Floats, energies: Floats, profile: Profile
) -> Estimate:
    """Return S[q, ω] of a continuum, with the bar that its versions give. `profile` has a width for each ω.

    Each bit of weight is shared between the two nearest nodes in ω², which keeps its mean place. Those shares
    are the second differences of ∫below dμ².
    """
    integral = SummedWeight(continuum.masses**2, continuum.below[:, operator])
    profile = replace(profile, width=np.maximum(profile.width, _FINEST_WIDTH * continuum.masses[0]))
    lowest = np.hypot(continuum.masses[0], abs(momenta).min())
    last = np.hypot(continuum.masses[-1], abs(momenta).max())
    value = np.zeros((len(momenta), len(energies)))
    error = np.zeros_like(value)
    for columns in _chunks(len(energies), _ENERGIES_AT_ONCE):
        local = profile.of(columns)
        highest = min(last, local.highest_seen(energies[columns]))
        if highest <= lowest:
            continue
        nodes = _nodes(energies[columns], local.width, lowest, highest)
        response = 2 * np.pi * local.at(energies[columns] - nodes[:, None]) / nodes[:, None]
        for rows in _chunks(len(momenta), _MOMENTA_AT_ONCE):
            mu_squared = nodes**2 - momenta[rows, None] ** 2
            # These are the means of `below` between neighbouring nodes.
            means = np.diff(integral(mu_squared)) / np.diff(nodes**2)
            shares = np.diff(means, prepend=0, append=means[..., -1:])
            versions = shares @ response
            value[rows, columns] = versions[0]
            error[rows, columns] = np.linalg.norm(versions[1:] - versions[0], axis=0)
    return Estimate(value, np.hypot(error, _SAMPLING_ERROR * value))


class SummedWeight:
    """This is the integral of a table `below[..., place]`, which is linear between its ascending `places`.

    The table is zero before the first place, and constant after the last.
    """

    def __init__(self, places: Floats, below: Floats) -> None:
        self._places = places
        self._below = below
        steps = np.diff(places)
        areas = steps * (below[..., 1:] + below[..., :-1]) / 2
        self._integrals = np.cumsum(np.insert(areas, 0, 0.0, axis=-1), axis=-1)
        self._slopes = np.insert(np.diff(below) / steps, len(steps), 0.0, axis=-1)

    def __call__(self, ends: Floats) -> Floats:
        """Return the integral up to each of the `ends`, whose axes follow the table's leading ones."""
        ends = np.maximum(ends, self._places[0])
        cells = np.searchsorted(self._places, ends, side="right") - 1
        inside = ends - self._places[cells]
        mean_below = self._below.take(cells, axis=-1) + self._slopes.take(cells, axis=-1) * (inside / 2)
        return self._integrals.take(cells, axis=-1) + inside * mean_below


def _chunks(count: int, size: int) -> list[slice]:
    return [slice(start, start + size) for start in range(0, count, size)]


def _nodes(energies: Floats, widths: Floats, lowest: float, highest: float) -> Floats:
    """Return energies from `lowest` to `highest` that are dense near each ω, and sparser in its tails.

    All steps are powers of two. So the grids of different ω share their nodes, and none moves with η.
    """
    finest_steps = 2.0 ** np.floor(np.log2(widths / _NODES_PER_WIDTH))
    around = np.arange(-_NODES_PER_SIDE, _NODES_PER_SIDE + 1)
    grids = []
    for finest in np.unique(finest_steps):
        centres = energies[finest_steps == finest]
        # Each grid is four times as coarse and as wide as the last, until one covers all.
        distance = max(highest - centres.min(), centres.max() - lowest)
        coarsenings = max(math.log(distance / (finest * _NODES_PER_SIDE), 4), 0)
        for step in finest * 4.0 ** np.arange(coarsenings + 1):
            # Neighbouring ω share one centre, which saves most of the sorting.
            nearest = 16 * np.unique(np.round(centres / (16 * step)))
            grids.append(step * (nearest[:, None] + around).ravel())
    nodes = np.unique(np.concatenate(grids))
    margin = finest_steps.min() / 2
    is_inside = (nodes > lowest + margin) & (nodes < highest - margin)
    return np.r_[lowest, nodes[is_inside], highest]


def _lorentzian(offsets: Floats, width: Floats | float) -> Floats:
    return width / (2 * np.pi) / (offsets**2 + width**2 / 4)
