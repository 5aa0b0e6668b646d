"""⟨0|O|i⟩ for Θ, σ and ε, and the two-point functions that follow from them."""

import math

import numpy as np
from scipy.special import k0

from isinglct.arrays import Floats
from isinglct.errors import InputError
from isinglct.lightcone.eigenstates import Eigenstates
from isinglct.lightcone.matrices import log_cutoff
from isinglct.observables.spectral import EPSILON_AMPLITUDE, SIGMA_AMPLITUDE
from isinglct.vacuum.endpoint import exponent, ideal_xi
from isinglct.vacuum.vev_table import critical_offset

# This is |η| ≈ 0.001.
_SMALLEST_REGULATED_ALPHA = 7e-7


def amplitudes(
    operator: str, states: Eigenstates, eta: float, vev: float, xi: float, delta_max: int
) -> Floats:
    stress, sigma, finite, logarithm = states.overlaps
    if operator == "theta":
        return EPSILON_AMPLITUDE * states.masses**2 * stress
    if operator == "sigma":
        return SIGMA_AMPLITUDE * vev * sigma
    if operator != "epsilon":
        raise InputError(f"unknown operator {operator!r}: use 'theta', 'sigma' or 'epsilon'")
    if eta**2 / vev < _SMALLEST_REGULATED_ALPHA:
        # The levels no longer feel ξ, so no regulator can find it. The ideal one is (1 − offset)/s + O(1).
        s = float(exponent(eta, vev))
        slow_part = eta * log_cutoff(delta_max, ideal_xi(s)) if eta else -math.sqrt(4 * math.pi * vev)
        return EPSILON_AMPLITUDE * (eta * finite + (1 - critical_offset()) * slow_part * logarithm)
    return EPSILON_AMPLITUDE * eta * (finite + log_cutoff(delta_max, xi) * logarithm)


def regulator_error_of_epsilon(eta: float, vev: float, xi: float, delta_max: int) -> float:
    """About how far a ξ other than ξ* moves the amplitudes of ε, relatively. Masses move far less."""
    if eta**2 / vev < _SMALLEST_REGULATED_ALPHA or (s := float(exponent(eta, vev))) > 0.45:
        return 0.0
    return abs(ideal_xi(s) - xi) / max(ideal_xi(s), xi) * delta_max ** (-4 * s)


def correlator(r: Floats, masses: Floats, weights: Floats) -> Floats:
    """Σ_i w_i K_0(m_i r)/π."""
    return np.array([k0(masses * distance) @ weights for distance in r.flat]).reshape(r.shape) / np.pi
