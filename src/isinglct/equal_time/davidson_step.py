"""This module solves one depth: in full if it is small, or else by Davidson's method from given vectors.

σ leads from one sector to the other. So each sector has a basis of its own, and the two grow in turn. That
takes half as many products as growing them together.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import eigh

from isinglct.arrays import Floats
from isinglct.equal_time.circle_hamiltonian import EqualTimeHamiltonian
from isinglct.equal_time.space import NEVEU_SCHWARZ, RAMOND
from isinglct.errors import ConvergenceError
from isinglct.numerics.orthogonal import orthonormal_extension

# This keeps the preconditioner positive. It is about half the mass gap.
_LEAST_GAP = 2.0


class SectorLevels(NamedTuple):
    """These are ascending eigenvalues, and `parts[sector][level]`: the part of each vector in each sector."""

    energies: Floats
    parts: list[Floats]


def diagonalized(hamiltonian: EqualTimeHamiltonian, depth: int) -> SectorLevels:
    """Return all eigenstates at this depth, from the dense matrix."""
    mixing = -hamiltonian.length * hamiltonian.sigma_matrix(depth)
    ns_size, ramond_size = mixing.shape
    ns = np.diag(hamiltonian.energies[NEVEU_SCHWARZ][:ns_size])
    ramond = np.diag(hamiltonian.energies[RAMOND][:ramond_size])
    return _lowest(ns, ramond, mixing)


def padded(rows: Floats, size: int) -> Floats:
    """Return the rows with zeros appended up to this length, as a larger depth needs them."""
    return np.pad(rows, [(0, 0), (0, size - rows.shape[1])])


class SectorBasis:
    """This is the growing basis of one sector.

    Attributes:
        rows: Its orthonormal vectors.
        images: −Rσ times each of them.
        free: D for each of the sector's orbits.
        projected: D between the rows.
        followed: The number of levels that it started from.
    """

    def __init__(
        self, best: EqualTimeHamiltonian, fast: EqualTimeHamiltonian, depth: int, sector: int, start: Floats
    ) -> None:
        """Begin with the rows of `start`, which may be of a lower depth. Only their images use `best`."""
        self._fast = fast
        self._depth = depth
        self._is_ramond = sector == RAMOND
        self.followed = len(start)
        sizes = fast.space.orbit_counts(depth)
        self.free = fast.energies[sector][: sizes[sector]]
        self.rows = np.zeros((0, sizes[sector]))
        self.images = np.zeros((0, sizes[_other(sector)]))
        self.projected = np.zeros((0, 0))
        self.extend(start, best)

    def extend(self, candidates: Floats, hamiltonian: EqualTimeHamiltonian | None = None) -> Floats:
        """Add what is new in these vectors to the basis, and return the rows that were added."""
        new = orthonormal_extension(self.rows[:, : candidates.shape[1]], candidates)
        if len(new) == 0:
            return self.rows[:0]
        hamiltonian = hamiltonian or self._fast
        images = -hamiltonian.length * hamiltonian.sigma(new, self._is_ramond, self._depth)
        new = padded(new, len(self.free))
        old_count = len(self.rows)
        self.rows = np.vstack([self.rows, new])
        self.images = np.vstack([self.images, images])
        border = new * self.free @ self.rows.T
        self.projected = np.vstack([np.hstack([self.projected, border[:, :old_count].T]), border])
        return new


def refined(
    bases: list[SectorBasis], dense: SectorLevels, count: int, residual: float, most_iterations: int
) -> tuple[list[Floats], Floats]:
    """Grow the two bases until the lowest `count` levels have at most this residual.

    It returns the parts of the levels in each sector, and −Rσ times their Ramond parts. `dense` holds all
    eigenstates of a low depth, and is the preconditioner.
    """
    ns, ramond = bases
    mixing = ns.images @ ramond.rows.T
    for iteration in range(most_iterations):
        energies, (ns_mixtures, ramond_mixtures) = _lowest(
            ns.projected, ramond.projected, mixing, ns.followed
        )
        ns_parts = ns_mixtures @ ns.rows
        ramond_parts = ramond_mixtures @ ramond.rows
        ramond_images = ramond_mixtures @ ramond.images
        ns_residuals = ns_parts * (ns.free - energies[:, None]) + ramond_images
        ramond_residuals = ramond_parts * (ramond.free - energies[:, None]) + ns_mixtures @ ns.images
        norms = np.hypot(np.linalg.norm(ns_residuals, axis=1), np.linalg.norm(ramond_residuals, axis=1))
        is_open = norms > residual
        if not is_open[:count].any():
            return [ns_parts, ramond_parts], ramond_images
        # A spare level is corrected only while it holds up the last wanted one.
        is_open[count:] &= is_open[count - 1]

        sector = iteration % 2
        residuals = [ns_residuals, ramond_residuals]
        corrections = _corrections(residuals, energies, sector, bases[sector].free, dense)
        added = bases[sector].extend(corrections[is_open])
        # The earlier of two rows has the larger share in the states, so it is its image that is used.
        border = added @ bases[_other(sector)].images.T
        mixing = np.hstack([mixing, border.T]) if sector == RAMOND else np.vstack([mixing, border])
    raise ConvergenceError(
        f"the equal-time eigensolver did not converge in {most_iterations} iterations: use a smaller volume"
    )


def _corrections(
    residuals: list[Floats], energies: Floats, sector: int, free: Floats, dense: SectorLevels
) -> Floats:
    """Return about (H − E)⁻¹ times each level's residual, within one sector."""
    corrections = residuals[sector] / np.maximum(free - energies[:, None], _LEAST_GAP)
    # Within the dense depth, the field's term is known too.
    overlaps = sum(
        part[:, : rows.shape[1]] @ rows.T for part, rows in zip(residuals, dense.parts, strict=True)
    )
    # Energies above the lowest one change far less with the depth than total ones do.
    dense_gaps = dense.energies - dense.energies[0]
    gaps = energies - energies[0]
    distances = np.maximum(abs(dense_gaps - gaps[:, None]), _LEAST_GAP)
    dense_rows = dense.parts[sector]
    corrections[:, : dense_rows.shape[1]] = overlaps / distances @ dense_rows
    return corrections


def _lowest(ns: Floats, ramond: Floats, mixing: Floats, count: int | None = None) -> SectorLevels:
    """Return the lowest `count` eigenstates, or all, of the symmetric matrix that has these blocks."""
    matrix = np.block([[ns, mixing], [mixing.T, ramond]])
    subset = None if count is None else (0, count - 1)
    energies, columns = eigh(matrix, subset_by_index=subset, check_finite=False)
    return SectorLevels(energies, np.hsplit(columns.T, [len(ns)]))


def _other(sector: int) -> int:
    return NEVEU_SCHWARZ if sector == RAMOND else RAMOND
