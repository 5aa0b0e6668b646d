"""This module gives the levels' parts of the central charge, and spectral densities (docs/method.md)."""

import numpy as np

from isinglct.arrays import Bools, Floats

# The Ward identity gives ⟨0|Θ|i⟩ = sqrt(π/12) (M² u)_T, and Θ = (15π/4) σ + η ε splits it into its two terms.
EPSILON_AMPLITUDE = np.sqrt(np.pi / 12)
SIGMA_AMPLITUDE = EPSILON_AMPLITUDE * 4 / (15 * np.pi)

_POINTS_PER_WINDOW = 4
_MOST_POINTS = 2000


def c_contributions(stress_overlaps: Floats) -> Floats:
    """Return each level's part c_i = u_T²/2 of the central charge. Those of all levels sum to ½."""
    return stress_overlaps**2 / 2


def is_stable(masses: Floats) -> Bools:
    """Return, for each of the ascending masses, whether it lies below the threshold 2·m1."""
    return masses < 2 * masses[0]


def theta_weights(masses: Floats, c: Floats) -> Floats:
    """Return the spectral weights |⟨0|Θ|i⟩|² = π m_i⁴ c_i/6, for states normalised to 2π δ(θ − θ′)."""
    return np.pi * masses**4 * c / 6


def smoothed_density(mu: Floats, masses: Floats, weights: Floats, window: float) -> Floats:
    """Return the spectral density ρ(μ) = Σ_i w_i δ(μ² − m_i²) at each μ, smoothed by a half-width `window`.

    The smoothed form is Σ_i (w_i/π) Im 1/((μ − i·window)² − m_i²).
    """
    width = 2 * mu[:, None] * window
    distance = mu[:, None] ** 2 - window**2 - masses**2
    lorentzians = width / (distance**2 + width**2)
    return (lorentzians * weights).sum(axis=1) / np.pi


def smoothing_grid(window: float, largest_mu: float) -> Floats:
    """Return evenly spaced μ above 0 and up to `largest_mu`: four to a window, but at most 2000."""
    count = min(int(_POINTS_PER_WINDOW * largest_mu / window) + 2, _MOST_POINTS)
    return np.linspace(0, largest_mu, count + 1)[1:]
