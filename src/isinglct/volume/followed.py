"""This module solves one circle at a series of depths, and follows each level through them.

Two levels may change places between one depth and the next. So a level is known by its eigenvector, and not
by its rank.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment

from isinglct.arrays import Floats, Ints
from isinglct.equal_time.circle import Circle
from isinglct.equal_time.davidson import Eigenpairs, lowest_states
from isinglct.equal_time.sigma_at_point import sigma_times

# This is the accepted ‖(H − E)v‖, over the circle's `energy_scale`.
RESIDUAL = 1e-6
# So many levels beyond the wanted ones are solved, since the extrapolation may bring one of them down.
SPARE_LEVELS = 2
# A depth that is diagonalized in full, and so tells quickly how many levels of each parity are wanted.
_SURVEY_DEPTH = 10
# An eigenvector with a smaller squared overlap is no longer the same level.
_LEAST_OVERLAP = 0.5
_FEWEST_DEPTHS = 3


class FollowedLevel(NamedTuple):
    """This is one level of a circle. Each array has an entry for each depth at which it was recognized.

    Attributes:
        parity: +1 or −1 under reflection, or 0 for a moving level.
        depths: The ascending depths.
        energies: The energies, without the constant L η² ln η²/8π.
        gaps: The energies above the vacuum of the same depth.
        magnetizations: ⟨σ⟩ in the level.
        amplitudes: √L ⟨level|σ(0)|vacuum⟩, with one sign at all depths.
    """

    parity: int
    depths: Ints
    energies: Floats
    gaps: Floats
    magnetizations: Floats
    amplitudes: Floats


def energy_scale(eta: float, length: float) -> float:
    """Return the largest of the three energies that the field, the fermion's mass and the circle set."""
    return max(1.0, abs(eta), 1 / length)


def vacuum_energies(eta: float, length: float, depths: Sequence[int]) -> Floats:
    """Return the energy of the ground state at each depth, without the constant L η² ln η²/8π."""
    residual = RESIDUAL * energy_scale(eta, length)
    solutions = lowest_states(0, depths, eta > 0, Circle(abs(eta), length), 1, residual)
    return np.array([each.energies[0] for each in solutions])


def followed_levels(
    eta: float, length: float, momentum: int, count: int, depths: Sequence[int]
) -> list[FollowedLevel]:
    """Return at least the lowest `count` levels of this momentum. At rest, the first is the vacuum."""
    circle = Circle(abs(eta), length)
    residual = RESIDUAL * energy_scale(eta, length)

    def solved(momentum: int, depths: Sequence[int], count: int, parity: int = 1) -> list[Eigenpairs]:
        return lowest_states(momentum, depths, eta > 0, circle, count, residual, parity)

    wanted = count + SPARE_LEVELS
    if momentum != 0:
        moving = solved(momentum, depths, wanted)
        return _followed(moving, solved(0, depths, 1), depths, circle, parity=0)

    (even,) = solved(0, [_SURVEY_DEPTH], wanted)
    (odd,) = solved(0, [_SURVEY_DEPTH], wanted, parity=-1)
    highest = np.sort(np.append(even.energies, odd.energies))[wanted - 1]
    even_count = min(wanted, int(np.sum(even.energies <= highest)) + 1)
    rest = solved(0, depths, even_count)
    levels = _followed(rest, rest, depths, circle, parity=1)
    odd_count = int(np.sum(odd.energies <= highest))
    if odd_count > 0:
        levels += _followed(solved(0, depths, odd_count + 1, parity=-1), rest, depths, circle, parity=-1)
    return levels


def ranks_by_overlap(vectors: Sequence[Floats]) -> tuple[Ints, Floats]:
    """Return the rank of each level of the last depth at every depth, and its overlap with the next depth.

    `vectors[depth][rank, state]` are the eigenvectors. Both results are [depth, level].
    """
    count = len(vectors[-1])
    ranks = [np.arange(count)]
    overlaps = [np.ones(count)]
    for index in range(len(vectors) - 1, 0, -1):
        products = vectors[index][ranks[-1]] @ vectors[index - 1].T
        levels, matches = linear_sum_assignment(products**2, maximize=True)
        ranks.append(matches)
        overlaps.append(products[levels, matches])
    return np.array(ranks[::-1]), np.array(overlaps[::-1])


def _followed(
    solutions: list[Eigenpairs], rest: list[Eigenpairs], depths: Sequence[int], circle: Circle, parity: int
) -> list[FollowedLevel]:
    """Return the levels of one momentum and parity. The first level of each of `rest` is the vacuum."""
    vectors = [each.vectors for each in solutions]
    ranks, overlaps = ranks_by_overlap(vectors)
    signs = np.cumprod(np.sign(overlaps)[::-1], axis=0)[::-1]

    def by_level(by_rank: list[Floats]) -> Floats:
        return np.take_along_axis(np.array(by_rank), ranks, axis=1)

    energies = by_level([each.energies for each in solutions])
    gaps = energies - np.array([each.energies[:1] for each in rest])
    magnetizations = by_level([each.sigma for each in solutions])
    if parity < 0:
        # σ at a point is even, as the vacuum is.
        amplitudes = np.zeros_like(energies)
    else:
        images = sigma_times(rest[0].space, _vacua(rest), solutions[0].space, circle)
        elements = by_level([rows @ image for rows, image in zip(vectors, images, strict=True)])
        amplitudes = np.sqrt(circle.length) * signs * elements

    tables = (energies, gaps, magnetizations, amplitudes)
    levels = []
    for level in range(ranks.shape[1]):
        kept = _recognized(overlaps[:, level])
        levels.append(
            FollowedLevel(parity, np.array(depths)[kept], *(table[kept, level] for table in tables))
        )
    return levels


def _vacua(rest: list[Eigenpairs]) -> Floats:
    """Return the vacuum of each depth, all with one sign."""
    vacua = np.array([each.vectors[0] for each in rest])
    return vacua * np.sign(vacua @ vacua[-1])[:, None]


def _recognized(overlaps: Floats) -> slice:
    """Return the last depths, back to where a level is lost. A few are always kept, and widen its bars."""
    lost = np.flatnonzero(overlaps**2 < _LEAST_OVERLAP)
    first = lost[-1] + 1 if len(lost) else 0
    return slice(min(first, len(overlaps) - _FEWEST_DEPTHS), None)
