"""Mesons of Fonseca and Zamolodchikov's two-quark equation, with the bare mass and tension f = 2⟨σ⟩.

For odd Ψ(ν), with v(ν) = ν/cosh(πν/2) and k(x) = (πx/2)/sinh(πx/2),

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

_STEP, _FIRST_NODE, _LEAST_REACH = 0.225, -20.0, 70.0
# A longer range takes twice the step, which still gives eight digits.
_LARGEST_REACH = 900.0


class Mesons(NamedTuple):
    """With u = 2x − 1 the relative momentum of the quarks, T creates the wave function sqrt(3/2) u.

    `stress_overlaps` is the overlap with that, made positive, and `mass_overlaps` the same after the
    kinetic term 4/(1 − u²) has acted. `tension_slopes` is ∂ log M²/∂ log f.
    """

    masses: Floats
    stress_overlaps: Floats
    mass_overlaps: Floats
    tension_slopes: Floats


def reach(eta: float, vev: float, count: int) -> float:
    """Past where the highest level turns back, which is at ν = a sinh²θ with π n = a (sinh θ cosh θ − θ)."""
    a, phase = max(eta**2 / (2 * vev), 1e-9), math.pi * count
    theta = min((1.5 * phase / a) ** (1 / 3), math.asinh(2 * phase / a + 30) / 2)
    for _ in range(6):
        theta -= (math.sinh(2 * theta) / 2 - theta - phase / a) / (2 * math.sinh(theta) ** 2)
    turning = a * math.sinh(theta) ** 2
    return max(_LEAST_REACH, turning + 10 + 6 * (turning + a) ** (1 / 3))


def meson_count(eta: float, vev: float, mass: float) -> int:
    """How many mesons lie below this mass, by Bohr and Sommerfeld's rule, or as many as can be solved."""
    theta = math.acosh(mass / (2 * abs(eta)))
    count = math.ceil(eta**2 / (2 * math.pi * vev) * (math.sinh(2 * theta) / 2 - theta))
    return next(fewer for fewer in range(count, 0, -1) if reach(eta, vev, fewer) <= _LARGEST_REACH)


def meson_masses(eta: float, vev: float, count: int) -> Floats:
    """The lowest `count` masses, in units h = 1."""
    return mesons(eta, vev, count).masses


def mesons(eta: float, vev: float, count: int) -> Mesons:
    tension, end = 2 * vev, reach(eta, vev, count)
    if end > _LARGEST_REACH:
        raise InputError(f"eta = {eta:g} is beyond the Bethe-Salpeter solver: use the McCoy-Wu formula")
    step = _STEP if end == _LEAST_REACH else 2 * _STEP
    nu, roots, kernel = _quadrature(int((end - _FIRST_NODE) / step), step)
    decay = np.exp(-np.pi * nu / 2)
    v = roots * nu * 2 * decay / (1 + decay**2)
    left = np.diag(eta**2 / tension + nu * np.tanh(np.pi * nu / 2)) - np.outer(v, v) / 8
    # The kernel is nearly singular, so the pencil is solved for its largest eigenvalues, 1/M².
    inverse, vectors = eigh(kernel, left, subset_by_index=(len(nu) - count, len(nu) - 1))
    sources = np.sqrt(1.5) * roots * _kernel(nu) * np.array([nu, 8 / nu])
    overlaps = (sources @ vectors / np.sqrt(inverse))[:, ::-1]
    stress, mass = overlaps * np.sign(overlaps[0])
    slopes = 1 - eta**2 / tension * np.sum(vectors**2, axis=0)
    return Mesons(np.sqrt(4 * np.pi * tension / inverse[::-1]), stress, mass, slopes[::-1])


@lru_cache(maxsize=1)
def _quadrature(points: int, step: float) -> tuple[Floats, Floats, Floats]:
    """The midpoint rule in u, with ν = log(1 + e^u), folded onto ν > 0 and made symmetric."""
    u = _FIRST_NODE + step * (np.arange(points) + 0.5)
    nu, root_weights = np.logaddexp(0, u), np.sqrt(step / (1 + np.exp(-u)))
    kernel = _kernel(nu[:, None] - nu) - _kernel(nu[:, None] + nu)
    return nu, root_weights, kernel * np.outer(root_weights, root_weights)


def _kernel(difference: Floats) -> Floats:
    # The upper bound keeps subnormal numbers, which are slow, out of LAPACK.
    x = np.clip(np.pi / 2 * abs(difference), 1e-300, 100.0)
    return x / np.sinh(x)
