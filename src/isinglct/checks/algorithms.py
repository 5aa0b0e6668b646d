"""This module checks the fast matrices against exact arithmetic, and against exact identities."""

from collections.abc import Iterator

import numpy as np

from isinglct.api.hamiltonian import Hamiltonian
from isinglct.arrays import Floats
from isinglct.checks.check import ROUNDING, Check, Source, largest, same_eigenvalues
from isinglct.checks.plan import PAPER_DELTA_MAX
from isinglct.exact import c_mode_route, virasoro_route
from isinglct.lightcone.basis import Basis
from isinglct.lightcone.fermion_blocks import Streamed, strips_of
from isinglct.lightcone.matrices import Matrices
from isinglct.lightcone.sigma_eff import WARD_FACTOR, sigma_eff_overlaps

# Six-fermion states first appear at this level.
_EXACT_DELTA_MAX = 18


def compare(hamiltonian: Hamiltonian) -> Iterator[Check]:
    """Yield checks that σ and M² have the eigenvalues that the paper's exact algorithms give."""
    size = _EXACT_DELTA_MAX
    fast = hamiltonian.truncate(size)
    exact = Matrices(size, virasoro_route.sigma_matrix(size), *virasoro_route.mass_matrices(size))
    state = fast.solve(-2)
    arguments = (state.eta, state.sigma_vev, state.xi)
    for name, ours, theirs, appendix in (
        ("sigma (Virasoro)", fast.sigma, exact.sigma, "A"),
        ("sigma (c-modes)", fast.sigma, c_mode_route.sigma_matrix(size), "B"),
        ("M^2 at eta -2", fast.mass_squared(*arguments), exact.mass_squared(*arguments), "A"),
    ):
        source = Source("exact", f"exact arithmetic, appendix {appendix}")
        yield same_eigenvalues(f"{name} at delta_max {size}", ours, theirs, ROUNDING, source)


def identities(basis: Basis, sigma: Streamed, stress: Streamed) -> Iterator[Check]:
    """Yield checks that σ's first row obeys the Ward identity, and that T's diagonal is ½.

    These are cheap, and so are made at the run's own Δmax.
    """
    ward_errors = _first_row(sigma, len(basis)) - WARD_FACTOR * sigma_eff_overlaps(basis)
    strips = strips_of(stress, len(basis))
    momentum_errors = np.concatenate([2 * strip.diagonal(first) - 1 for first, strip in strips])
    # The sums grow longer with the level.
    growth = max(basis.delta_max / PAPER_DELTA_MAX, 1) ** 4
    for name, errors, identity in (
        ("sigma's first row", ward_errors, "Ward identity"),
        ("stress's diagonal", momentum_errors, "T integrates to the momentum"),
    ):
        quantity = f"largest error of {name} at delta_max {basis.delta_max}"
        yield largest(quantity, errors, growth * ROUNDING, Source("exact", identity))


def _first_row(matrix: Streamed, size: int) -> Floats:
    _, first_strip = next(strips_of(matrix, size))
    return first_strip[0]
