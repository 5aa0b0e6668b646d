"""Mesons of Fonseca and Zamolodchikov's two-quark equation, with the bare mass and tension f = 2⟨σ⟩.

For odd Ψ(ν), with v(ν) = ν/cosh(πν/2) and k(x) = (πx/2)/sinh(πx/2),

    (η²/f + ν tanh(πν/2)) Ψ(ν) − v(ν)/16 ∫ v Ψ = M²/(4πf) ∫ dν′ k(ν − ν′) Ψ(ν′)

This is the limit Δmax → ∞ of the two-fermion block of the lightcone Hamiltonian.
"""

from functools import lru_cache

import numpy as np
from scipy.linalg import eigh

from isinglct.arrays import Floats
from isinglct.errors import InputError

_STEP, _FIRST_NODE, _LEAST_REACH = 0.225, -20.0, 70.0
_LARGEST_REACH = 700.0


def meson_masses(eta: float, vev: float, count: int) -> Floats:
    """The lowest `count` masses, in units h = 1."""
    tension = 2 * vev
    mass_term = eta**2 / tension
    # Level n turns back at ν ≈ 2n for light quarks, and at ν ∝ (n η²/f)^(1/3) for heavy ones.
    reach = max(_LEAST_REACH, 20 + 2.5 * count + 6 * (count * mass_term) ** (1 / 3))
    if reach > _LARGEST_REACH:
        raise InputError(f"eta = {eta:g} is beyond the Bethe-Salpeter solver: use the McCoy-Wu formula")
    nu, v, kernel = _quadrature(int((reach - _FIRST_NODE) / _STEP))
    left = np.diag(mass_term + nu * np.tanh(np.pi * nu / 2)) - np.outer(v, v) / 8
    # The kernel is nearly singular, so the pencil is solved for its largest eigenvalues, 1/M².
    inverse = eigh(kernel, left, eigvals_only=True, subset_by_index=(len(nu) - count, len(nu) - 1))
    return np.sqrt(4 * np.pi * tension / inverse[::-1])


@lru_cache(maxsize=1)
def _quadrature(points: int) -> tuple[Floats, Floats, Floats]:
    """The midpoint rule in u, with ν = log(1 + e^u), folded onto ν > 0 and made symmetric."""
    u = _FIRST_NODE + _STEP * (np.arange(points) + 0.5)
    nu, root_weights = np.logaddexp(0, u), np.sqrt(_STEP / (1 + np.exp(-u)))
    decay = np.exp(-np.pi * nu / 2)
    kernel = _kernel(nu[:, None] - nu) - _kernel(nu[:, None] + nu)
    return nu, root_weights * nu * 2 * decay / (1 + decay**2), kernel * np.outer(root_weights, root_weights)


def _kernel(difference: Floats) -> Floats:
    # The upper bound keeps subnormal numbers, which are slow, out of LAPACK.
    x = np.clip(np.pi / 2 * abs(difference), 1e-300, 100.0)
    return x / np.sinh(x)
