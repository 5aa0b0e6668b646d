"""The peaks above the threshold at one η, as the shipped whole_line/peaks.json holds them."""

import json
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from isinglct.continuum.methods import Methods
from isinglct.continuum.poles import Resonance
from isinglct.continuum.verified import LOWEST_ABSORBER_ETA, PEAK_ETAS, REACH
from isinglct.continuum.weights import Continuum
from isinglct.extrapolation.converged import LEVELS_BEYOND
from isinglct.extrapolation.limit_point import LimitPoint
from isinglct.limits import OPERATORS
from isinglct.numerics.estimate import Estimate
from isinglct.vacuum.magnetization import magnetization
from isinglct.whole_line import table
from isinglct.whole_line.peaks import Node
from isinglct.whole_line.two_quarks import tower_up_to

# A line is summed over at least this share of m1 on each side, which holds the error of its place.
_LEAST_SPAN = 0.01
_FAINT = ("virtual", "threshold_bump", "unmeasured")


def nodes_at(methods: Methods, eta: float) -> dict[int, Node]:
    """By level. Where the basis resolves no more mesons, the two-quark tower goes on."""
    stable = table.point(eta)
    lightest, unit = stable.mass.value[0], stable.sigma.value[0] ** 2 / stable.mass.value[0]
    nodes = {}
    for row, weight in _peaks(methods, eta, lightest):
        mass = _place(row, lightest)
        if len(stable) < row.level <= LEVELS_BEYOND and row.level not in nodes:
            masses = np.array([mass, np.hypot(row.mass_error, mass - row.mass), row.width, row.width_error])
            is_faint = any(flag in row.flag for flag in _FAINT)
            intensity = weight.times(1 / (mass * unit))
            nodes[row.level] = Node._make([eta, *masses / lightest, *intensity, is_faint])
    return nodes


def _place(row: Resonance, lightest: float) -> float:
    """A virtual level shows as a bump, about as far above the threshold as its pole lies below."""
    return 2 * lightest + abs(row.mass - 2 * lightest)


def _peaks(methods: Methods, eta: float, lightest: float) -> Iterator[tuple[Resonance, Estimate]]:
    """Each with |⟨0|σ|peak⟩|²."""
    continuum = methods.created(eta).continua[0]
    yield from ((row, _weight(continuum, row, lightest)) for row in methods.peaks(eta))
    if eta >= LOWEST_ABSORBER_ETA and not continuum.last_meson:
        return
    tower = LimitPoint.from_columns(tower_up_to(eta, magnetization(eta), REACH * lightest))
    for index in np.flatnonzero(tower.mass.value < REACH * lightest).tolist():
        mass, error = map(float, tower.mass.at(index))
        # Two quarks alone cannot decay. What they leave out moves the width no more than it does the mass.
        yield Resonance(index + 1, mass, error, 0.0, error, "ok"), tower.sigma.at(index).squared()


def _weight(continuum: Continuum, row: Resonance, lightest: float) -> Estimate:
    """The area of a Lorentzian on a level background. Half of what that background takes is in the bar."""
    spans = max(row.width, _LEAST_SPAN * lightest) * np.array([1, 0.5])
    centre = _place(row, lightest)
    ends, versions = [centre - spans, centre + spans], continuum.below[:, OPERATORS.index("sigma")]
    held = np.vstack([np.diff(np.interp(ends, continuum.masses, below), axis=0) for below in versions])
    shares = 2 / np.pi * np.arctan2(2 * spans, row.width)
    # A level background adds twice as much to the whole span as to half of it.
    weights = held @ [-1, 2] / (shares @ [-1, 2])
    best, background = max(weights[0], 0.0), held[0, 0] / shares[0] - weights[0]
    return Estimate(best, np.hypot(np.linalg.norm(weights[1:] - weights[0]), background / 2))


def peaks_text(methods: Methods) -> str:
    """A level's rows end at the first η that lacks it."""
    rows: dict[int, list[list[float]]] = defaultdict(list)
    ended: set[int] = set()
    for eta in PEAK_ETAS:
        nodes = nodes_at(methods, eta)
        ended |= rows.keys() - nodes.keys()
        for level in nodes.keys() - ended:
            rows[level].append([float(f"{value:.7g}") for value in nodes[level]])
    lines = (f'"level {level}": {json.dumps(rows[level])}' for level in sorted(rows))
    return "{\n" + ",\n".join(lines) + "\n}\n"
