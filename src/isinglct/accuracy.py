"""Where a result at finite Δmax is far less accurate than usual. docs/precision.md has the measurements."""

import math

_GOLDILOCKS_POOR_BELOW = 0.3
CAVEATS = {
    "small_eta": "the goldilocks xi is poor for |eta| < 0.3 (m1 can be 1% low): use the matched regulator",
    "unresolved": "binding energies and level spacings need delta_max >= 4 |eta|^(5/8): raise delta_max",
}


def is_resolved(eta: float, delta_max: int) -> bool:
    """A meson's wave function has a width |η|^(−5/8) in the momentum fraction; the basis resolves 1/Δmax."""
    return bool(delta_max >= math.ceil(4 * abs(eta) ** (5 / 8)))


def caveat(eta: float, delta_max: int, xi_source: str) -> str:
    """A key of CAVEATS, or "none"."""
    if xi_source == "goldilocks" and abs(eta) < _GOLDILOCKS_POOR_BELOW:
        return "small_eta"
    return "none" if is_resolved(eta, delta_max) else "unresolved"
