"""This module finds the lowest eigenstates at one momentum, on a sequence of growing depths.

The lowest depths are diagonalized in full, and the last of those is the preconditioner. Each higher one
starts Davidson's method, in davidson_step.py, from the eigenstates of the one before.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

import numpy as np

from isinglct.arrays import Floats
from isinglct.equal_time.circle import Circle
from isinglct.equal_time.circle_hamiltonian import EqualTimeHamiltonian
from isinglct.equal_time.davidson_step import SectorBasis, diagonalized, padded, refined
from isinglct.equal_time.space import RAMOND, Space, shared_space
from isinglct.errors import ConvergenceError

MOST_ITERATIONS = 300
_MOST_IN_FLOAT32 = 60
# Up to this many orbits, a depth is diagonalized in full.
_LARGEST_DENSE = 400
_DEPTH_STEP = 3
# Products in float32 are twice as fast, but move an overlap by up to 1e-6, which an extrapolation magnifies
# a hundred times. So below this residual they serve only for the corrections, which are small.
_ROUGH_RESIDUAL = 1e-4
# A depth that only gives the start of the next need not converge further than the two differ.
_STARTING_RESIDUAL = 0.02


@dataclass(frozen=True, eq=False)
class Eigenpairs:
    """These are the lowest eigenstates of H at one momentum and depth. At rest, the first is the vacuum.

    Attributes:
        space: The basis of the vectors. Its depth may exceed the one that was solved.
        free_energies: D for each state of that basis.
        energies: The ascending eigenvalues. They hold the vacuum's energy, but not R m² ln m²/8π.
        vectors: `vectors[level, state]` has unit rows of either sign, over states and not over orbits.
        sigma: ⟨σ⟩ in each level.
    """

    space: Space
    free_energies: Floats
    energies: Floats
    vectors: Floats
    sigma: Floats


def lowest_states(
    momentum: int,
    depths: Sequence[int],
    high_temperature: bool,
    circle: Circle,
    count: int,
    residual: float,
    parity: int = 1,
) -> list[Eigenpairs]:
    """Return the lowest eigenstates at each depth.

    Args:
        momentum: The total momentum, in units of 2π/R.
        depths: The ascending depths. All vectors are given in the space of the last, padded with zeros.
        high_temperature: Whether η > 0.
        circle: The fermion's mass and the circle's length.
        count: The number of levels. The vacuum and the false vacuum count like any other.
        residual: The largest ‖(H − E)v‖ that is accepted.
        parity: At rest, +1 for the levels that are even under reflection, and −1 for the odd ones.

    Raises:
        ConvergenceError: If the iteration does not reach the residual, or if σ overflows.
    """
    space = shared_space(momentum, depths[-1], high_temperature, parity)

    @cache
    def in_float64() -> EqualTimeHamiltonian:
        return EqualTimeHamiltonian(space, circle)

    if not _is_dense(space, space.depth):
        if residual < _ROUGH_RESIDUAL:
            precise = in_float64()
        else:
            half = shared_space(momentum, space.depth // 2, high_temperature, parity)
            precise = EqualTimeHamiltonian(half, circle)
        # On a long circle, or for a heavy fermion, float32 may overflow or may not reach the residual.
        with suppress(FloatingPointError, ConvergenceError), np.errstate(over="raise", invalid="raise"):
            fast = EqualTimeHamiltonian(space, circle, np.float32)
            return list(_solved_in_turn(fast, precise, depths, count, residual))
    return list(_solved_in_turn(in_float64(), in_float64(), depths, count, residual))


def _is_dense(space: Space, depth: int) -> bool:
    return sum(space.orbit_counts(depth)) <= _LARGEST_DENSE


def _solved_in_turn(
    fast: EqualTimeHamiltonian,
    precise: EqualTimeHamiltonian,
    depths: Sequence[int],
    count: int,
    residual: float,
) -> Iterator[Eigenpairs]:
    """Yield the eigenstates at each of the depths. `precise` is in float64, and may reach only a low one."""
    space = fast.space
    most_iterations = MOST_ITERATIONS if fast is precise else min(MOST_ITERATIONS, _MOST_IN_FLOAT32)
    steps = list(depths)
    while steps[0] > 0 and not _is_dense(space, steps[0]):
        steps.insert(0, max(steps[0] - _DEPTH_STEP, 0))
    followed = count
    if count > 1 and space.momentum > 0:
        # The highest wanted level may lie just below the next. It converges slowly unless that is followed.
        followed += 1
    free_energies = _free_energies(fast)

    for depth in steps:
        best = precise if depth <= precise.space.depth else fast
        is_wanted = depth in depths
        if depth == steps[0] or _is_dense(space, depth):
            dense = diagonalized(best, depth)
            parts = [part[:followed] for part in dense.parts]
            images = -fast.length * best.sigma(parts[RAMOND], ramond=True, depth=depth)
        else:
            bases = [SectorBasis(best, fast, depth, sector, start) for sector, start in enumerate(parts)]
            accepted = residual if is_wanted else _STARTING_RESIDUAL
            parts, images = refined(bases, dense, count, accepted, most_iterations)
        if is_wanted:
            wanted = [part[:count] for part in parts]
            vectors = _over_states(space, wanted)
            sigma = _magnetizations(fast, precise, depth, wanted, images[:count])
            energies = vectors**2 @ free_energies - fast.length * sigma
            yield Eigenpairs(space, free_energies, energies, vectors, sigma)


def _free_energies(hamiltonian: EqualTimeHamiltonian) -> Floats:
    """Return D for each state of both sectors. It is 0 for a state that is in no orbit."""
    space = hamiltonian.space
    ones = [
        np.ones((1, len(free))) * sector.norms
        for free, sector in zip(hamiltonian.energies, space.sectors, strict=True)
    ]
    # Unfolding divides by the norms and gives each state its sign, which the second factor takes back.
    signs = _over_states(space, ones)[0]
    rows = [row * free for row, free in zip(ones, hamiltonian.energies, strict=True)]
    return _over_states(space, rows)[0] * signs


def _magnetizations(
    fast: EqualTimeHamiltonian, precise: EqualTimeHamiltonian, depth: int, parts: list[Floats], images: Floats
) -> Floats:
    """Return ⟨σ⟩ in each level. Its large terms lie at a low depth, and are summed in float64.

    `images` are −Rσ times the levels' Ramond parts.
    """
    ns, ramond = parts
    low_depth = min(depth, precise.space.depth)
    ns_size, ramond_size = precise.space.orbit_counts(low_depth)
    low_ns = ns[:, :ns_size]
    low_ramond = ramond[:, :ramond_size]
    total = np.sum(low_ns * precise.sigma(low_ramond, ramond=True, depth=low_depth), axis=1)
    if depth > low_depth:
        with_low_ns = ramond * fast.sigma(low_ns, ramond=False, depth=depth)
        total += np.sum(with_low_ns[:, ramond_size:], axis=1)
        total -= np.sum((ns * images)[:, ns_size:], axis=1) / fast.length
    # σ leads both ways between the sectors.
    return 2 * total


def _over_states(space: Space, parts: list[Floats]) -> Floats:
    """Return rows over all states of the space, from their parts over the orbits of each sector."""
    pairs = zip(parts, space.sectors, strict=True)
    return np.hstack([sector.unfolded(padded(part, len(sector.norms))) for part, sector in pairs])
