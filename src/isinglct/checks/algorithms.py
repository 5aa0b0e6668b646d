"""Checks of the fast matrices against the exact algorithms, and against identities that hold at any size."""

from collections.abc import Iterator

import numpy as np

from isinglct.api.hamiltonian import Hamiltonian
from isinglct.arrays import Floats
from isinglct.checks.check import ROUNDING, Check, Source, largest
from isinglct.checks.plan import PAPER_DELTA_MAX
from isinglct.exact import c_mode_route, virasoro_route
from isinglct.lightcone.basis import Basis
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

    def spectra(name: str, ours: Floats, theirs: Floats, route: str) -> Check:
        deviations = np.linalg.eigvalsh(ours) / np.linalg.eigvalsh(theirs) - 1
        quantity = f"largest relative error of the eigenvalues of {name} at delta_max {size}"
        return largest(quantity, deviations, ROUNDING, Source("exact", f"exact arithmetic, {route}"))

    yield spectra("sigma (Virasoro)", fast.sigma, exact.sigma, "appendix A")
    yield spectra("sigma (c-modes)", fast.sigma, c_mode_route.sigma_matrix(size), "appendix B")
    yield spectra(
        "M^2 at eta -2", fast.mass_squared(*arguments), exact.mass_squared(*arguments), "appendix A"
    )


def identities(hamiltonian: Hamiltonian, basis: Basis) -> Iterator[Check]:
    at = f"at delta_max {hamiltonian.delta_max}"
    # The sums grow longer with the level.
    growth = max(hamiltonian.delta_max / PAPER_DELTA_MAX, 1) ** 4
    ward = hamiltonian.sigma[0] - WARD_FACTOR * sigma_eff_overlaps(basis)
    momenta = 2 * hamiltonian.stress.diagonal() - 1
    for name, errors, source in (
        ("sigma's first row", ward, "Ward identity"),
        ("stress's diagonal", momenta, "T integrates to the momentum"),
    ):
        yield largest(f"largest error of {name} {at}", errors, growth * ROUNDING, Source("exact", source))
