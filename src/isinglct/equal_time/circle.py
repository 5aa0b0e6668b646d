"""The massive free fermion on a circle: energies, and the finite-size factors of σ (Fonseca, Zamolodchikov).

With r = mR, sinh θ_n = 2πn/r and f(t) = ln tanh(r cosh(t)/2),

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
_T_STEP, _OMEGA_STEP, _OMEGA_END = 0.05, 0.02, 25.0


class Circle:
    def __init__(self, mass: float, length: float) -> None:
        self.mass, self.length = max(mass, _SMALLEST_MASS), length
        self._r = self.mass * length
        steps = int(np.arccosh(1 + 45 / self._r) / _T_STEP) + 1
        self._t = _T_STEP * np.arange(-steps, steps + 1)
        self._energy = self._r * np.cosh(self._t)
        self._log_plus, self._log_minus = np.log1p(np.exp(-self._energy)), np.log(-np.expm1(-self._energy))

    def rapidity(self, modes: ArrayLike) -> Floats:
        return np.arcsinh(np.pi * np.asarray(modes) / self._r)

    def casimir_energy(self, ramond: bool) -> float:
        logarithm = self._log_minus if ramond else self._log_plus
        return -_T_STEP * self._energy @ logarithm / (2 * np.pi * self.length)

    def casimir_slope(self, ramond: bool) -> float:
        """m ∂C/∂m."""
        occupation = np.exp(-self._energy - (self._log_minus if ramond else self._log_plus))
        return (-1) ** ramond * _T_STEP * self._r**2 * occupation.sum() / (2 * np.pi * self.length)

    @cached_property
    def sigma_scale(self) -> float:
        """s̄ m^(1/8) S."""
        omega = np.arange(0, _OMEGA_END, _OMEGA_STEP)
        transform = _T_STEP * np.cos(omega[:, None] * self._t) @ (self._log_minus - self._log_plus)
        log_s = _OMEGA_STEP * np.sum(omega * np.tanh(np.pi * omega / 2) * transform**2) / (8 * np.pi**2)
        return SPONTANEOUS_MAGNETIZATION * self.mass ** (1 / 8) * np.exp(log_s)

    def log_leg_factors(self, theta: Floats, ramond: bool) -> Floats:
        """ln of exp(∓κ(θ))/sqrt(r cosh θ)."""
        kernel = _T_STEP / (2 * np.pi * np.cosh(theta[:, None] - self._t))
        kappa = kernel @ (self._log_minus - self._log_plus)
        return (kappa if ramond else -kappa) - np.log(self._r * np.cosh(theta)) / 2
