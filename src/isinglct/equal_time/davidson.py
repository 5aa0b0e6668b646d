"""The lowest eigenstates at one momentum, by Davidson's method on a sequence of growing cutoffs.

σ leads from one sector to the other. So each sector has a basis of its own, and the two grow in turn: that
takes half as many products as growing them together. The lowest cutoffs are diagonalized in full, and the
last of those is the preconditioner.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from typing import NamedTuple

import numpy as np
from scipy.linalg import eigh

from isinglct.arrays import Floats
from isinglct.equal_time.circle import Circle
from isinglct.equal_time.circle_hamiltonian import EqualTimeHamiltonian
from isinglct.equal_time.space import Space, shared_space
from isinglct.errors import ConvergenceError
from isinglct.numerics.orthogonal import orthonormal_extension

MOST_ITERATIONS, _MOST_IN_FLOAT32 = 300, 60
_LARGEST_DENSE, _DEPTH_STEP = 400, 3
# Products in float32 are twice as fast, but move an overlap by up to 1e-6, which an extrapolation magnifies
# a hundred times. So below this residual they serve only for the corrections, which are small.
_ROUGH_RESIDUAL = 1e-4
# A depth that only gives the start of the next need not converge further than the two differ.
_STARTING_RESIDUAL = 0.02
# Keeps the preconditioner positive; about half the mass gap.
_LEAST_GAP = 2.0


@dataclass(frozen=True, eq=False)
class Eigenpairs:
    """One row of `vectors` for each energy, over states and not orbits, and the value of ⟨σ⟩ in each."""

    space: Space
    free_energies: Floats
    energies: Floats
    vectors: Floats
    sigma: Floats


class _Levels(NamedTuple):
    """`parts` are the rows of the states in each of the two sectors."""

    energies: Floats
    parts: list[Floats]


def lowest_states(
    momentum: int, depths: Sequence[int], high_temperature: bool, circle: Circle, count: int, residual: float
) -> list[Eigenpairs]:
    """At each of the ascending depths. All are given in the space of the last, padded with zeros."""
    space = shared_space(momentum, depths[-1], high_temperature)
    whole = cache(partial(EqualTimeHamiltonian, space, circle))
    # On a long circle, or for a heavy fermion, float32 may overflow or may not reach the residual.
    if sum(space.sizes(space.depth)) > _LARGEST_DENSE:
        half = shared_space(momentum, space.depth // 2, high_temperature)
        precise = whole() if residual < _ROUGH_RESIDUAL else EqualTimeHamiltonian(half, circle)
        with suppress(FloatingPointError, ConvergenceError), np.errstate(over="raise", invalid="raise"):
            fast = EqualTimeHamiltonian(space, circle, np.float32)
            return list(_climb(fast, precise, depths, count, residual))
    return list(_climb(whole(), whole(), depths, count, residual))


def _climb(
    fast: EqualTimeHamiltonian,
    precise: EqualTimeHamiltonian,
    depths: Sequence[int],
    count: int,
    residual: float,
) -> Iterator[Eigenpairs]:
    space, steps = fast.space, list(depths)
    limit = MOST_ITERATIONS if fast is precise else min(MOST_ITERATIONS, _MOST_IN_FLOAT32)
    while steps[0] and sum(space.sizes(steps[0])) > _LARGEST_DENSE:
        steps.insert(0, max(steps[0] - _DEPTH_STEP, 0))
    # The highest wanted level may lie just below the next, and converges slowly unless that is followed too.
    followed = count + (count > 1 and space.momentum > 0)
    energies = [
        (part * sector.norms)[None] for part, sector in zip(fast.energies, space.sectors, strict=True)
    ]
    (free,) = _over_states(space, energies)
    for depth in steps:
        best = precise if depth <= precise.space.depth else fast
        if depth == steps[0] or sum(space.sizes(depth)) <= _LARGEST_DENSE:
            low = _diagonalized(best, depth)
            parts = [part[:followed] for part in low.parts]
            images = -fast.length * best.sigma(parts[1], True, depth)
        else:
            bases = [_Basis(best, fast, depth, bool(side), start) for side, start in enumerate(parts)]
            parts, images = _refined(
                bases, low, count, residual if depth in depths else _STARTING_RESIDUAL, limit
            )
        if depth in depths:
            wanted = [part[:count] for part in parts]
            vectors, sigma = _over_states(space, wanted), _sigma(fast, precise, depth, wanted, images[:count])
            yield Eigenpairs(space, free, vectors**2 @ free - fast.length * sigma, vectors, sigma)


def _sigma(
    fast: EqualTimeHamiltonian, precise: EqualTimeHamiltonian, depth: int, parts: list[Floats], images: Floats
) -> Floats:
    """⟨σ⟩ in each state. Its large terms lie at a low depth, and are summed in float64."""
    low_depth = min(depth, precise.space.depth)
    sizes = precise.space.sizes(low_depth)
    ns, ramond = (part[:, :size] for part, size in zip(parts, sizes, strict=True))
    total = np.sum(ns * precise.sigma(ramond, True, low_depth), axis=1)
    if depth > low_depth:
        total += np.sum((parts[1] * fast.sigma(ns, False, depth))[:, sizes[1] :], axis=1)
        total -= np.sum((parts[0] * images)[:, sizes[0] :], axis=1) / fast.length
    return 2 * total


def _padded(rows: Floats, size: int) -> Floats:
    return np.pad(rows, [(0, 0), (0, size - rows.shape[1])])


def _over_states(space: Space, parts: list[Floats]) -> Floats:
    pairs = zip(parts, space.sectors, strict=True)
    return np.hstack([sector.unfolded(_padded(part, len(sector.norms))) for part, sector in pairs])


def _lowest(ns: Floats, ramond: Floats, mixing: Floats, count: int | None = None) -> _Levels:
    matrix, subset = np.block([[ns, mixing], [mixing.T, ramond]]), count and (0, count - 1)
    energies, columns = eigh(matrix, subset_by_index=subset, check_finite=False)
    return _Levels(energies, np.hsplit(columns.T, [len(ns)]))


def _diagonalized(hamiltonian: EqualTimeHamiltonian, depth: int) -> _Levels:
    mixing = -hamiltonian.length * hamiltonian.sigma_matrix(depth)
    ns, ramond = (np.diag(free[:size]) for free, size in zip(hamiltonian.energies, mixing.shape, strict=True))
    return _lowest(ns, ramond, mixing)


class _Basis:
    """Orthonormal rows in one sector, their images under −Rσ, and D between them."""

    def __init__(
        self, best: EqualTimeHamiltonian, fast: EqualTimeHamiltonian, depth: int, ramond: bool, start: Floats
    ) -> None:
        """The `start` may be of a lower depth. Only its images are made by the `best` Hamiltonian."""
        self._fast, self._depth, self._ramond, self.followed = fast, depth, ramond, len(start)
        sizes = fast.space.sizes(depth)
        self.free = fast.energies[ramond][: sizes[ramond]]
        self.rows, self.images = np.zeros((0, sizes[ramond])), np.zeros((0, sizes[not ramond]))
        self.projected = np.zeros((0, 0))
        self.extend(start, best)

    def extend(self, new: Floats, hamiltonian: EqualTimeHamiltonian | None = None) -> Floats:
        """Returns the rows that were added."""
        if not len(new := orthonormal_extension(self.rows[:, : new.shape[1]], new)):
            return self.rows[:0]
        images = -self._fast.length * (hamiltonian or self._fast).sigma(new, self._ramond, self._depth)
        new = _padded(new, len(self.free))
        self.rows, self.images = np.vstack([self.rows, new]), np.vstack([self.images, images])
        border = new * self.free @ self.rows.T
        self.projected = np.vstack([np.hstack([self.projected, border[:, : -len(new)].T]), border])
        return new


def _refined(
    bases: list[_Basis], low: _Levels, count: int, residual: float, limit: int
) -> tuple[list[Floats], Floats]:
    """The `parts` of the levels, and the images of those in the Ramond sector."""
    ns, ramond = bases
    mixing = ns.images @ ramond.rows.T
    for step in range(limit):
        energies, mixtures = _lowest(ns.projected, ramond.projected, mixing, ns.followed)
        parts = [mixture @ basis.rows for mixture, basis in zip(mixtures, bases, strict=True)]
        residuals = [
            parts[side] * (bases[side].free - energies[:, None]) + mixtures[1 - side] @ bases[1 - side].images
            for side in (0, 1)
        ]
        is_open = np.hypot(*(np.linalg.norm(part, axis=1) for part in residuals)) > residual
        if not is_open[:count].any():
            return parts, mixtures[1] @ ramond.images
        # A spare level is corrected only while it holds up the last wanted one.
        is_open[count:] &= is_open[count - 1]
        side = step % 2
        corrections = residuals[side] / np.maximum(bases[side].free - energies[:, None], _LEAST_GAP)
        # Within the low cutoff, the field's term is known too.
        overlaps = sum(
            part[:, : rows.shape[1]] @ rows.T for part, rows in zip(residuals, low.parts, strict=True)
        )
        gaps = np.maximum(abs(low.energies - low.energies[0] - (energies - energies[0])[:, None]), _LEAST_GAP)
        corrections[:, : low.parts[side].shape[1]] = overlaps / gaps @ low.parts[side]
        # The earlier of two rows has the larger share in the states, so it is its image that is used.
        border = bases[side].extend(corrections[is_open]) @ bases[1 - side].images.T
        mixing = np.hstack([mixing, border.T]) if side else np.vstack([mixing, border])
    raise ConvergenceError(
        f"the equal-time eigensolver did not converge in {limit} iterations: use a smaller volume"
    )
