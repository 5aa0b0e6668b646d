"""This module puts the form factors at Δmax = ∞ and the lightest particle beside better ones, for bars.py."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations_with_replacement

import numpy as np

from comparisons import REFERENCE_DELTA_MAX, Compared, reference_hamiltonian
from isinglct.numerics.estimate import Estimate
from isinglct.particles import ranges, rows
from isinglct.particles.circle_form_factor import CircleSetup
from isinglct.particles.lightcone_limit import LightconeFormFactors

_TRANSFERS = np.array([-0.1, -0.5, -1.5, -5, -10, -20])
# This circle is longer than the usual one, and has a higher cutoff.
_BETTER_CIRCLE = CircleSetup(length=23.0, depth=18)


def _verified_levels(eta: float) -> int:
    return min(rows.known_levels(eta), max(ranges.VERIFIED_DOWN_TO))


@cache
def _lightcone(eta: float, delta_max: int) -> LightconeFormFactors:
    matrices = reference_hamiltonian().truncate(delta_max)
    return LightconeFormFactors(matrices, matrices.stress, eta, _verified_levels(eta))


@cache
def _ours_and_better(eta: float) -> tuple[rows.FormFactors, rows.FormFactors]:
    """Return the form factors that a user gets at this η, and those of a larger truncation."""
    if ranges.method_at(eta) == "lightcone":
        return _lightcone(eta, ranges.DELTA_MAX), _lightcone(eta, REFERENCE_DELTA_MAX)
    return rows.EqualTimeFormFactor.solve(eta), rows.EqualTimeFormFactor.solve(eta, _BETTER_CIRCLE)


def form_factors(etas: Sequence[float]) -> Iterator[Compared]:
    """Yield the form factors of all pairs of levels, over the whole range that is verified."""
    for eta in etas:
        accepted = _TRANSFERS[ranges.LOWEST_S[ranges.method_at(eta)] <= _TRANSFERS]
        for a, b in combinations_with_replacement(range(1, _verified_levels(eta) + 1), 2):
            s = accepted[ranges.is_verified(a, b, accepted)]
            ours, better = (each.at(a, b, s)[0] for each in _ours_and_better(eta))
            for index, transfer in enumerate(s):
                yield Compared(eta, f"F({a},{b}) {transfer:g}", ours.at(index), better.at(index))


def both_methods(etas: Sequence[float]) -> Iterator[Compared]:
    """Yield F_11 from equal time at the momenta of its circle, beside that of the lightcone."""
    for eta in etas:
        on_circle = rows.EqualTimeFormFactor.solve(eta)
        better, _ = _lightcone(eta, ranges.DELTA_MAX).at(1, 1, on_circle.s)
        for index, transfer in enumerate(on_circle.s):
            yield Compared(eta, f"F(1,1) {transfer:.2f}", on_circle.values.at(index), better.at(index))


def lightest_particle(etas: Sequence[float]) -> Iterator[Compared]:
    """Yield the slope and the two cubic couplings."""
    for eta in etas:
        ours, better = (rows.particle_row(each, eta) for each in _ours_and_better(eta))
        for name in ("slope", "g111", "g112"):
            yield Compared(eta, name, Estimate.of(ours, name), Estimate.of(better, name))
