"""The lowest eigenstates at one momentum, by Davidson's method on a sequence of growing cutoffs."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigh

from isinglct.arrays import Floats
from isinglct.equal_time.circle import Circle
from isinglct.equal_time.hamiltonian import EqualTimeHamiltonian
from isinglct.equal_time.space import Space
from isinglct.errors import ConvergenceError

MOST_ITERATIONS = 150
_LARGEST_DENSE = 700
_DEPTH_STEP = 3
# Keeps the diagonal preconditioner positive; about the mass gap.
_SHIFT = 3.0


@dataclass(frozen=True, eq=False)
class Eigenpairs:
    """One row of `vectors` for each energy, and the expectation value of σ in each."""

    space: Space
    free_energies: Floats
    energies: Floats
    vectors: Floats
    sigma: Floats


def lowest_states(
    momentum: int, depth: int, high_temperature: bool, circle: Circle, count: int, residual: float
) -> Eigenpairs:
    space = Space(momentum, depth, high_temperature)
    hamiltonian = EqualTimeHamiltonian(space, circle)
    if len(space) <= _LARGEST_DENSE or depth == 0:
        identity = np.eye(len(space))
        matrix = np.vstack([hamiltonian(rows) for rows in np.array_split(identity, len(space) // 64 + 1)])
        energies, columns = eigh(matrix, subset_by_index=(0, min(count, len(space)) - 1))
        vectors = columns.T
    else:
        lower = lowest_states(
            momentum, max(depth - _DEPTH_STEP, 0), high_temperature, circle, count, residual
        )
        start, split = np.zeros((len(lower.vectors), len(space))), len(lower.space.states[0])
        start[:, :split] = lower.vectors[:, :split]
        start[:, len(space.states[0]) :][:, : len(lower.space) - split] = lower.vectors[:, split:]
        energies, vectors = _refine(hamiltonian, start, residual)
    sigma = (vectors**2 @ hamiltonian.diagonal - energies) / circle.length
    return Eigenpairs(space, hamiltonian.diagonal, energies, vectors, sigma)


def _refine(hamiltonian: EqualTimeHamiltonian, start: Floats, residual: float) -> tuple[Floats, Floats]:
    count, basis, images = len(start), start, hamiltonian(start)
    preconditioner = 1 / (hamiltonian.diagonal - hamiltonian.diagonal.min() + _SHIFT)
    for _ in range(MOST_ITERATIONS):
        energies, mixtures = eigh(basis @ images.T, subset_by_index=(0, count - 1))
        vectors = mixtures.T @ basis
        residuals = mixtures.T @ images - energies[:, None] * vectors
        new = residuals[np.linalg.norm(residuals, axis=1) > residual] * preconditioner
        if len(new) == 0:
            return energies, vectors
        for _ in range(2):
            new = np.linalg.qr((new - new @ basis.T @ basis).T)[0].T
        basis, images = np.vstack([basis, new]), np.vstack([images, hamiltonian(new)])
    raise ConvergenceError(
        f"the equal-time eigensolver did not converge in {MOST_ITERATIONS} iterations: use a smaller volume"
    )
