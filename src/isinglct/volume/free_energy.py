"""This module gives the free energy and its derivatives at h = 1, from one integral of the shipped ⟨σ⟩.

The free energy of a unit area is f = Φ + (η²/8π) ln η², as in [Fonseca 2001] of docs/references.md. It is
analytic through η = 0. With v = ⟨σ⟩ = −∂f/∂h, scaling gives

    Φ = −(15/8) ∫_0^1 v(η/u) u du        η Φ′ = 2Φ + (15/8) v        η² Φ″ = η Φ′ + (15/64)(v − 15χ)

The last two lose digits near η = 0. There a Taylor series serves: v = Σ v_n η^n gives f_n = (15/8) v_n/(n −
2) for every n but 2, and the integral below Tc fixes f_2.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial
from numpy.polynomial.legendre import leggauss

from isinglct.arrays import Floats
from isinglct.limits import LARGEST_ETA
from isinglct.numerics.estimate import Estimate
from isinglct.vacuum.curve import Magnetization
from isinglct.vacuum.magnetization import magnetization
from isinglct.vacuum.vev_table import vacuum_line
from isinglct.volume.volume_tuning import TUNED

# The logarithm in f gives ⟨σ⟩ this exact term in η².
VEV_SECOND_TERM = -2 / (15 * np.pi)
_GAUSS_POINTS = 96
# So many η are integrated at once, which bounds the memory.
_CHUNK = 256
_ROUNDING = 1e-14


class FreeEnergy(NamedTuple):
    """This holds f and its first two derivatives by η, each as arrays with an entry for each η."""

    value: Estimate
    slope: Estimate
    curvature: Estimate


def free_energy(etas: Floats) -> FreeEnergy:
    """Return f, f′ and f″ with their bars, at each η of a flat array."""
    is_near = abs(etas) <= TUNED.series_reach
    # The axes are the derivative, the value or its bar, and η.
    table = np.empty((3, 2, len(etas)))
    table[..., is_near] = from_series(etas[is_near])
    table[..., ~is_near] = from_integral(etas[~is_near])
    return FreeEnergy._make(Estimate(*rows) for rows in table)


def vev_and_susceptibility(etas: Floats) -> Magnetization:
    """Return ⟨σ⟩ and χ from the shipped table, with the wider bar that ⟨σ⟩ needs below Tc."""
    tabulated = magnetization(etas)
    return tabulated._replace(sigma_vev_error=tabulated.sigma_vev_error * _bar_factors(etas))


def from_integral(etas: Floats) -> FreeEnergy:
    """Return f, f′ and f″ from the integral within each η's own phase. No η may be 0.

    The errors of ⟨σ⟩ at nearby η are alike, so the bars of the terms are added linearly.
    """
    chunks = np.array_split(etas, len(etas) // _CHUNK + 1)
    phi, phi_error = Estimate.joined(_scaling_function(chunk) for chunk in chunks)
    vev, vev_error, chi, chi_error = vev_and_susceptibility(etas)
    first = 2 * phi + 15 / 8 * vev
    first_error = 2 * phi_error + 15 / 8 * vev_error
    second = first + 15 / 64 * (vev - 15 * chi)
    second_error = first_error + 15 / 64 * (vev_error + 15 * chi_error)

    logarithm = np.log(etas**2)
    value = phi + etas**2 * logarithm / (8 * np.pi)
    slope = first / etas + etas * (logarithm + 1) / (4 * np.pi)
    curvature = second / etas**2 + (logarithm + 3) / (4 * np.pi)
    return FreeEnergy(
        _rounded(value, phi_error),
        _rounded(slope, first_error / abs(etas)),
        _rounded(curvature, second_error / etas**2),
    )


@cache
def vev_taylor_series() -> Polynomial:
    """Return ⟨σ⟩ near η = 0 as a polynomial in η, which interpolates the shipped table."""
    reach = TUNED.series_reach
    series = Chebyshev.interpolate(
        lambda etas: vacuum_line().locate(etas).vev, TUNED.series_degree, domain=[-reach, reach]
    )
    return series.convert(kind=Polynomial)


def _bar_factors(etas: Floats) -> Floats:
    return np.where(etas < 0, TUNED.vev_bar_factor_below_tc, 1.0)


def _rounded(value: Floats, error: Floats) -> Estimate:
    """Return a value with a bar that also holds its rounding, which dominates at a large |η|."""
    return Estimate(value, np.hypot(error, _ROUNDING * value))


def _scaling_function(etas: Floats) -> Estimate:
    """Return Φ at each η, by Gauss's rule in u^(1/8). In that variable the integrand is smooth at u = 0."""
    roots, weights = _gauss_rule()
    arguments = etas[:, None] / roots**8
    # Beyond the table, ⟨σ⟩ is spontaneous below Tc and linear in the field above it.
    tabulated = np.clip(arguments, -LARGEST_ETA, LARGEST_ETA)
    powers = np.where(arguments < 0, 1 / 8, -7 / 4)
    tails = (arguments / tabulated) ** powers
    vacuum = vacuum_line().magnetization(tabulated.ravel())
    measure = 15 * roots**15 * weights * tails
    value = -np.sum(measure * vacuum.sigma_vev.reshape(measure.shape), axis=1)
    error = np.sum(measure * vacuum.sigma_vev_error.reshape(measure.shape), axis=1)
    return Estimate(value, error * _bar_factors(etas))


@cache
def _gauss_rule() -> tuple[Floats, Floats]:
    """Return the points and the weights of Gauss's rule between 0 and 1."""
    points, weights = leggauss(_GAUSS_POINTS)
    return (points + 1) / 2, weights / 2


def from_series(etas: Floats) -> FreeEnergy:
    """Return f, f′ and f″ near η = 0, from the Taylor series whose f_2 is fixed below Tc.

    A bar has two parts. One grows like η² to the integral's bar at the end of the series' range. The other is
    the largest size of the term in η² ln|η| that the table's slightly wrong v_2 would bring.
    """
    reach = TUNED.series_reach
    series, at_ends = _taylor_series()
    miss = 15 / 8 * abs(vev_taylor_series().coef[2] - VEV_SECOND_TERM)
    of_logarithm = miss * np.array([reach**2 / (2 * np.e), reach, 3])
    estimates = []
    for order, at_end in enumerate(at_ends):
        below, above = at_end.error
        of_integral = np.where(etas < 0, below, above) * (etas / reach) ** 2
        errors = np.hypot(of_integral, of_logarithm[order])
        estimates.append(Estimate(series.deriv(order)(etas), errors))
    return FreeEnergy._make(estimates)


@cache
def _taylor_series() -> tuple[Polynomial, FreeEnergy]:
    """Return f near η = 0 as a polynomial, and what the integral gives at the two ends of its range."""
    reach = TUNED.series_reach
    at_ends = from_integral(np.array([-reach, reach]))
    of_vev = vev_taylor_series().coef.astype(float)
    others = Polynomial([0.0 if n == 2 else 15 / 8 * term / (n - 2) for n, term in enumerate(of_vev)])
    second = (at_ends.value.value[0] - others(-reach)) / reach**2
    return others + Polynomial([0, 0, second]), at_ends
