"""This module finds the peaks above the threshold, as the shipped whole_line/peaks.json holds them."""

import json
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from isinglct.continuum.choice import methods_at
from isinglct.continuum.methods import Methods
from isinglct.continuum.resonance import Resonance, ResonanceFlag
from isinglct.continuum.tabulated import Continuum
from isinglct.continuum.verified import PEAK_ETAS, REACH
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
_FAINT = {ResonanceFlag.VIRTUAL, ResonanceFlag.THRESHOLD_BUMP, ResonanceFlag.UNMEASURED}


class _Peak(NamedTuple):
    """This is a resonance as the structure factor shows it: at the mass `place`, with |⟨0|σ|peak⟩|²."""

    pole: Resonance
    place: float
    weight: Estimate


def nodes_at(methods: Methods, eta: float) -> dict[int, Node]:
    """Return the row of the shipped table for each peak above the threshold at this η, by level."""
    stable = table.point(eta)
    lightest = stable.mass.value[0]
    first_intensity = stable.sigma.value[0] ** 2 / lightest
    nodes = {}
    for pole, place, weight in _peaks(methods, eta, lightest):
        if not len(stable) < pole.level <= LEVELS_BEYOND or pole.level in nodes:
            continue
        intensity = weight.times(1 / (place * first_intensity))
        nodes[pole.level] = Node(
            eta=eta,
            ratio=place / lightest,
            ratio_error=np.hypot(pole.mass_error, place - pole.mass) / lightest,
            width=pole.width / lightest,
            width_error=pole.width_error / lightest,
            intensity=intensity.value,
            intensity_error=intensity.error,
            faint=bool(pole.flags & _FAINT),
        )
    return nodes


def _peaks(methods: Methods, eta: float, lightest: float) -> Iterator[_Peak]:
    """Yield the peaks that the methods find. If they leave mesons out, all those of two quarks follow."""
    continuum_method = methods_at(eta).continuum
    if continuum_method is not None:
        continuum = methods.result(continuum_method, eta).continuum
        for pole in methods.peaks(eta):
            place = _apparent_mass(pole.mass, lightest)
            yield _Peak(pole, place, _sigma_weight(continuum, place, pole.width, lightest))
        if continuum.holds_all_mesons:
            return
    tower = LimitPoint.from_columns(tower_up_to(eta, magnetization(eta), REACH * lightest))
    for index in np.flatnonzero(tower.mass.value < REACH * lightest).tolist():
        mass = float(tower.mass.value[index])
        error = float(tower.mass.error[index])
        # Two quarks alone cannot decay. What they leave out moves the width no more than it does the mass.
        pole = Resonance(index + 1, mass, error, width=0.0, width_error=error)
        yield _Peak(pole, _apparent_mass(mass, lightest), tower.sigma.at(index).squared())


def _apparent_mass(mass: float, lightest: float) -> float:
    """Return the mass at which a pole shows as a peak.

    That is its own, except for a virtual level. This shows as a bump, about as far above the threshold as its
    pole lies below.
    """
    return 2 * lightest + abs(mass - 2 * lightest)


def _sigma_weight(continuum: Continuum, place: float, width: float, lightest: float) -> Estimate:
    """Return the weight of σ in a Lorentzian of this place and full width, above a constant background.

    Half of what that background takes is in the bar.
    """
    spans = max(width, _LEAST_SPAN * lightest) * np.array([1, 0.5])
    versions = continuum.below[:, OPERATORS.index("sigma")]
    upper = np.array([np.interp(place + spans, continuum.masses, below) for below in versions])
    lower = np.array([np.interp(place - spans, continuum.masses, below) for below in versions])
    held = upper - lower
    shares = 2 / np.pi * np.arctan2(2 * spans, width)
    # A constant background adds twice as much to the whole span as to half of it, and so cancels here.
    weights = held @ [-1, 2] / (shares @ [-1, 2])
    background = held[0, 0] / shares[0] - weights[0]
    from_versions = np.linalg.norm(weights[1:] - weights[0])
    return Estimate(max(weights[0], 0.0), np.hypot(from_versions, background / 2))


def peaks_text(methods: Methods) -> str:
    """Return the JSON text of the shipped table of peaks. A level's rows end at the first η that lacks it."""
    rows: dict[int, list[list[float]]] = defaultdict(list)
    ended: set[int] = set()
    for eta in PEAK_ETAS:
        nodes = nodes_at(methods, eta)
        ended |= rows.keys() - nodes.keys()
        for level in nodes.keys() - ended:
            rows[level].append([float(f"{value:.7g}") for value in nodes[level]])
    lines = [f'"level {level}": {json.dumps(rows[level])}' for level in sorted(rows)]
    return "{\n" + ",\n".join(lines) + "\n}\n"
