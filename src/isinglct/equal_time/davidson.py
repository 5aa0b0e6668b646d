"""The lowest eigenstates at one momentum, by Davidson's method on a sequence of growing cutoffs.

σ leads from one sector to the other. So each sector has a basis of its own, and the two grow in turn: that
takes half as many products as growing them together.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigh

from isinglct.arrays import Floats
from isinglct.equal_time.circle import Circle
from isinglct.equal_time.circle_hamiltonian import EqualTimeHamiltonian
from isinglct.equal_time.space import Space, shared_space
from isinglct.errors import ConvergenceError
from isinglct.numerics.orthogonal import orthonormal_extension

MOST_ITERATIONS = 300
_LARGEST_DENSE, _LARGEST_FIRST = 700, 300
_DEPTH_STEP = 3
# Products in float32 are twice as fast, but move an overlap by up to 1e-6, which an extrapolation magnifies
# a hundred times. So they serve only where the residual that is asked for is at least this.
_ROUGH_RESIDUAL = 1e-4
# A depth that only gives the start of the next need not converge further than the two differ.
_STARTING_RESIDUAL = 0.02
# Keeps the diagonal preconditioner positive; about twice the mass gap.
_SHIFT = 6.0


# The rows of the states in each of the two sectors, and the images of the Ramond rows under −Rσ.
_Solution = tuple[list[Floats], Floats]


@dataclass(frozen=True, eq=False)
class Eigenpairs:
    """One row of `vectors` for each energy, and the expectation value of σ in each."""

    space: Space
    free_energies: Floats
    energies: Floats
    vectors: Floats
    sigma: Floats


def lowest_states(
    momentum: int, depths: Sequence[int], high_temperature: bool, circle: Circle, count: int, residual: float
) -> Iterator[Eigenpairs]:
    """At each of the ascending depths. All are given in the space of the last, padded with zeros."""
    space = shared_space(momentum, depths[-1], high_temperature)
    is_small = len(space) <= _LARGEST_DENSE
    if is_small or residual < _ROUGH_RESIDUAL:
        hamiltonian = precise = EqualTimeHamiltonian(space, circle)
    else:
        hamiltonian = EqualTimeHamiltonian(space, circle, np.float32)
        precise = EqualTimeHamiltonian(shared_space(momentum, depths[-1] // 2, high_temperature), circle)
    steps = list(depths)
    while not is_small and steps[0] and sum(space.sizes(steps[0])) > _LARGEST_FIRST:
        steps.insert(0, max(steps[0] - _DEPTH_STEP, 0))
    # The highest wanted level may lie just below the next, and converges slowly unless that one is followed
    # too.
    spare = int(count > 1 and momentum > 0)
    parts: list[Floats] = []
    for depth in steps:
        if is_small or depth == steps[0]:
            parts, images = _diagonalized(hamiltonian, depth, count + spare)
        else:
            tolerance = residual if depth in depths else _STARTING_RESIDUAL
            parts, images = _refined(hamiltonian, depth, parts, count, tolerance)
        if depth in depths:
            wanted = [part[:count] for part in parts]
            vectors, free = (
                np.hstack(_padded(wanted, space.sizes(space.depth))),
                np.concatenate(hamiltonian.energies),
            )
            sigma = _sigma(hamiltonian, precise, depth, wanted, images[:count])
            yield Eigenpairs(space, free, vectors**2 @ free - circle.length * sigma, vectors, sigma)


def _sigma(
    whole: EqualTimeHamiltonian,
    precise: EqualTimeHamiltonian,
    depth: int,
    parts: list[Floats],
    images: Floats,
) -> Floats:
    """⟨σ⟩ in each state. Its large terms lie at a low depth, and are summed in float64."""
    low_depth = min(depth, precise.space.depth)
    sizes = precise.space.sizes(low_depth)
    low = [part[:, :size] for part, size in zip(parts, sizes, strict=True)]
    total = np.sum(low[0] * precise.sigma(low[1], True, low_depth), axis=1)
    if depth > low_depth:
        total += np.sum((parts[1] * whole.sigma(low[0], False, depth))[:, sizes[1] :], axis=1)
        total -= np.sum((parts[0] * images)[:, sizes[0] :], axis=1) / whole.length
    return 2 * total


def _padded(parts: list[Floats], sizes: list[int]) -> list[Floats]:
    return [
        np.pad(part, [(0, 0), (0, size - part.shape[1])]) for part, size in zip(parts, sizes, strict=True)
    ]


def _lowest(ns: Floats, ramond: Floats, mixing: Floats, count: int) -> tuple[Floats, list[Floats]]:
    matrix = np.block([[ns, mixing], [mixing.T, ramond]])
    energies, columns = eigh(matrix, subset_by_index=(0, min(count, len(matrix)) - 1), check_finite=False)
    return energies, np.hsplit(columns.T, [len(ns)])


def _diagonalized(hamiltonian: EqualTimeHamiltonian, depth: int, count: int) -> _Solution:
    mixing = -hamiltonian.length * hamiltonian.sigma_matrix(depth)
    ns, ramond = (np.diag(free[:size]) for free, size in zip(hamiltonian.energies, mixing.shape, strict=True))
    parts = _lowest(ns, ramond, mixing, count)[1]
    return parts, parts[1] @ mixing.T


class _Basis:
    """Orthonormal rows in one sector, their images under −Rσ, and D between them."""

    def __init__(self, hamiltonian: EqualTimeHamiltonian, depth: int, ramond: bool) -> None:
        self._hamiltonian, self._depth, self._ramond = hamiltonian, depth, ramond
        sizes = hamiltonian.space.sizes(depth)
        self.free = hamiltonian.energies[ramond][: sizes[ramond]]
        self.rows, self.images = np.zeros((0, sizes[ramond])), np.zeros((0, sizes[not ramond]))
        self.projected = np.zeros((0, 0))

    def extend(self, new: Floats) -> Floats:
        """Returns the images of the rows that were added. The first rows may be those of a lower depth."""
        new = orthonormal_extension(self.rows[:, : new.shape[1]], new)
        if not len(new):
            return self.images[:0]
        images = -self._hamiltonian.length * self._hamiltonian.sigma(new, self._ramond, self._depth)
        (new,) = _padded([new], [len(self.free)])
        self.rows, self.images = np.vstack([self.rows, new]), np.vstack([self.images, images])
        border = new * self.free @ self.rows.T
        self.projected = np.vstack([np.hstack([self.projected, border[:, : -len(new)].T]), border])
        return images


def _refined(
    hamiltonian: EqualTimeHamiltonian, depth: int, start: list[Floats], count: int, residual: float
) -> _Solution:
    bases = ns, ramond = [_Basis(hamiltonian, depth, side) for side in (False, True)]
    ns.extend(start[0])
    mixing = ns.rows @ ramond.extend(start[1]).T
    lowest = min(ns.free.min(), ramond.free.min())
    shift = max(_SHIFT, 2 * (ramond.free.min() - lowest))
    for step in range(MOST_ITERATIONS):
        energies, mixtures = _lowest(ns.projected, ramond.projected, mixing, len(start[0]))
        parts = [mixture @ basis.rows for mixture, basis in zip(mixtures, bases, strict=True)]
        residuals = [
            parts[side] * (bases[side].free - energies[:, None]) + mixtures[1 - side] @ bases[1 - side].images
            for side in (0, 1)
        ]
        unconverged = np.hypot(*(np.linalg.norm(part, axis=1) for part in residuals)) > residual
        if not unconverged[:count].any():
            return parts, mixtures[1] @ ramond.images
        # A spare level is corrected only while it holds up the last wanted one.
        unconverged[count:] &= unconverged[count - 1]
        side = step % 2
        border = (
            bases[side].extend(residuals[side][unconverged] / (bases[side].free - lowest + shift))
            @ bases[1 - side].rows.T
        )
        mixing = np.hstack([mixing, border.T]) if side else np.vstack([mixing, border])
    raise ConvergenceError(
        f"the equal-time eigensolver did not converge in {MOST_ITERATIONS} iterations: use a smaller volume"
    )
