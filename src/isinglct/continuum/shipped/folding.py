"""This module makes the shipped table of spectral weights. It folds all that one η has into cells.

Only the levels that are stable throughout a node's neighbourhood stay outside, as sharp peaks.
"""

import io
from collections.abc import Sequence
from typing import Any

import numpy as np

from isinglct.arrays import Floats
from isinglct.continuum.broadening import SummedWeight
from isinglct.continuum.methods import Methods
from isinglct.continuum.shipped.nodes import (
    ABSORBER_ETAS,
    CIRCLE_ETAS,
    EDGES,
    FINE_EDGES,
    FORMAT,
    WEIGHT_POWERS,
    Nodes,
)
from isinglct.continuum.tabulated import Continuum
from isinglct.continuum.weights import Peaks, SpectralWeights, spectral_weights
from isinglct.references.bethe_salpeter import meson_masses
from isinglct.whole_line import table

# The absorber has so many versions. Those of all other parts, which lie at other masses, are added to them.
_VERSIONS = 6
# So many two-quark mesons reach beyond the fine cells at every node.
_MESON_KNOTS = 36
# A cubic takes two nodes on each side.
_NEIGHBOURS = 2
# Each edge lies midway between two of these.
_CENTRES = np.r_[(3 * EDGES[0] - EDGES[1]) / 2, (EDGES[1:] + EDGES[:-1]) / 2, (3 * EDGES[-1] - EDGES[-2]) / 2]


def table_bytes(methods: Methods) -> bytes:
    """Return the contents of table.npz, from the results of the absorber and the circles at their nodes."""
    absorbed = [None, *(methods.absorber(eta).continuum for eta in ABSORBER_ETAS[1:])]
    on_circles = [methods.circles(eta).continuum for eta in CIRCLE_ETAS]
    families = {
        "absorber": _nodes(ABSORBER_ETAS, absorbed, [_meson_knots(eta) for eta in ABSORBER_ETAS]),
        "circles": _nodes(CIRCLE_ETAS, on_circles, [_circle_knots(methods, eta) for eta in CIRCLE_ETAS]),
    }
    arrays: dict[str, Any] = {"format": FORMAT}
    for family, nodes in families.items():
        arrays |= {f"{family}_{name}": values for name, values in nodes._asdict().items()}
    file = io.BytesIO()
    np.savez_compressed(file, **arrays)
    return file.getvalue()


def _meson_knots(eta: float) -> Floats:
    """Return the masses of the two-quark equation over m1, which run beside the peaks and are smooth in η."""
    stable = table.point(eta)
    return meson_masses(eta, stable.sigma_vev.value[0], _MESON_KNOTS) / stable.mass.value[0]


def _circle_knots(methods: Methods, eta: float) -> Floats:
    """Return the threshold, the place of the window's one resonance, and the last edge, in units of m1.

    That resonance ends at three lightest particles.
    """
    result = methods.circles(eta)
    masses = {row.level: row.mass / result.window.lightest for row in result.resonances}
    return np.array([2.0, masses.get(4, 3.0), EDGES[-1]])


def _nodes(etas: Sequence[float], continua: Sequence[Continuum | None], knots: list[Floats]) -> Nodes:
    """Return the nodes of one method, from its continuum and its knots at each η."""
    cells = []
    sharp_counts = []
    reaches = []
    for index, (eta, continuum) in enumerate(zip(etas, continua, strict=True)):
        weights = spectral_weights(eta, continuum)
        highest_served = etas[min(index + _NEIGHBOURS, len(etas) - 1)]
        sharp_count = min(len(table.point(highest_served)), len(weights.peaks[0].masses.value))
        cells.append(_cells(weights, sharp_count) / weights.lightest**WEIGHT_POWERS)
        sharp_counts.append(sharp_count)
        reaches.append(weights.reach / weights.lightest)
    # Half precision keeps each cell to 5e-4 of itself, which is far within its bar.
    scales = np.max(np.abs(cells), axis=(1, 3), keepdims=True) / 1000
    return Nodes(
        etas=np.array(etas),
        knots=np.array(knots),
        cells=(cells / scales).astype(np.float16),
        scales=scales,
        sharp_counts=np.array(sharp_counts),
        reaches=np.array(reaches),
    )


def _cells(weights: SpectralWeights, sharp_count: int) -> Floats:
    """Return the weight in each cell as [version, operator, cell], but for that of the lowest sharp levels.

    Version 0 is the best, and each other is what one bar changes. A line is shared between the two nearest
    cells, which keeps its place.
    """
    stable, *mesons = weights.peaks
    loose = slice(sharp_count, None)
    loose_levels = Peaks(stable.masses.at(loose), stable.weights.at((slice(None), loose)), may_decay=False)
    centres = weights.lightest * _CENTRES
    parts = [_integral_of_peaks(peaks, centres) for peaks in (loose_levels, *mesons)]
    parts += [SummedWeight(each.masses, each.below)(centres) for each in weights.continua]

    integrals = np.zeros((_VERSIONS, *parts[0].shape[1:]))
    for part in parts:
        integrals[0] += part[0]
        integrals[1 : len(part)] += part[1:] - part[0]
    below = np.diff(integrals) / np.diff(centres)
    # Sharing a line, and spreading it over its cells, adds a quarter of a cell squared to its variance.
    below[..., 1 : FINE_EDGES - 1] -= np.diff(below[..., :FINE_EDGES], 2) / 8
    return np.diff(below)


def _integral_of_peaks(peaks: Peaks, ends: Floats) -> Floats:
    """Return the `SummedWeight` of sharp peaks as [version, operator, end].

    After the best, the versions have the weights, the places and then the widths changed by one bar.
    """
    masses, mass_errors = peaks.masses
    weights, weight_errors = peaks.weights
    offsets = ends - masses[:, None]
    ramps = np.maximum(offsets, 0)
    versions = [weights @ ramps, (weights + weight_errors) @ ramps]
    versions.append(weights @ np.maximum(offsets - mass_errors[:, None], 0))
    if peaks.may_decay:
        half_widths = mass_errors[:, None] / 2
        angles = np.arctan2(half_widths, -offsets)
        lorentzian_ramps = (offsets * angles - half_widths * np.log(np.hypot(offsets, half_widths))) / np.pi
        versions.append(weights @ lorentzian_ramps)
    return np.array(versions)
