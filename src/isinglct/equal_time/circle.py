"""This module gives the energies of a free fermion on a circle, and the finite-size factors of σ.

The formulas are those of Fonseca and Zamolodchikov. With r = mR, sinh θ_n = 2πn/r and
f(t) = ln tanh(r cosh(t)/2),

    κ(θ) = ∫ dt f(t)/(2π cosh(θ − t))        ln S = ∫_0^∞ dω ω tanh(πω/2) [∫ dt f(t) cos ωt]²/8π²
    C±   = −(m/2π) ∫ dt cosh t ln(1 ± exp(−r cosh t)),    + for Neveu-Schwarz and − for Ramond
"""

import numpy as np
from numpy.typing import ArrayLike

from isinglct.arrays import Floats
from isinglct.references.mccoy_wu import SPONTANEOUS_MAGNETIZATION
from isinglct.threads import cached_property

# The formulas have a smooth massless limit, but need m > 0.
_SMALLEST_MASS = 1e-9
_T_STEP = 0.05
# The integrals over t end where their integrands have fallen by so many e-folds.
_E_FOLDS = 45
_OMEGA_STEP = 0.02
_OMEGA_END = 25.0


class Circle:
    """This is a free fermion of this `mass`, which is |η|, on a circle of this `length`."""

    def __init__(self, mass: float, length: float) -> None:
        self.mass = max(mass, _SMALLEST_MASS)
        self.length = length
        self._r = self.mass * length
        steps = int(np.arccosh(1 + _E_FOLDS / self._r) / _T_STEP) + 1
        self._t = _T_STEP * np.arange(-steps, steps + 1)
        self._energy = self._r * np.cosh(self._t)
        self._log_plus = np.log1p(np.exp(-self._energy))
        self._log_minus = np.log(-np.expm1(-self._energy))
        self._f = self._log_minus - self._log_plus

    def rapidity(self, modes: ArrayLike) -> Floats:
        """Return the rapidity θ of a fermion in each of these modes, which are momenta in units of π/R."""
        return np.arcsinh(np.pi * np.asarray(modes) / self._r)

    def casimir_energy(self, ramond: bool) -> float:
        """Return the energy C of the empty state of the Ramond sector, or of the Neveu-Schwarz sector."""
        logarithm = self._log_minus if ramond else self._log_plus
        return -_T_STEP * self._energy @ logarithm / (2 * np.pi * self.length)

    def casimir_slope(self, ramond: bool) -> float:
        """Return m ∂C/∂m, for the `casimir_energy` C of one sector."""
        logarithm = self._log_minus if ramond else self._log_plus
        sign = -1 if ramond else 1
        occupation = np.exp(-self._energy - logarithm)
        return sign * _T_STEP * self._r**2 * occupation.sum() / (2 * np.pi * self.length)

    @cached_property
    def sigma_scale(self) -> float:
        """Return s̄ m^(1/8) S, which is the element of σ between the empty states of the two sectors."""
        omega = np.arange(0, _OMEGA_END, _OMEGA_STEP)
        transform = _T_STEP * np.cos(omega[:, None] * self._t) @ self._f
        log_s = _OMEGA_STEP * np.sum(omega * np.tanh(np.pi * omega / 2) * transform**2) / (8 * np.pi**2)
        return SPONTANEOUS_MAGNETIZATION * self.mass ** (1 / 8) * np.exp(log_s)

    def log_leg_factors(self, theta: Floats, ramond: bool) -> Floats:
        """Return the logarithm of exp(±κ(θ))/sqrt(r cosh θ), the factor that each fermion gives to σ.

        The sign is + in the Ramond sector.
        """
        kernel = _T_STEP / (2 * np.pi * np.cosh(theta[:, None] - self._t))
        kappa = kernel @ self._f
        signed_kappa = kappa if ramond else -kappa
        return signed_kappa - np.log(self._r * np.cosh(theta)) / 2
