"""Checks of the fast matrices against the exact algorithms, and against identities that hold at any size."""

from collections.abc import Iterator

import numpy as np

from isinglct.api.hamiltonian import Hamiltonian
from isinglct.checks.check import ROUNDING, Check, Source, largest, same_eigenvalues
from isinglct.checks.plan import PAPER_DELTA_MAX
from isinglct.exact import c_mode_route, virasoro_route
from isinglct.lightcone.basis import Basis
from isinglct.lightcone.fermion_blocks import Streamed, strips_of
from isinglct.lightcone.matrices import Matrices
from isinglct.lightcone.sigma_eff import WARD_FACTOR, sigma_eff_overlaps

# The first level at which six-fermion states appear.
_EXACT_DELTA_MAX = 18


def compare(hamiltonian: Hamiltonian) -> Iterator[Check]:
    size = _EXACT_DELTA_MAX
    fast = hamiltonian.truncate(size)
    exact = Matrices(size, virasoro_route.sigma_matrix(size), *virasoro_route.mass_matrices(size))
    state = fast.solve(-2)
    arguments = (state.eta, state.sigma_vev, state.xi)
    for name, ours, theirs, route in (
        ("sigma (Virasoro)", fast.sigma, exact.sigma, "A"),
        ("sigma (c-modes)", fast.sigma, c_mode_route.sigma_matrix(size), "B"),
        ("M^2 at eta -2", fast.mass_squared(*arguments), exact.mass_squared(*arguments), "A"),
    ):
        source = Source("exact", f"exact arithmetic, appendix {route}")
        yield same_eigenvalues(f"{name} at delta_max {size}", ours, theirs, ROUNDING, source)


def identities(basis: Basis, sigma: Streamed, stress: Streamed) -> Iterator[Check]:
    """These are cheap, and so are tested at the run's own Δmax."""
    at, size = f"at delta_max {basis.delta_max}", len(basis)
    # The sums grow longer with the level.
    growth = max(basis.delta_max / PAPER_DELTA_MAX, 1) ** 4
    ward = next(strips_of(sigma, size))[1][0] - WARD_FACTOR * sigma_eff_overlaps(basis)
    momenta = np.concatenate([2 * strip.diagonal(first) - 1 for first, strip in strips_of(stress, size)])
    for name, errors, source in (
        ("sigma's first row", ward, "Ward identity"),
        ("stress's diagonal", momenta, "T integrates to the momentum"),
    ):
        yield largest(f"largest error of {name} {at}", errors, growth * ROUNDING, Source("exact", source))
