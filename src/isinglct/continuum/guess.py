"""This module guesses the spectral densities above the mass that the methods reach.

The tails of a resolution bring some of that weight into every S, and `beyond="estimate"` shows all of it.
The guess is what two free fermions of mass |η| give, with v = √(1 − 4η²/μ²):

    ρ_ε = (π/2) v          ρ_σ = ⟨σ⟩² v/(2π μ²) + the critical theory's, which sets in from 3·m1

Both are exact just above the threshold far below Tc, and at high energy. They may be twice as high or absent.
"""

import numpy as np

from isinglct.continuum.tabulated import Continuum
from isinglct.extrapolation.limit_point import LimitPoint
from isinglct.references.operator_product import critical_density

# The guess is tabulated at these masses, in units of the first.
_MASSES = np.append(1, 1 + np.geomspace(1e-6, 1e6, 600))
# Θ = (15π/4) σ + η ε.
_SIGMA_IN_THETA = 15 * np.pi / 4


def guessed_continuum(eta: float, stable: LimitPoint, start: float) -> Continuum:
    """Return the guess above the mass `start`. `stable` is the shipped table's point at this η."""
    edges = start * _MASSES
    mu = (edges[1:] + edges[:-1]) / 2
    velocity = np.sqrt(1 - (2 * eta / mu) ** 2)
    epsilon = np.pi / 2 * velocity
    sigma_of_two = stable.sigma_vev.value[0] ** 2 * velocity / (2 * np.pi * mu**2)
    # The phase space of three fermions grows like the cube of this. Its bar grows faster.
    onset = np.maximum(1 - 3 * stable.mass.value[0] / mu, 0)
    sigma_of_more = onset**3 * critical_density(mu)
    sigma_bar = sigma_of_two + onset * critical_density(mu)

    # One pair of fermions has both amplitudes, which add below Tc and cancel in part above it.
    theta_of_two = (_SIGMA_IN_THETA * np.sqrt(sigma_of_two) - eta * np.sqrt(epsilon)) ** 2
    theta = theta_of_two + _SIGMA_IN_THETA**2 * sigma_of_more
    theta_bar = _SIGMA_IN_THETA**2 * sigma_bar + eta**2 * epsilon

    best = np.array([theta, sigma_of_two + sigma_of_more, epsilon])
    bars = np.array([theta_bar, sigma_bar, epsilon])
    cells = np.array([best, best + bars]) * np.diff(edges**2)
    below = np.cumsum(np.insert(cells, 0, 0.0, axis=-1), axis=-1)
    return Continuum(edges, below, sharp_count=0, last_meson=0)
