"""The c-function and the spectral density of Θ."""

import numpy as np

from isinglct.arrays import Bools, Floats

# The Ward identity gives ⟨0|Θ|i⟩ = sqrt(π/12) (M² u)_T, and Θ = (15π/4) σ + η ε splits it into its two terms.
EPSILON_AMPLITUDE = np.sqrt(np.pi / 12)
SIGMA_AMPLITUDE = EPSILON_AMPLITUDE * 4 / (15 * np.pi)


def c_contributions(stress_overlaps: Floats) -> Floats:
    """c_i = u_T²/2, which sum to the central charge ½."""
    return stress_overlaps**2 / 2


def is_stable(masses: Floats) -> Bools:
    return masses < 2 * masses[0]


def theta_weights(masses: Floats, c: Floats) -> Floats:
    """|⟨0|Θ|i⟩|² = π m_i⁴ c_i/6 by the Ward identity, for states normalised to 2π δ(θ − θ′)."""
    return np.pi * masses**4 * c / 6


def smoothed_density(mu: Floats, masses: Floats, weights: Floats, window: float) -> Floats:
    """ρ(μ) = Σ_i w_i δ(μ² − m_i²), smoothed to Σ_i (w_i/π) Im 1/((μ − iε)² − m_i²) with ε = `window`."""
    width = 2 * mu[:, None] * window
    offset = mu[:, None] ** 2 - window**2 - masses**2
    return (width / (offset**2 + width**2) * weights).sum(axis=1) / np.pi


def smoothing_grid(window: float, largest_mu: float) -> Floats:
    """Four points to a window, and at most 2000."""
    return np.linspace(0, largest_mu, min(int(4 * largest_mu / window) + 2, 2000) + 1)[1:]
