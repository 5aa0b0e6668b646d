"""This module checks our results against the numbers printed in Fitzpatrick, Katz and Xin's paper."""

from collections.abc import Iterator

import numpy as np

from isinglct.api.hamiltonian import Hamiltonian
from isinglct.checks.check import Check, Source, printed

_TABLE = Source("published", "paper, table 1 (digits cut, not rounded)")
_A2 = Source("published", "paper, appendix A.2")
_A5 = Source("published", "paper, appendix A.5")
_STATE_COUNTS = {10: 7, 14: 16, 36: 471}
_TABLE_1 = {
    "m1": "4.40505",
    "m2/m1": "1.61812",
    "m3/m1": "1.98932",
    "c1": "0.47203836",
    "c2": "0.01923113",
    "c3": "0.00259197",
}
# The appendix shows ⟨σ⟩ as 0.179886, but its output follows from the unrounded value of section 3.
_A2_VEV = 0.1798858566
_A2_MASSES = ("1.65362", "2.68083", "3.37781", "4.28775", "4.74195", "7.11911", "7.45394")
# The paper's search for ξ ends once the two lowest eigenvalues are this near.
_A5_MISMATCH = 1e-5
_A5_VEV = 1.504119
_A5_MASSES = ("7.51354", "9.92873", "11.785", "13.5017")
_A5_XI = "5.08052"


def compare(hamiltonian: Hamiltonian) -> Iterator[Check]:
    """Yield checks of the paper's state counts, its table 1 and the examples of its appendix A."""
    for delta_max, count in _STATE_COUNTS.items():
        states = len(hamiltonian.truncate(delta_max))
        yield Check(f"states at delta_max {delta_max}", states, count, 0, Source("published", "paper"))
    yield from _table_1(hamiltonian)
    yield from _appendix_a2(hamiltonian.truncate(10))
    yield from _appendix_a5(hamiltonian.truncate(14))


def _table_1(hamiltonian: Hamiltonian) -> Iterator[Check]:
    state = hamiltonian.solve(0)
    m1, m2, m3 = state.masses[:3]
    ours = (m1, m2 / m1, m3 / m1, *state.c[:3])
    for (name, digits), value in zip(_TABLE_1.items(), ours, strict=True):
        yield printed(f"{name} at eta 0", value, digits, _TABLE, last_places=1.5)


def _appendix_a2(hamiltonian: Hamiltonian) -> Iterator[Check]:
    """Yield checks of the seven masses at Δmax = 10 and η = 0."""
    masses = hamiltonian.solve(0, sigma_vev=_A2_VEV).masses
    for level, (mass, digits) in enumerate(zip(masses, _A2_MASSES, strict=True), 1):
        yield printed(f"m{level} at delta_max 10, g = 1", mass, digits, _A2)


def _appendix_a5(hamiltonian: Hamiltonian) -> Iterator[Check]:
    """Yield checks of the masses and the regulator ξ at Δmax = 14 and η = −2."""
    state = hamiltonian.solve(-2, sigma_vev=_A5_VEV)
    for level, (mass, digits) in enumerate(zip(state.masses, _A5_MASSES, strict=False), 1):
        yield printed(f"m{level} at delta_max 14, eta -2", mass, digits, _A5)
    yield printed("xi by the paper's secant search", _secant_search(hamiltonian), _A5_XI, _A5)
    quantity = "difference of m1^2 between delta_max 12 and 14, at our xi"
    yield Check(quantity, _mismatch(hamiltonian, state.xi), 0.0, _A5_MISMATCH, _A5)


def _mismatch(hamiltonian: Hamiltonian, xi: float) -> float:
    """Return m1² at Δmax = 12 minus m1² at Δmax = 14, at η = −2 and this ξ."""
    smaller = hamiltonian.truncate(12).mass_squared(-2, _A5_VEV, xi)
    larger = hamiltonian.truncate(14).mass_squared(-2, _A5_VEV, xi)
    return np.linalg.eigvalsh(smaller)[0] - np.linalg.eigvalsh(larger)[0]


def _secant_search(hamiltonian: Hamiltonian) -> float:
    """Return the ξ at which the paper's search for a root of the mismatch ends, or NaN if it never does."""
    # The paper starts from these two.
    newer = 4.0
    older = 9.0
    for _ in range(50):
        mismatch = _mismatch(hamiltonian, newer)
        step = mismatch * (newer - older) / (mismatch - _mismatch(hamiltonian, older))
        older = newer
        newer = newer - step
        if abs(_mismatch(hamiltonian, newer)) < _A5_MISMATCH:
            return newer
    return np.nan
