"""This module gives the amplitudes ⟨0|O|i⟩ of Θ, σ and ε, and their correlators (docs/method.md)."""

import math

import numpy as np
from scipy.special import k0

from isinglct.arrays import Floats
from isinglct.errors import InputError
from isinglct.lightcone.eigenstates import Eigenstates
from isinglct.lightcone.matrices import log_cutoff, mass_term
from isinglct.observables.spectral import EPSILON_AMPLITUDE, SIGMA_AMPLITUDE
from isinglct.vacuum.endpoint import exponent, ideal_xi
from isinglct.vacuum.vev_table import critical_offset

# Below this α, which is |η| ≈ 0.001, the levels no longer feel ξ, so no regulator can find it.
_SMALLEST_REGULATED_ALPHA = 7e-7
# Above this endpoint exponent, the amplitudes of ε no longer feel ξ.
_LARGEST_REGULATED_EXPONENT = 0.45


def amplitudes(
    operator: str, states: Eigenstates, eta: float, vev: float, xi: float, delta_max: int
) -> Floats:
    """Return ⟨0|O|i⟩ for each level i, where O is "theta", "sigma" or "epsilon".

    By the Ward identity ⟨0|Θ|i⟩ = sqrt(π/12) (M² u)_T, and the two terms of M² give those of σ and of ε.
    """
    stress, sigma, finite, log = states.overlaps
    if operator == "theta":
        return EPSILON_AMPLITUDE * states.masses**2 * stress
    if operator == "sigma":
        return SIGMA_AMPLITUDE * vev * sigma
    if operator != "epsilon":
        raise InputError(f"unknown operator {operator!r}: use 'theta', 'sigma' or 'epsilon'")
    if eta**2 / vev < _SMALLEST_REGULATED_ALPHA:
        return _epsilon_near_tc(finite, log, eta, vev, delta_max)
    return mass_term(finite, log, delta_max, xi, strength=EPSILON_AMPLITUDE * eta)


def _epsilon_near_tc(finite: Floats, log: Floats, eta: float, vev: float, delta_max: int) -> Floats:
    """Return ⟨0|ε|i⟩ at the ideal ξ, which is (1 − offset)/s + O(1). η times that is finite at η = 0."""
    if eta == 0:
        eta_times_cutoff = -math.sqrt(4 * math.pi * vev)
    else:
        s = float(exponent(eta, vev))
        eta_times_cutoff = eta * log_cutoff(delta_max, ideal_xi(s))
    return EPSILON_AMPLITUDE * (eta * finite + (1 - critical_offset()) * eta_times_cutoff * log)


def regulator_error_of_epsilon(eta: float, vev: float, xi: float, delta_max: int) -> float:
    """Estimate the relative error that a ξ other than ξ* leaves in the amplitudes of ε.

    The masses move far less.
    """
    if eta**2 / vev < _SMALLEST_REGULATED_ALPHA:
        return 0.0
    s = float(exponent(eta, vev))
    if s > _LARGEST_REGULATED_EXPONENT:
        return 0.0
    relative_error_of_xi = abs(ideal_xi(s) - xi) / max(ideal_xi(s), xi)
    return relative_error_of_xi * delta_max ** (-4 * s)


def correlator(r: Floats, masses: Floats, weights: Floats) -> Floats:
    """Return the connected correlator Σ_i w_i K_0(m_i r)/π at each distance r, from spectral weights w_i."""
    sums = [k0(masses * distance) @ weights for distance in r.flat]
    return np.array(sums).reshape(r.shape) / np.pi
