"""This module solves Fonseca and Zamolodchikov's two-quark equation, with the bare mass and f = 2⟨σ⟩.

Here f is the string tension. For odd Ψ(ν), with v(ν) = ν/cosh(πν/2) and k(x) = (πx/2)/sinh(πx/2),

    (η²/f + ν tanh(πν/2)) Ψ(ν) − v(ν)/16 ∫ v Ψ = M²/(4πf) ∫ dν′ k(ν − ν′) Ψ(ν′)

This is the limit Δmax → ∞ of the two-fermion block of the lightcone Hamiltonian.
The source is [Fonseca 2006] in docs/references.md.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.linalg import eigh

from isinglct.arrays import Floats
from isinglct.errors import InputError

# The nodes are evenly spaced in u, where ν = log(1 + e^u). They run from the first node up to the reach.
_STEP = 0.225
_FIRST_NODE = -20.0
# A range beyond the least reach takes twice the step, which still gives eight digits.
_LEAST_REACH = 70.0
_LARGEST_REACH = 900.0


class Mesons(NamedTuple):
    """This holds the solutions of the two-quark equation, with one entry for each meson, lightest first.

    With u = 2x − 1 the relative momentum of the quarks, T creates the wave function sqrt(3/2) u.
    `stress_overlaps` is the overlap with that, made positive. `mass_overlaps` is the same after the kinetic
    term 4/(1 − u²) has acted. `tension_slopes` is ∂ log M²/∂ log f, with f the string tension.
    """

    masses: Floats
    stress_overlaps: Floats
    mass_overlaps: Floats
    tension_slopes: Floats


def reach(eta: float, vev: float, count: int) -> float:
    """Return the largest ν that the solver needs for the lowest `count` mesons.

    It lies past the turning point of the highest. With a = η²/f, level n turns at ν = a sinh²θ, where
    π n = a (sinh θ cosh θ − θ).
    """
    a = max(eta**2 / (2 * vev), 1e-9)
    phase = math.pi * count
    # Newton's method starts from the lesser of two estimates, for small and for large θ.
    theta = min((1.5 * phase / a) ** (1 / 3), math.asinh(2 * phase / a + 30) / 2)
    for _ in range(6):
        theta -= (math.sinh(2 * theta) / 2 - theta - phase / a) / (2 * math.sinh(theta) ** 2)
    turning_point = a * math.sinh(theta) ** 2
    return max(_LEAST_REACH, turning_point + 10 + 6 * (turning_point + a) ** (1 / 3))


def meson_count(eta: float, vev: float, mass: float) -> int:
    """Return how many mesons lie below this mass, by Bohr and Sommerfeld's rule.

    If the solver cannot reach so many, the count is the largest that it can.
    """
    theta = math.acosh(mass / (2 * abs(eta)))
    count = math.ceil(eta**2 / (2 * math.pi * vev) * (math.sinh(2 * theta) / 2 - theta))
    return next(fewer for fewer in range(count, 0, -1) if reach(eta, vev, fewer) <= _LARGEST_REACH)


def meson_masses(eta: float, vev: float, count: int) -> Floats:
    """Return the lowest `count` masses of the two-quark equation at this η and ⟨σ⟩, in units h = 1."""
    return mesons(eta, vev, count).masses


def mesons(eta: float, vev: float, count: int) -> Mesons:
    """Solve the two-quark equation at this η and ⟨σ⟩, and return its lowest `count` mesons.

    Raises:
        InputError: The highest of them needs a longer range of ν than the solver has.
    """
    end = reach(eta, vev, count)
    if end > _LARGEST_REACH:
        raise InputError(f"eta = {eta:g} is beyond the Bethe-Salpeter solver: use the McCoy-Wu formula")
    step = _STEP if end == _LEAST_REACH else 2 * _STEP
    nu, root_weights, kernel = _quadrature(int((end - _FIRST_NODE) / step), step)

    tension = 2 * vev
    # This is v = ν/cosh(πν/2), in a form that cannot overflow.
    decay = np.exp(-np.pi * nu / 2)
    v = root_weights * nu * 2 * decay / (1 + decay**2)
    left_side = np.diag(eta**2 / tension + nu * np.tanh(np.pi * nu / 2)) - np.outer(v, v) / 8
    # The kernel is nearly singular, so the pencil is solved for its largest eigenvalues, which are 4πf/M².
    eigenvalues, vectors = eigh(kernel, left_side, subset_by_index=(len(nu) - count, len(nu) - 1))

    masses = np.sqrt(4 * np.pi * tension / eigenvalues[::-1])
    sources = np.sqrt(1.5) * root_weights * _kernel(nu) * np.array([nu, 8 / nu])
    overlaps = (sources @ vectors / np.sqrt(eigenvalues))[:, ::-1]
    stress_overlaps, mass_overlaps = overlaps * np.sign(overlaps[0])
    slopes = 1 - eta**2 / tension * np.sum(vectors**2, axis=0)
    return Mesons(masses, stress_overlaps, mass_overlaps, slopes[::-1])


@lru_cache(maxsize=1)
def _quadrature(points: int, step: float) -> tuple[Floats, Floats, Floats]:
    """Return the nodes ν, the square roots of their weights, and the symmetric matrix of the kernel.

    The rule is the midpoint rule in u, with ν = log(1 + e^u). The kernel is folded onto ν > 0.
    """
    u = _FIRST_NODE + step * (np.arange(points) + 0.5)
    nu = np.logaddexp(0, u)
    root_weights = np.sqrt(step / (1 + np.exp(-u)))
    kernel = _kernel(nu[:, None] - nu) - _kernel(nu[:, None] + nu)
    return nu, root_weights, kernel * np.outer(root_weights, root_weights)


def _kernel(difference: Floats) -> Floats:
    """Return k(x) = (πx/2)/sinh(πx/2) at each difference x of two ν."""
    # The upper bound keeps subnormal numbers, which are slow, out of LAPACK.
    x = np.clip(np.pi / 2 * abs(difference), 1e-300, 100.0)
    return x / np.sinh(x)
