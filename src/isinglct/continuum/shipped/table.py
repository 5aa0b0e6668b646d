"""This module reads the spectral weights at any η from table.npz, which ships beside it."""

from functools import cache
from pathlib import Path

import numpy as np

from isinglct.arrays import Floats
from isinglct.continuum.guess import guessed_continuum
from isinglct.continuum.shipped.nodes import ABSORBER_ETAS, CIRCLE_ETAS, EDGES, WEIGHT_POWERS, Nodes
from isinglct.continuum.tabulated import Continuum
from isinglct.continuum.weights import Peaks, SpectralWeights, spectral_weights
from isinglct.whole_line import table

# Between these η the absorber fades into the circles.
_FADE = (CIRCLE_ETAS[0], ABSORBER_ETAS[-1])
# Two edges that are closer than this, in units of m1, are one.
_SAME_EDGE = 1e-12
# No edge is stretched beyond these, so the ends of a mix do not depend on its nodes.
_OUTER_EDGES = np.array([1.7, 4.4])


@cache
def nodes_of(family: str) -> Nodes:
    """Return the nodes of "absorber" or of "circles"."""
    with np.load(Path(__file__).with_suffix(".npz")) as arrays:
        return Nodes._make(arrays[f"{family}_{name}"] for name in Nodes._fields)


def shipped_weights(eta: float) -> SpectralWeights:
    """Return the spectral weights at any η. They and their slope in η are continuous between the nodes."""
    if eta < ABSORBER_ETAS[0]:
        return spectral_weights(eta, None)
    stable = table.point(eta)
    lightest = stable.mass.value[0]
    continua = []
    reaches = []
    sharp_shares = np.zeros(len(stable))
    for family, share in _shares_of_methods(eta).items():
        nodes = nodes_of(family)
        cubic, straight = _mixing(nodes.etas, eta)
        edges, below = _mixed(nodes, cubic, straight)
        scaled = share * lightest**WEIGHT_POWERS * below
        continua.append(Continuum(lightest * edges, scaled, sharp_count=0, last_meson=0))
        reaches.append(lightest * (straight @ nodes.reaches))
        sharp_shares += share * cubic @ (nodes.sharp_counts[:, None] > np.arange(len(stable)))

    levels = Peaks.of(stable, slice(None))
    sharp = levels._replace(weights=levels.weights.times(sharp_shares))
    guess = guessed_continuum(eta, stable, lightest * EDGES[-1])
    return SpectralWeights([sharp], [*continua, guess], min(reaches), lightest, lightest * EDGES[0], eta)


def _shares_of_methods(eta: float) -> dict[str, float]:
    """Return the share of each method that has one at this η."""
    start, end = _FADE
    if eta <= start:
        return {"absorber": 1.0}
    if eta >= end:
        return {"circles": 1.0}
    way = (eta - start) / (end - start)
    of_circles = way**2 * (3 - 2 * way)
    return {"absorber": 1 - of_circles, "circles": of_circles}


def _mixing(etas: Floats, eta: float) -> tuple[Floats, Floats]:
    """Return each node's share at this η: in Hermite's cubic, and in the straight line between two nodes."""
    # In this coordinate the nodes far above Tc are nearly evenly spaced.
    places = np.arcsinh(etas / 2)
    place = np.arcsinh(eta / 2)
    left = min(int(np.searchsorted(places, place, side="right")), len(places) - 1) - 1
    step = places[left + 1] - places[left]
    way = (place - places[left]) / step

    each_node = np.eye(len(places))
    at_left, at_right = each_node[left : left + 2]
    slope_left, slope_right = step * np.gradient(each_node, places, axis=0)[left : left + 2]
    chord = at_right - at_left
    straight = at_left + way * chord
    bend = (1 - way) * (slope_left - chord) - way * (slope_right - chord)
    return straight + way * (1 - way) * bend, straight


def _mixed(nodes: Nodes, cubic: Floats, straight: Floats) -> tuple[Floats, Floats]:
    """Return the edges over m1, and the weight below each as [version, operator, edge], of a mix of nodes.

    The versions are as in a `Continuum`. The last is the straight mix, which shows the error of mixing.
    """
    used = np.flatnonzero((cubic != 0) | (straight != 0))
    knots = cubic @ nodes.knots
    stretched = [EDGES + np.interp(EDGES, nodes.knots[node], knots - nodes.knots[node]) for node in used]
    # On all of these edges together the mix is exact, and so it is smooth in η.
    edges = np.sort(np.concatenate([_OUTER_EDGES, *stretched]))
    edges = edges[np.diff(edges, prepend=0) > _SAME_EDGE]

    of_nodes = []
    for node, own_edges in zip(used, stretched, strict=True):
        cells = nodes.scales[node] * nodes.cells[node]
        of_nodes.append(_summed_up_to(edges**2, own_edges**2, cells))
    below = np.tensordot(cubic[used], of_nodes, axes=1)
    below[1:] += below[0]
    of_straight = np.tensordot(straight[used], [each[:1] for each in of_nodes], axes=1)
    return edges, np.concatenate([below, of_straight])


def _summed_up_to(ends: Floats, edges: Floats, cells: Floats) -> Floats:
    """Return the weight below each of the `ends`, if that of each cell is spread evenly between its edges."""
    places = np.interp(ends, edges, np.arange(len(edges)))
    index = np.minimum(places.astype(int), len(edges) - 2)
    before = np.cumsum(cells, axis=-1) - cells
    return before.take(index, axis=-1) + (places - index) * cells.take(index, axis=-1)
