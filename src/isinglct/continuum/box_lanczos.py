"""This module finds the low levels of M² by block Lanczos on (M²)⁻¹, started from all two-fermion states.

That finds the lowest few dozen levels. Its other vectors span what the mesons decay into, which is all that
the absorber needs.
"""

import numpy as np
from scipy.linalg import LinAlgError, cho_factor, cho_solve, eigh

from isinglct.arrays import Floats
from isinglct.errors import CollapseError, ConvergenceError

# This bounds ‖m² (M²)⁻¹u − u‖. It leaves masses good to 1e-8 and weights to 1e-4, far below the truncation's
# errors.
_RESIDUAL = 3e-4
# Most truncations need so many steps.
_FEWEST_STEPS = 12
# None has needed half as many.
_MOST_STEPS = 40
# Up to this many states, a full diagonalization is the faster.
_LARGEST_DENSE = 700


def low_eigenpairs(operator: Floats, width: int, highest: float) -> tuple[Floats, Floats]:
    """Return ascending eigenvalues of the operator, and their vectors as columns. It is overwritten.

    Those up to `highest` have converged, and the others need not have. The first `width` basis states start
    the iteration. It raises CollapseError if the operator is not positive.
    """
    if len(operator) > _LARGEST_DENSE:
        return _lanczos(operator, width, highest)
    values, vectors = eigh(operator, overwrite_a=True, check_finite=False, driver="evd")
    if values[0] <= 0:
        raise CollapseError
    return values, vectors


def _lanczos(operator: Floats, width: int, highest: float) -> tuple[Floats, Floats]:
    """Return all Ritz values and their vectors, once those up to `highest` have converged."""
    try:
        factor = cho_factor(operator.T, lower=True, overwrite_a=True, check_finite=False)
    except LinAlgError:
        raise CollapseError from None
    most_rows = _MOST_STEPS * width
    rows = np.zeros((most_rows, len(operator)))
    rows[:width, :width] = np.eye(width)
    # This is the lower triangle of the inverse between the rows.
    projected = np.zeros((most_rows, most_rows))
    for step in range(1, _MOST_STEPS):
        size = step * width
        last = slice(size - width, size)
        known = rows[:size]
        new = cho_solve(factor, rows[last].T, check_finite=False).T
        projected[last, :size] = new @ known.T
        new -= projected[last, :size] @ known
        if step >= _FEWEST_STEPS:
            inverses, mixtures = np.linalg.eigh(projected[:size, :size], "L")
            inverses = inverses[::-1]
            mixtures = mixtures[:, ::-1]
            # Ritz values only fall, so the first level beyond the wanted ones must have settled too.
            wanted = np.sum(inverses > 1 / highest) + 1
            residuals = np.linalg.norm(mixtures[last, :wanted].T @ new, axis=1) / inverses[:wanted]
            if residuals.max() < _RESIDUAL:
                return 1 / inverses, known.T @ mixtures
        # The block is nearly singular, so its orthonormal form must be cleaned once more.
        new = _orthonormal_rows(new)
        rows[size : size + width] = _orthonormal_rows(new - new @ known.T @ known)
    raise ConvergenceError("the levels above the threshold did not converge: use another delta_max")


def _orthonormal_rows(rows: Floats) -> Floats:
    columns, _ = np.linalg.qr(rows.T)
    return columns.T
